"""One page with every table and figure in the paper's order, beside its printed numbers."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from skillevo import display
from skillevo.book import Book, agreement, captions
from skillevo.experiments import algorithms, cases, likeness, models, printed, tables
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
    """Write the page beside the figures that the notebooks have drawn, and return its path."""
    book, path = Book(out / "data"), out / "figures" / "paper.html"
    exhibits = [*_worked_example(book, path.parent), *_experiments(book)]
    write_text(
        path, render("paper.html", "page", exhibits=exhibits, rule=RULE.replace("*", "")) + "\n"
    )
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


def _experiments(book: Book) -> Iterator[Exhibit]:
    history = book.results("population_convergence")
    yield Exhibit(captions.figure_2(history), agreement.figure_2(history), picture="figure2.png")

    points, theirs = book.results("models"), book.printed("table9")
    yield _comparison(
        "Table 9. The three models. NPRT is the number of projects until the targets are met, as "
        "a median and a range. A dash is never, with the gap that is left. C is the total cost.",
        points.seed.nunique(),
        models.table_9(points, theirs),
        printed.counts_beside(per_run(points), theirs),
        printed.profiles_beside(likeness.profile_of_models, per_run(points), theirs),
    )
    paths = book.results("models_trajectory")
    paths = paths[paths.instance == cases.FIGURES_3_AND_4.name]
    yield Exhibit(captions.figure_3(paths), agreement.figure_3(paths), picture="figure3.png")
    yield Exhibit(captions.figure_4(paths), agreement.figure_4(paths), picture="figure4.png")

    points, theirs = book.results("algorithms"), book.printed("table10")
    yield _comparison(
        "Table 10. The three searches. NS is the number of plans on a front, MID their mean "
        "distance from the ideal, SP their unevenness, and HV the hypervolume, which is ours. More "
        "NS and HV are better, and less MID and SP. Our MID and SP cannot be compared with the "
        "paper's, which does not give its scale. Ours are on a scale that all the fronts of an "
        "instance share. The claims are also judged on each front's own, which sees just its "
        "shape.",
        points.seed.nunique(),
        algorithms.table_10(points, theirs),
        printed.counts_beside(per_run(points), theirs),
        printed.profiles_beside(likeness.profile_of_searches, per_run(points), theirs),
    )
    shown = points[points.instance == cases.FIGURE_5.name]
    yield Exhibit(captions.figure_5(shown), agreement.figure_5(shown), picture="figure5.png")


def _comparison(
    caption: str, seeds: int, table: pd.DataFrame, counts: pd.DataFrame, profiles: pd.DataFrame
) -> Exhibit:
    runs = "one run" if seeds == 1 else f"{seeds} runs with different seeds"
    note = (
        "An instance has N projects, with so many jobs, or activities, in each. Our cells are over "
        f"{runs}, and ± gives the standard deviation. Where some have no value, n says how "
        "many do, and n/a means none. The last column counts each method's runs that found no "
        "on-time plan."
    )
    parts = {
        "": table,
        "The claims, over the paper's rows and over our runs": counts,
        "The profile, over all three methods": profiles,
    }
    return Exhibit(f"{caption} {note}", agreement.table(counts), parts)
