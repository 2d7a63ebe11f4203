"""``skillevo site``, which joins the reader's book to the teacher's pages."""

from pathlib import Path

from skillevo.book.site.building import write_site
from skillevo.teaching import lecture, playground


def site(students: bool) -> None:
    """Write the book, the playground and the lecture in build/site/."""
    classroom = {"playground.html": playground.page(), **lecture.pages()}
    if students:
        del classroom["lesson-plan.html"]
    for sentence in write_site(Path("build", "site"), classroom, for_students=students):
        print(sentence)
    print("Open build/site/index.html")
