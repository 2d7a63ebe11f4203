"""One project's picks as questions and answers, on a page or as slides."""

import math

from matplotlib import rc_context
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from skillevo.display import key_rows
from skillevo.files.atomic import PathLike, replacing
from skillevo.model.instance import Instance
from skillevo.model.schema import require_number
from skillevo.paper.chromosome import Chromosome
from skillevo.paper.decoder import Mode
from skillevo.plots.plans import activity_marks
from skillevo.plots.style import skill_style
from skillevo.rendering import view
from skillevo.teaching import explain
from skillevo.teaching.frames import draw_frame
from skillevo.teaching.walkthrough import Walkthrough

_MOST_TICKS = 8


class Stepper:
    """Asks for each pick of a project, and then answers. Display it, or write it as slides.

    It needs no kernel once it is displayed. Where scripts do not run either, it is a list of
    questions, each of which unfolds to its answer.

    Parameters
    ----------
    instance, chromosome, mode
        What to decode, and how, as for ``decode``.
    project
        The project to step through, counting from 1.

    Attributes
    ----------
    picks
        That project's picks, in the order in which they are made.

    Raises
    ------
    InputError
        If there is no such project or mode, or the chromosome does not fit the instance.

    Examples
    --------
    >>> from skillevo import example_chromosome, example_instance
    >>> Stepper(example_instance(), example_chromosome())
    <Stepper of 17 picks>
    """

    def __init__(
        self, instance: Instance, chromosome: Chromosome, mode: Mode = "training", project: int = 1
    ) -> None:
        project = require_number(project, "project", 1, len(instance.projects))
        self._walkthrough = Walkthrough(instance, chromosome, mode, project)
        self.picks = self._walkthrough.picks

    def __repr__(self) -> str:
        return f"<Stepper of {len(self.picks)} picks>"

    def frame(self, number: int, *, answer: bool = True) -> Figure:
        """Draw one pick as a slide.

        Parameters
        ----------
        number
            The pick, counting from 1.
        answer
            Whether to show the answer as well as the question.

        Returns
        -------
        Figure
            A picture of 1280 by 720 pixels.

        Raises
        ------
        InputError
            If there is no such pick.
        """
        index = require_number(number, "the frame's number", 1, len(self.picks)) - 1
        return draw_frame(self._walkthrough, index, answer)

    def write_slides(self, path: PathLike, *, ask: bool = False) -> None:
        """Write a PDF with a page for each pick.

        Parameters
        ----------
        path
            The file, which is replaced if it exists.
        ask
            Whether to put a page with the question alone before each answer.
        """
        # With the notebooks' constrained layout, matplotlib would draw each page twice.
        with (
            replacing(path) as scratch,
            PdfPages(scratch, metadata={"CreationDate": None}) as pdf,
            rc_context({"figure.constrained_layout.use": False}),
        ):
            for number in range(1, len(self.picks) + 1):
                if ask:
                    pdf.savefig(self.frame(number, answer=False))
                pdf.savefig(self.frame(number))

    def _repr_html_(self) -> str:
        walk = self._walkthrough
        skills = enumerate(walk.instance.skills)
        return view(
            "teaching/templates/stepper.html",
            "stepper",
            walk=walk,
            key_rows=key_rows(len(walk.keys)),
            explain=explain,
            marks=activity_marks(walk.schedule),
            colours={skill: skill_style(index)["facecolor"] for index, skill in skills},
            ticks=range(0, walk.horizon, math.ceil(walk.horizon / _MOST_TICKS)),
        )
