"""A planner's report and workbook."""

import re
from dataclasses import replace

import openpyxl
import pytest
from makers import awkward_instance, renamed, with_deadlines

from skillevo import (
    Activity,
    InputError,
    InputNote,
    Instance,
    ProjectType,
    Target,
    Units,
    Worker,
    check,
    example_instance,
    read_instance,
    read_plan,
    solve,
)
from skillevo.report import Report
from skillevo.report.replay import SCENARIOS, Scenario, replay
from skillevo.report.study import margin_share

NAMES = ["=1+1", "<script>", "$x^$", "007", "_under"]


def report_on(instance, **options):
    return Report(instance, solve(instance, evaluations=50_000, progress=False), **options)


def views(report):
    shown = [report.summary(), report.front(), report.training(), report.costs(), report.projects()]
    shown += [report.load(), report.risks()]
    return "".join(view.data for view in shown if view)


def test_the_workbook_holds_the_picked_plan_and_opens_in_libreoffice(tmp_path, resaved):
    instance = renamed(example_instance(4), NAMES)
    report = report_on(instance, pick=2)
    report.write(tmp_path, after=1)
    assert read_plan(tmp_path / "plan.json") == report.result.plans[1]
    assert check(instance, report.plan) == []
    with pytest.warns(InputNote, match="came from: plan 2"):
        assert len(read_instance(tmp_path / "after-1.xlsx").projects) == 3
    book = openpyxl.load_workbook(resaved(tmp_path / "plan.xlsx"))
    assert sum(cell.value for cell in book["Projects"]["F"][2:]) == report.plan.cost
    assert {(c.value, c.data_type) for c in book["Skill growth"]["B"][2:]} == {
        (n, "s") for n in NAMES
    }
    assert "chosen" in book["Plans"]["E4"].value


def test_a_pick_that_does_not_exist():
    with pytest.raises(InputError, match="no plan 9 to pick"):
        report_on(example_instance(4), pick=9)


def test_a_late_line_is_diagnosed(tmp_path):
    report = report_on(with_deadlines(example_instance(), lambda _: 6))
    assert "project 1 (A) ends 2 after its deadline of 6" in views(report)
    report.write(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["plan.xlsx"]


def test_a_target_out_of_reach_is_diagnosed(example):
    workers = [replace(w, experience=dict.fromkeys(w.experience, 200)) for w in example.workers]
    text = views(report_on(replace(example, workers=workers)))
    assert "out of reach" in text and "time units short" in text


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 4, 7, 11])
def test_any_instance_gets_a_report(seed, tmp_path):
    report = report_on(with_deadlines(awkward_instance(seed, projects=1), lambda _: 999))
    report.write(tmp_path)
    assert views(report).count("<img") >= 3


@pytest.mark.parametrize("seed", range(12))
def test_a_replay_with_nothing_changed_is_the_plan_and_other_rates_are_the_model_s(seed):
    line = with_deadlines(awkward_instance(seed), lambda _: 999)
    plan = solve(line, evaluations=5_000, progress=False).plans[0]
    replayed = replay(line, plan, Scenario())
    assert (replayed.overrun[0] + 999).tolist() == plan.summary(line).makespan.tolist()
    assert replayed.projects_to_target.tolist() == [plan.projects_to_target]
    workers = [replace(w, learning_rate=w.learning_rate / 2) for w in line.workers]
    slower = type(plan).from_schedules(
        replace(line, workers=workers), plan.direction, plan.projects
    )
    halved = replay(line, plan, Scenario(0.5, 0.5))
    assert halved.projects_to_target.tolist() == [slower.projects_to_target]
    assert (halved.overrun >= replayed.overrun).all()


def test_a_margin_is_kept_and_the_report_says_what_it_costs_and_buys():
    line = example_instance(4)
    tight, slack = (Report.for_line(line, margin=m, evaluations=50_000) for m in (None, "25%"))
    assert slack.plan.summary(line).makespan.max() <= 12 < tight.plan.summary(line).makespan.max()
    assert check(line, slack.plan) == []
    shares = [
        replay(line, r.plan, SCENARIOS["durations vary"]).on_time.mean() for r in (tight, slack)
    ]
    assert shares[0] < shares[1] <= 1
    assert "with 25% in hand" in slack.findings()[0] and "The margin costs" in slack.findings()[1]
    too_much = Report.for_line(line, margin="80%", evaluations=50_000)
    assert too_much.plan == tight.plan and "with a margin of 80%" in too_much.findings()[1]


def test_margins_as_they_are_typed():
    assert {margin_share(text) for text in ("10%", "10 %", 10, "0.1", "0,1")} == {0.1}
    for text in ("ten", "-5%", "100%", "nan"):
        with pytest.raises(InputError, match="margin must be"):
            margin_share(text)


def test_the_report_speaks_in_the_users_units_and_without_jargon(tmp_path):
    idle = replace(example_instance().workers[0], name="Spare", base_wage=900)
    line = example_instance(4)
    line = replace(line, workers=[*line.workers, idle], units=Units("h", 2, "€"))
    report = report_on(line)
    report.write(tmp_path, after=1)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [cell.value for cell in book["Projects"]["D"][1:3]] == ["deadline (h)", 8.5]
    with pytest.warns(InputNote, match="came from: plan 1"):
        assert read_instance(tmp_path / "after-1.xlsx").units == Units("h", 2, "€", first_project=2)
    said = " ".join(report.findings())
    assert f"costs €{report.plan.cost:,g} " in said and re.search("Never needed: .*Spare", said)
    text = re.sub("<img.*?>", "", views(report)) + str([list(sheet.values) for sheet in book])
    assert not re.search(r"\bf[12]\b|C_all|makespan|within 0|time units", text)
    roster, loads = report.plan.roster().query("project == 1"), list(book["Load"].values)[2:]
    busy = (roster.finish - roster.start).groupby(roster.worker).sum() / roster.finish.max()
    assert {row[0]: row[1] for row in loads if row[1]} == (100 * busy).round().to_dict()
    for sheet in book:
        assert sheet.auto_filter.ref.startswith("A2:") and sheet.print_title_rows == "$2:$2"
    assert all(
        book["Summary"].row_dimensions[cell.row].height >= 30
        for cell in book["Summary"]["A"][2:]
        if len(cell.value) > 80
    )


def test_a_target_missed_by_one_time_unit_says_so_in_the_singular():
    pupil = Worker("a", {"s": 0.5}, {"s": 20}, 1)  # It needs 8, and the project offers 7.
    project = ProjectType("P", 99, [Activity("job", 7, demand={"s": 1})])
    line = Instance("l", ["s"], [0.7], [1, 1], [pupil], [Target("T", {"s": 2})], [project], ["P"])
    assert "1 time unit short" in views(report_on(line))
