"""``skillevo site``, which joins the reader's book to the teacher's pages."""

from pathlib import Path

from skillevo.book.site.building import write_site
from skillevo.teaching import lecture, playground


def site() -> None:
    """Write the book, the playground and the lecture in build/site/."""
    write_site(Path("build", "site"), {"playground.html": playground.page(), **lecture.pages()})
    print("Open build/site/index.html")
