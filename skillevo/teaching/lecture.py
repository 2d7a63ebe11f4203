"""A class on the decoding scheme: its slides, its plan and its handout."""

from skillevo import display
from skillevo.rendering import render
from skillevo.teaching import deck, explain
from skillevo.teaching.worked import WorkedExample


def pages() -> dict[str, str]:
    """Each page by the name of its file. They load nothing, and link to each other by name."""
    worked = WorkedExample()
    parts = deck.parts(worked)
    written = {
        "slides.html": render("teaching/templates/slides.html", "page", parts=parts),
        "lesson-plan.html": render("teaching/templates/lesson_plan.html", "page", parts=parts),
        "handout.html": render(
            "teaching/templates/handout.html",
            "page",
            worked=worked,
            display=display,
            explain=explain,
        ),
    }
    # The stepper's sums are plain text, with a letter for the sign that the rules print.
    return {name: html.replace(" x ", " × ") for name, html in written.items()}
