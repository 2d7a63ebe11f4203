"""Links that were written for a clone, made to work in the site."""

import posixpath
import re
from collections.abc import Collection, Iterable
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

import nbformat

from skillevo.book import stored
from skillevo.book.site.contents import CLASSROOM, CODE, RESULTS, Page
from skillevo.book.site.withheld import is_homework_secret, withhold_cells
from skillevo.files import folders, shipped
from skillevo.files.atomic import write_text

# Blocks of code and formulas are matched too, so that nothing within them is taken for a link.
_PIECES = re.compile(
    r"""
    ^[ ]*(?P<fence>```+|~~~+) .*? ^[ ]*(?P=fence)
    | \$\$ .*? \$\$ | \$ [^$\n]+ \$
    | (?P<picture>!?) \[ (?P<label> (?: [^][] | \[[^][]*\] )* ) \]
      \( (?P<target> <[^>\n]*> | (?: [^()\s] | \([^()\s]*\) )+ ) \)
    | (?P<ticks>`+) (?P<code>.+?) (?P=ticks)
    | (?P<numbers> \b[Nn]otebooks?\s\d\d (?: (?:,|\sand|\sto) \s\d\d )* \b )
    """,
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)
_FUNCTION = r"`(skillevo\.[\w.]+)`"


class Linker:
    """Rewrites the links in Markdown, and copies the files that they lead to into ``source``.

    Attributes
    ----------
    beside
        The names of the pages that are whole in themselves, such as "slides".
    copied, refused
        The files that were copied, each with the page that links to it, and those that were not.
    code
        The functions that a line "Code:" names.
    """

    def __init__(
        self,
        root: Path,
        pages: Iterable[Page],
        source: Path,
        beside: Collection[str] = CLASSROOM,
        for_students: bool = False,
    ) -> None:
        self._root, self._source, self._for_students = root, source, for_students
        self._pages = {page.path: page for page in pages}
        self._chapters = {
            Path(page.path).stem: page for page in self._pages.values() if page.number
        }
        self.beside = beside
        self.copied: dict[str, str] = {}
        self.refused: set[str] = set()
        self.code: dict[str, None] = {}

    def find(self, path: str) -> Path | None:
        """The file with some path in a clone: the reader's own, or else the installed one."""
        if path.startswith(("../", "/")):
            return None
        places = (self._root, shipped.SHIPPED, shipped.PACKAGE.parent)
        return next((place / path for place in places if (place / path).is_file()), None)

    def download(self, label: str, path: str) -> str:
        """A link that downloads a file."""
        return f"[{label}](path:{self._copied(path)})"

    def rewrite(self, markdown: str, origin: str) -> str:
        """The Markdown of the file ``origin``, with a link for each notebook that it names."""

        def rewritten(piece: re.Match[str]) -> str:
            if piece["target"]:
                return self._link(piece, origin)
            if piece["code"] and (chapter := self._chapter_named(piece["code"])):
                return page_link(f"{piece[0]} (chapter {chapter.number})", chapter)
            if piece["numbers"]:
                return re.sub(r"\d\d", self._numbered_link, piece[0])
            return piece[0]

        def with_code_linked(line: re.Match[str]) -> str:
            self.code |= dict.fromkeys(re.findall(_FUNCTION, line[0]))
            return re.sub(_FUNCTION, lambda f: f"[{f[0]}](/{CODE}.md#{_slug(f[1])})", line[0])

        return re.sub(r"(?m)^\*Code:\*.*", with_code_linked, _PIECES.sub(rewritten, markdown))

    def _link(self, link: re.Match[str], origin: str) -> str:
        label, target = link["label"], urlsplit(link["target"].strip("<>"))
        if target.scheme or target.netloc:
            return link[0]
        path = origin
        if target.path:
            path = posixpath.normpath(
                posixpath.join(posixpath.dirname(origin), unquote(target.path))
            )
        if page := self._pages.get(path):
            if self._chapter_named(label.strip("`")):
                label += f" (chapter {page.number})"
            return page_link(label, page, unquote(target.fragment))
        if path.endswith(".html") and (name := Path(path).stem) in (*CLASSROOM, RESULTS):
            return f"[{label}](/{name}.md)" if name in self.beside else label
        if not (file := self.find(path)):  # It is a folder, or a file that only a clone has.
            return label if Path(path).name in label else f"{label} (`{path}` in the repository)"
        if is_homework_secret(file):
            self.refused.add(path)
            return label
        self.copied[path] = origin
        if link["picture"]:
            return f"![{label}]({self._copied(path)})"
        return self.download(label, path)

    def _chapter_named(self, name: str) -> Page | None:
        """The chapter that a name such as ``04_models`` or ``04_models.ipynb`` stands for."""
        if not re.match(r"\d\d_", name):
            return None
        return self._chapters.get(name.removesuffix(".ipynb"))

    def _numbered_link(self, number: re.Match[str]) -> str:
        for stem, chapter in self._chapters.items():
            if stem.startswith(f"{number[0]}_"):
                return page_link(number[0], chapter)
        return number[0]

    def _copied(self, path: str) -> str:
        file = self.find(path)
        assert file is not None
        notebook = stored.read(file) if file.suffix == ".ipynb" else None
        if notebook and withhold_cells(notebook, self._for_students):
            write_text(self._source / "files" / path, nbformat.writes(notebook))
        else:
            folders.copy(file, self._source / "files" / path)
        return _address(f"files/{path}")


def _address(path: str) -> str:
    """A path among Sphinx's sources, as a link spells it. MyST would not decode these signs."""
    return "/" + quote(path, safe=";/?:@&=+$,#")


def _slug(heading: str) -> str:
    return re.sub(r"[^\w-]", "", heading.lower())


def page_link(label: str, page: Page, anchor: str = "") -> str:
    """A link to a page, or to a heading whose anchor is spelt as on GitHub or in Jupyter."""
    slug = _slug(anchor)
    return f"[{label}]({_address(page.source)}{'#' if slug else ''}{slug})"
