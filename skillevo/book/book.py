"""A notebook's stored results, the figures and tables that it saves, and its computed prose."""

import inspect
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import Markdown, display

from skillevo.book.latex import to_latex
from skillevo.experiments import algorithms, cases, comparison, recorded
from skillevo.experiments.grids import SEEDS
from skillevo.experiments.runs import SearchFunction
from skillevo.experiments.world import ALGORITHM_OF, World
from skillevo.files import read_instance
from skillevo.files.atomic import PathLike, replacing, write_text
from skillevo.files.shipped import SHIPPED
from skillevo.model.budget import EVALUATIONS
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.plots.style import as_png, use_style

_NO_DATES = {"png": {"Software": None}, "pdf": {"CreationDate": None}}


class Book:
    """A notebook's stored results, and the folder that it saves its figures and tables in.

    Making one also applies ``use_style``, and lets pandas show tables whole.

    Parameters
    ----------
    data
        The folder that has ``results/``, ``instances/`` and ``paper/``. If the default has none of
        them, as outside a clone, the data that comes with the package is used.
    figures
        Where to save figures, tables and slides. With None, they are only shown.
    """

    def __init__(self, data: PathLike = "../data", figures: PathLike | None = None) -> None:
        self.data = Path(data)
        has_data = any((self.data / part).is_dir() for part in ("results", "instances", "paper"))
        if self.data == Path("../data") and not has_data:
            self.data = SHIPPED / "data"
        self.figures = Path(figures) if figures else None
        use_style()
        pd.set_option("display.max_rows", None, "display.max_columns", None)
        pd.set_option("display.max_colwidth", None, "display.width", 200)

    @property
    def world(self) -> World:
        """The world in which the stored tables and instances were computed."""
        return recorded.read_world(self.data / "results")

    def results(self, name: str) -> pd.DataFrame:
        """Read a stored results file.

        Parameters
        ----------
        name
            Its path in ``results/`` without ".csv", such as "models" or "studies/ablation".

        Returns
        -------
        DataFrame

        Raises
        ------
        InputError
            If there is no such file.
        """
        path = self.data / "results" / f"{name}.csv"
        if not path.is_file():
            raise InputError(f"{path}: no such results; make figures and make studies write them")
        return pd.read_csv(path)

    def printed(self, name: str) -> pd.DataFrame:
        """Read one of the paper's printed tables.

        Parameters
        ----------
        name
            Its name in ``paper/`` without ".csv", such as "table9".

        Returns
        -------
        DataFrame

        Raises
        ------
        FileNotFoundError
            If there is no such table.
        """
        return pd.read_csv(self.data / "paper" / f"{name}.csv")

    def instance(self, name: str) -> Instance:
        """Read a stored instance.

        Parameters
        ----------
        name
            Its name in ``instances/`` without ".json", such as "table10-01".

        Returns
        -------
        Instance

        Raises
        ------
        InputError
            If there is no such instance.
        """
        return read_instance(self.data / "instances" / f"{name}.json")

    def rank(
        self,
        searches: Mapping[str, SearchFunction],
        evaluations: int = EVALUATIONS,
        seeds: int = SEEDS,
        jobs: int = -1,
    ) -> pd.DataFrame:
        """Rank your searches against the paper's three, on Table 10's instances.

        It sums up a table of ``skillevo.compare``.

        Parameters
        ----------
        searches
            Functions of a ``Problem`` and a NumPy generator, by name. Each is judged by all that
            it has evaluated when it returns, or when it asks for more than the budget.
        evaluations, seeds
            The budget of each run, and the number of runs of each search on each instance.
        jobs
            The number of processes, or -1 for one on each core.

        Returns
        -------
        DataFrame
            A row for each search, in order of its mean rank by hypervolume, with the best first.

        Raises
        ------
        InputError
            If a search is not a function or has the name of one of the paper's, or if
            ``evaluations`` or ``seeds`` is out of range.
        """
        if not isinstance(searches, Mapping):
            raise InputError('searches must be a dictionary, such as {"mine": my_search}')
        if taken := sorted(searches.keys() & algorithms.NAMES):
            raise InputError(f"{taken[0]} is one of the paper's searches; give yours another name")
        methods: dict[str, comparison.Search] = dict(searches)
        methods |= {name: ALGORITHM_OF[name] for name in algorithms.NAMES}
        runs = comparison.compare(
            [self.instance(case.name) for case in cases.ALGORITHMS],
            methods,
            seeds=seeds,
            evaluations=evaluations,
            world=replace(self.world, budget="evaluations"),
            jobs=jobs,
            cache=None,
            progress=False,
        )
        return comparison.ranked(runs)

    def figure(self, drawn: Any, name: str, alt: str = "") -> None:
        """Show a figure, save it as PNG and PDF, and close it.

        Parameters
        ----------
        drawn
            The figure, or any of its axes.
        name
            Its path in ``figures``, without a suffix.
        alt
            A description for a reader who cannot see it.
        """
        figure = drawn.figure
        if self.figures:
            for suffix, metadata in _NO_DATES.items():
                with replacing(self.figures / f"{name}.{suffix}") as scratch:
                    figure.savefig(scratch, dpi=max(150, figure.dpi), metadata=metadata)
        shown = {"image/png": as_png(figure), "text/plain": repr(figure)}
        display(shown, raw=True, metadata={"image/png": {"alt": " ".join(alt.split())}})
        plt.close(figure)

    def slides(self, stepper: Any, name: str) -> Any:
        """Save a stepper as PDF slides that ask and then answer.

        Parameters
        ----------
        stepper, name
            A ``Stepper``, and its path in ``figures`` without a suffix.

        Returns
        -------
        Stepper
            The same one, for the notebook to display.
        """
        if self.figures:
            stepper.write_slides(self.figures / f"{name}.pdf", ask=True)
        return stepper

    def table(self, frame: pd.DataFrame, name: str) -> pd.DataFrame:
        """Save a table as CSV, with every digit, and as LaTeX, with its numbers rounded.

        Parameters
        ----------
        frame, name
            The table, and its path in ``figures`` without a suffix.

        Returns
        -------
        DataFrame
            The same one, for the notebook to display.
        """
        if self.figures:
            write_text(self.figures / f"{name}.csv", frame.to_csv(lineterminator="\n"))
            write_text(self.figures / f"{name}.tex", to_latex(frame))
        return frame


def say(text: str) -> None:
    """Show a paragraph whose numbers were computed.

    Parameters
    ----------
    text
        Markdown. Its line breaks and indents become single spaces.
    """
    display(Markdown(" ".join(text.split())))


def show_source(*functions: Any) -> None:
    """Show the code of some functions, as it is installed.

    Parameters
    ----------
    *functions
        Functions or classes, which are shown in this order.
    """
    code = "\n\n".join(map(inspect.getsource, functions))
    display(Markdown(f"```python\n{code}```"))
