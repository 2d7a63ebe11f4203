"""One page with every table and figure in the paper's order, beside its printed numbers."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from skillevo import display
from skillevo.book import Book, agreement, captions
from skillevo.experiments import algorithms, models, printed, profile, tables
from skillevo.experiments.measures import per_run
from skillevo.experiments.verdicts import RULE
from skillevo.files.atomic import write_text
from skillevo.paper.example import example_instance
from skillevo.rendering import render

_INPUT = "This is an input of the worked example, which we take from the paper"


@dataclass(frozen=True)
class Exhibit:
    """A table or a figure. ``caption`` begins with its name, and ``tables`` are by heading."""

    caption: str
    agreement: str
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    picture: str = ""

    @property
    def name(self) -> str:
        """Such as "Table 9"."""
        return self.caption.partition(".")[0]


def write_paper_page(out: Path) -> Path:
    """Write the page beside the figures that the notebooks have drawn, and return its path.

    It leaves out the parts of the paper that this folder has no figures for.
    """
    book, path = Book(out / "data"), out / "figures" / "paper.html"
    parts = {
        "figure1.png": lambda: _worked_example(book, path.parent),
        "figure2.png": lambda: _tuning(book),
        "figure3.png": lambda: _models(book),
        "figure5.png": lambda: _algorithms(book),
    }
    drawn = [part for picture, part in parts.items() if (path.parent / picture).is_file()]
    page = render(
        "book/templates/paper.html",
        "page",
        exhibits=[exhibit for part in drawn for exhibit in part()],
        is_whole=len(drawn) == len(parts),
        world=captions.world(book.world),
        rule=RULE.replace("*", ""),
    )
    write_text(path, page + "\n")
    return path


def _worked_example(book: Book, figures: Path) -> Iterator[Exhibit]:
    def saved(name: str, headings: int = 1) -> pd.DataFrame:
        header = list(range(headings))
        return pd.read_csv(figures / f"{name}.csv", header=header, index_col=0, dtype=str).fillna(
            ""
        )

    yield Exhibit(captions.FIGURE_1, f"{_INPUT}.", picture="figure1.png")
    yield Exhibit(
        "Table 3. Each activity's predecessors, and the workers that it needs in each skill.",
        f"{_INPUT}, but the base durations are ours.",
        {"": saved("table3")},
    )
    yield Exhibit("Table 4. The workers' efficiencies.", f"{_INPUT}.", {"": saved("table4")})
    as_printed = display.targets_table(example_instance(as_printed=True)).set_index("target")
    yield Exhibit(
        "Table 5. The levels that the targets ask for.",
        f"{_INPUT}, but with the level in S2 that its Table 8 was worked with.",
        {tables.OURS: saved("table5"), tables.PRINTED: as_printed},
    )
    for number, what, prefix in ((6, "activities", ""), (7, "skills", "S")):
        ours, theirs = saved(f"table{number}"), book.printed(f"table{number}").set_index("stage")
        theirs = theirs.assign(
            key=theirs.key.map("{:.4f}".format), picked=prefix + theirs.picked.astype(str)
        )
        yield Exhibit(
            f"Table {number}. The keys order the {what}.",
            agreement.picks(ours.picked, theirs.picked),
            {tables.OURS: ours.set_index("stage"), tables.PRINTED: theirs},
        )
    both, modes = saved("table8", headings=2), ("Cost mode", "Training mode")
    picks = (pd.concat([both[mode, source] for mode in modes]) for source in ("ours", "printed"))
    yield Exhibit(
        "Table 8. The keys pick the workers, in cost mode and in training mode. The printed W1 at "
        "stage 4 is a misprint, since the paper's own gaps leave W3 as the only trainee there.",
        agreement.picks(*picks),
        {"": both},
    )


def _tuning(book: Book) -> Iterator[Exhibit]:
    history = book.results("population_convergence")
    yield Exhibit(captions.figure_2(history), agreement.figure_2(history), picture="figure2.png")


def _models(book: Book) -> Iterator[Exhibit]:
    points = book.results("models")
    yield _comparison(
        "Table 9. The three models. The full model plans all the projects together. MIC (minimum "
        "investment cost) plans each for its least cost, and MASG (maximum skill growth) for the "
        "most growth in skill. NPRT is the number of projects until the targets are met. A dash is "
        "never, with the gap that is left. C is the total cost.",
        captions.rows(points, book.world),
        models.table_9(points, book.printed("table9")),
        printed.counts_beside(per_run(points), book.printed("table9")),
        printed.profile_beside(profile.of_models(per_run(points)), _papers_profile(book)),
    )
    paths = models.shown_paths(book.results("models_trajectory"))
    for caption, verdict, picture in (
        (captions.figure_3, agreement.figure_3, "figure3.png"),
        (captions.figure_4, agreement.figure_4, "figure4.png"),
    ):
        yield Exhibit(caption(paths, book.world), verdict(paths), picture=picture)


def _algorithms(book: Book) -> Iterator[Exhibit]:
    points = book.results("algorithms")
    yield _comparison(
        "Table 10. The three searches: HMOTLBO, MOTLBO, which is HMOTLBO without its hybrid parts, "
        "and NSGA-II, the non-dominated sorting genetic algorithm. Each returns a front of plans. "
        "NS is its number of solutions, MID their mean ideal distance, SP the unevenness of their "
        "spacing, and HV the hypervolume, which we add. More NS and HV are better, and less MID "
        "and SP. Our MID and SP are on a scale that all the fronts of an instance share. The paper "
        "does not give its own.",
        captions.rows(points, book.world),
        algorithms.table_10(points, book.printed("table10")),
        printed.counts_beside(per_run(points), book.printed("table10")),
        printed.profile_beside(profile.of_searches(per_run(points)), _papers_profile(book)),
    )
    shown = algorithms.shown_fronts(points)
    yield Exhibit(captions.figure_5(shown), agreement.figure_5(shown), picture="figure5.png")


def _papers_profile(book: Book) -> pd.DataFrame:
    return profile.of_paper(book.printed("table9"), book.printed("table10"))


def _comparison(
    caption: str, rows: str, table: pd.DataFrame, counts: pd.DataFrame, profiles: pd.DataFrame
) -> Exhibit:
    parts = {
        "": table,
        "The claims, over the paper's rows and over our runs": counts,
        "The profile, which pools the three methods": profiles,
    }
    return Exhibit(f"{caption} {rows}", agreement.table(counts), parts)
