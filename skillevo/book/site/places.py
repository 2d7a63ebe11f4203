"""Anchors for the paper's equations, tables and figures, by which the search finds them."""

import re

from skillevo.book.site.contents import Page

_ITEM = re.compile(
    r"""
    ^\$\$ (?: (?!\$\$) . )*? \\tag\{ (?P<equation>\d+) \} \s* \$\$
    | ^\#+ [^\n]*? \b (?P<kind>Table|Figure) s? \s (?P<first>\d+)
      (?: \s (?:and|to) \s (?P<last>\d+) )?
    """,
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)


def with_anchors(markdown: str, page: Page, places: dict[str, list[str]]) -> str:
    """Put an anchor before each numbered equation, and each heading that names a table or a figure.

    ``places`` gets the address of each, and the words for a link to it.
    """

    def anchored(item: re.Match[str]) -> str:
        first = int(item["equation"] or item["first"])
        anchors = ""
        for number in range(first, int(item["last"] or first) + 1):
            name = f"{item['kind'] or 'Eq.'} {number}"
            anchor = f"paper-{(item['kind'] or 'eq').lower()}-{number}"
            if name not in places:
                places[name] = [f"{page.name}.html#{anchor}", f"{name}, in chapter {page.number}"]
                anchors += f'<div class="place" id="{anchor}"></div>\n\n'
        return anchors + item[0]

    return _ITEM.sub(anchored, markdown)
