"""A notebook's stored results, the figures and tables that it saves, and its computed prose."""

import inspect
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import Markdown, display

from skillevo.book.latex import to_latex
from skillevo.experiments import cases, matching, ranking
from skillevo.experiments.grids import SEEDS
from skillevo.files import read_instance
from skillevo.files.atomic import PathLike, replacing, write_text
from skillevo.model.budget import EVALUATIONS
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.plots.style import as_png, use_style

NO_DATES = {"png": {"Software": None}, "pdf": {"CreationDate": None}}


class Book:
    """A notebook's folders. Figures and tables are saved only if ``figures`` names one."""

    def __init__(self, data: PathLike = "../data", figures: PathLike | None = None) -> None:
        self.data = Path(data)
        self.figures = Path(figures) if figures else None
        use_style()
        pd.set_option("display.max_rows", None, "display.max_columns", None)
        pd.set_option("display.max_colwidth", None, "display.width", 200)

    def results(self, name: str) -> pd.DataFrame:
        """A stored results file, such as "models" or "studies/ablation"."""
        path = self.data / "results" / f"{name}.csv"
        if not path.is_file():
            raise InputError(f"{path}: no such results; make figures and make studies write them")
        return pd.read_csv(path)

    def printed(self, name: str) -> pd.DataFrame:
        """One of the paper's printed tables."""
        return pd.read_csv(self.data / "paper" / f"{name}.csv")

    def instance(self, name: str) -> Instance:
        return read_instance(self.data / "instances" / f"{name}.json")

    def rank(
        self,
        searches: Mapping[str, ranking.Search],
        evaluations: int = EVALUATIONS,
        seeds: int = SEEDS,
        jobs: int = -1,
    ) -> pd.DataFrame:
        """Rank your searches against the paper's three on Table 10's instances, the best first.

        A search is a function of a ``Problem`` and a NumPy generator. It is judged by all that it
        has evaluated when it returns, or when it asks for more than the budget.
        """
        instances = [self.instance(case.name) for case in cases.ALGORITHMS]
        world = matching.chosen(self.results)
        return ranking.ranked(ranking.runs(searches, instances, world, evaluations, seeds, jobs))

    def figure(self, drawn: Any, name: str, alt: str = "") -> None:
        """Show a figure, given it or its axes, and save it as PNG and PDF.

        ``alt`` describes it for a reader who cannot see it.
        """
        figure = drawn.figure
        for suffix, metadata in NO_DATES.items() if self.figures else ():
            with replacing(Path(self.figures or "", f"{name}.{suffix}")) as scratch:
                figure.savefig(scratch, dpi=150, metadata=metadata)
        shown = {"image/png": as_png(figure), "text/plain": repr(figure)}
        display(shown, raw=True, metadata={"image/png": {"alt": " ".join(alt.split())}})
        plt.close(figure)

    def slides(self, stepper: Any, name: str) -> Any:
        """Save a stepper as PDF slides that ask and then answer, and return it for display."""
        if self.figures:
            stepper.write_slides(self.figures / f"{name}.pdf", ask=True)
        return stepper

    def table(self, frame: pd.DataFrame, name: str) -> pd.DataFrame:
        """Save a table as CSV and LaTeX, and return it for display."""
        if self.figures:
            write_text(self.figures / f"{name}.csv", frame.to_csv(lineterminator="\n"))
            write_text(self.figures / f"{name}.tex", to_latex(frame))
        return frame


def say(text: str) -> None:
    """Show a paragraph whose numbers were computed."""
    display(Markdown(" ".join(text.split())))


def show_source(*functions: Any) -> None:
    """Show the code of some of the library's functions, as it is installed."""
    code = "\n\n".join(map(inspect.getsource, functions))
    display(Markdown(f"```python\n{code}```"))
