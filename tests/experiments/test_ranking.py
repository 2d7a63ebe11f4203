"""A user's own search against the paper's three."""

import pytest

from skillevo import InputError
from skillevo.book import Book
from skillevo.experiments import ranking
from skillevo.experiments.world import FIGURES


def endless(problem, rng):
    while True:
        problem.evaluate(*problem.random(7, rng))


def test_the_rivals_are_those_of_table_10(root):
    book = Book(root / "data")
    line = book.instance("table10-01")
    fresh = ranking.runs({}, [line], FIGURES, 50_000, 1, 1)
    stored = book.results("algorithms").query("instance == 'table10-01' and seed == 1")
    columns = ["method", "projects_to_target", "cost"]
    assert fresh[columns].to_numpy().tolist() == stored[columns].to_numpy().tolist()


def test_a_search_is_stopped_at_the_budget_and_one_that_finds_nothing_comes_last(root):
    searches = {"idle": lambda problem, rng: None, "endless": endless}
    table = Book(root / "data").rank(searches, evaluations=120, seeds=1, jobs=1)
    assert table.evaluations.to_dict() == dict.fromkeys(table.index, 120) | {"idle": 0}
    assert table.index[-1] == "idle" and table.loc["idle", ["HV", "on time"]].tolist() == [0, 0]
    assert table["mean rank"].sum() == pytest.approx(1 + 2 + 3 + 4 + 5)


@pytest.mark.parametrize("searches", [[endless], {"HMOTLBO": endless}, {"mine": 3}])
def test_what_is_not_a_named_search_is_refused(root, searches):
    with pytest.raises(InputError, match="dictionary|another name|expected a function"):
        Book(root / "data").rank(searches)
