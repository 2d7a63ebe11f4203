"""``compare``, and the ranking that sums it up."""

from dataclasses import replace

import pytest
from makers import with_deadlines

from skillevo import WORLDS, InputError, InputNote, Problem, Rules, compare, example_instance, solve
from skillevo.book import Book
from skillevo.compiled.problem import note_slow_decoder
from skillevo.experiments import runner
from skillevo.experiments.runs import execute

QUICK = {"seeds": 1, "evaluations": 60, "jobs": 1, "cache": None, "progress": False}


def endless(problem, rng):
    while True:
        problem.evaluate(*problem.random(7, rng))


@pytest.mark.slow
def test_the_papers_searches_give_table_10_in_its_world(root):
    book = Book(root / "data")
    methods = {"HMOTLBO": "hmotlbo", "MOTLBO": "motlbo", "NSGA-II": "nsga2"}
    options = QUICK | {"evaluations": 50_000, "world": WORLDS["tables"]}
    runs = compare([book.instance("table10-01")], methods, **options)
    stored = book.results("algorithms").query("instance == 'table10-01'")
    fresh = [[run.method, *point] for run in runs.itertuples() for point in run.front]
    assert fresh == stored[["method", "projects_to_target", "cost"]].to_numpy().tolist()


@pytest.mark.slow
def test_a_row_is_a_run_whatever_the_number_of_processes(easy):
    lines = [easy, example_instance(3), replace(with_deadlines(easy, lambda _: 1), name="late")]
    options = QUICK | {"seeds": 2}
    runs = compare(lines, ["nsga2", "random", endless], **options)
    assert runs.equals(compare(lines, ["nsga2", "random", endless], **options | {"jobs": 2}))
    assert len(runs) == 3 * 3 * 2 and set(runs.evaluations) == {60}
    fronts = runs.set_index(["instance", "method", "seed"]).front
    assert fronts[easy.name, "nsga2", 2] == solve(easy, "nsga2", seed=2, evaluations=60).front != []
    late = runs.query("instance == 'late'")
    assert not late.on_time.any() and late.front.tolist() == [[]] * 6 and set(late.HV) == {0}


def test_the_columns_are_those_of_the_manual(root):
    section = (root / "docs/library.md").read_text("utf-8").split("## Comparing")[1].split("###")[0]
    listed = [line.split("|")[1] for line in section.splitlines() if line.startswith("| `")]
    columns = compare([example_instance()], [endless], **QUICK).columns
    assert sorted(columns) == sorted(", ".join(listed).replace("`", "").replace(",", " ").split())


def test_only_runs_that_cannot_go_stale_are_kept(tmp_path, monkeypatch):
    done = []
    monkeypatch.setattr(runner, "execute", lambda run: done.append(run) or execute(run))
    line, options = example_instance(2), QUICK | {"cache": tmp_path}
    for _ in range(2):
        compare([line], ["readable_hmotlbo", endless], **options)
    assert [run.algorithm for run in done] == ["readable_hmotlbo", endless, endless]
    costs = [
        compare([replace(line, rules=Rules(pay=pay))], ["readable_hmotlbo"], **options).cheapest[0]
        for pay in (lambda *_: 1, lambda *_: 2)
    ]
    assert costs[1] == 2 * costs[0] and len(list(tmp_path.glob("*.json"))) == 1


def test_a_cache_that_cannot_be_written_costs_no_result(tmp_path):
    (tmp_path / "file").touch()
    with pytest.warns(InputNote, match="will not be kept"):
        runs = compare([example_instance()], ["random"], **QUICK | {"cache": tmp_path / "file/a"})
    assert runs.on_time.all()


@pytest.mark.slow
def test_a_search_follows_own_rules_in_other_processes_with_one_note():
    never_learns = Rules(learning=lambda worker, skill, practice: worker.efficiency[skill])
    line = replace(example_instance(3), rules=never_learns)
    note_slow_decoder.cache_clear()
    with pytest.warns(InputNote, match="hundreds of times slower") as notes:
        runs = compare([line], [endless], **QUICK | {"seeds": 3, "jobs": 2})
        Problem(line)
    assert len(notes) == 1 and set(runs.soonest) == {4}
    assert runs.c_all.isna().all() and runs.cost.equals(runs.cheapest)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"instances": []}, "instances is empty"),
        ({"instances": ["line.json"]}, "expected an Instance"),
        ({"instances": [example_instance()] * 2}, "2 lines are called"),
        ({"methods": "hmotlbo"}, "a list or a dictionary"),
        ({"methods": []}, "methods is empty"),
        ({"methods": ["HMOTLBO"]}, "one of planner, exact, hmotlbo"),
        ({"methods": [lambda *_: 1, lambda *_: 2]}, "two methods are called"),
        ({"seeds": 0}, "seeds must be"),
        ({"jobs": 0}, "jobs must be"),
        ({"world": "tables"}, "must be a World"),
        (
            {
                "instances": [replace(example_instance(), rules=Rules(pay=lambda *_: 1))],
                "methods": [endless, "nsga2"],
            },
            "'nsga2' cannot follow your own rule for pay.*readable_hmotlbo",
        ),
    ],
)
def test_a_bad_argument_is_refused_before_any_run(monkeypatch, changes, message):
    monkeypatch.delattr(runner, "execute")
    with pytest.raises(InputError, match=message):
        compare(**QUICK | {"instances": [example_instance()], "methods": [endless]} | changes)


@pytest.mark.slow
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
