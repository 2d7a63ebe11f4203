"""Which pages the book has, in which order, and under which numbers."""

import re
from dataclasses import dataclass
from pathlib import Path

from skillevo.files import folders, shipped

# A chapter's number begins with its part's, as in II.3. So it looks like neither the number in a
# notebook's name, such as 04, nor a section of the paper, such as 3.3.
_CHAPTERS = {
    ("I", "The problem, decoding and the search"): "00_start_here 01_decoding 06_the_search",
    ("II", "The paper's experiments"): "02_instances 03_tuning 04_models 05_algorithms",
    ("III", "Our findings"): "08_claims 09_why_hmotlbo_wins 10_readings 07_beyond_the_paper",
    ("IV", "Your own work"): "11_your_own_line 12_your_own_algorithm 13_your_own_model",
}
_OTHER_CHAPTERS = ("V", "More notebooks")
_DOCUMENTS = {
    "Beside the paper": "docs/terms docs/references docs/replication",
    "For teachers": "docs/teaching docs/homework",
    "Manual": "docs/commands docs/formats docs/library docs/solvers docs/bounds docs/performance",
    "For developers": "docs/architecture CONTRIBUTING benchmarks/README",
}
_OTHER_DOCUMENTS = "Manual"
# These pages are whole in themselves, and lie beside the book's. Each has a title and a summary.
CLASSROOM = {
    "playground": ("Playground", "Change the keys of a chromosome, and practise decoding."),
    "slides": ("Slides", "A lecture on the decoding scheme, ready to project."),
    "lesson-plan": ("Lesson plan", "A plan for a class of 50 minutes on the decoding scheme."),
    "handout": ("Handout", "The decoding rules on one page, ready to print."),
}
RESULTS = "paper"  # This is the page of results, which lies beside the book's pages too.
CODE = "equations-as-code"
_TAKEN_NAMES = {"index", "search", "genindex", RESULTS, CODE, *CLASSROOM}


@dataclass(frozen=True)
class Page:
    """A notebook or a Markdown file, and its place in the book.

    Attributes
    ----------
    path
        Its path in a clone, such as ``notebooks/04_models.ipynb``.
    name
        The path of its page in the site, less ``.html``.
    part
        The title of its part.
    number
        The number of its chapter. Only a notebook has one.
    """

    path: str
    name: str
    part: str
    number: str = ""

    @property
    def is_ours(self) -> bool:
        """Whether it comes with skillevo, and is not a user's own."""
        known = " ".join([*_CHAPTERS.values(), *_DOCUMENTS.values()]).split()
        return (Path(self.path).stem if self.number else self.name) in known

    @property
    def source(self) -> str:
        """The path of its altered copy, among the files that Sphinx reads."""
        return self.name + Path(self.path).suffix


def page_name(stem: str) -> str:
    """A notebook's page has its name, unless that is taken or would be misread in a link."""
    if stem.lower() in _TAKEN_NAMES:
        return f"{stem}-notebook"
    return re.sub("[#?%<>]", "-", stem)


def chapters(root: Path) -> list[Page]:
    """Every notebook under ``root``, in the order of learning, with a reader's own at the end."""
    present = [path.stem for path in folders.listed(root, ["notebooks/[!.]*.ipynb"])]
    parts = {part: stems.split() for part, stems in _CHAPTERS.items()}
    known = {stem for stems in parts.values() for stem in stems}
    parts[_OTHER_CHAPTERS] = [stem for stem in present if stem not in known]
    pages = []
    for (numeral, title), stems in parts.items():
        for number, stem in enumerate(stems, 1):
            if stem in present:
                path, part = f"notebooks/{stem}.ipynb", f"Part {numeral}. {title}"
                pages.append(Page(path, page_name(stem), part, f"{numeral}.{number}"))
    return pages


def documents(root: Path) -> list[Page]:
    """The Markdown pages under ``root``, and the installed ones that it lacks."""
    patterns = [*shipped.MANUAL, "CONTRIBUTING.md", "benchmarks/README.md"]
    found = {*folders.listed(root, patterns), *folders.listed(shipped.SHIPPED, patterns)}
    present = sorted(path.with_suffix("").as_posix() for path in found)
    parts = {part: names.split() for part, names in _DOCUMENTS.items()}
    known = {name for names in parts.values() for name in names}
    parts[_OTHER_DOCUMENTS] += [name for name in present if name not in known]
    return [
        Page(f"{name}.md", name, part)
        for part, names in parts.items()
        for name in names
        if name in present
    ]
