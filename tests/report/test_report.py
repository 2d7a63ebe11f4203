"""A planner's report and workbook."""

from dataclasses import replace

import openpyxl
import pytest
from makers import awkward_instance, renamed, with_deadlines

from skillevo import InputError, check, example_instance, read_instance, read_plan, solve
from skillevo.report import Report

NAMES = ["=1+1", "<script>", "$x^$", "007", "_under"]


def report_on(instance, **options):
    return Report(instance, solve(instance, evaluations=50_000, progress=False), **options)


def views(report):
    shown = [report.summary(), report.front(), report.training(), report.costs(), report.projects()]
    return "".join(view.data for view in shown if view)


def test_the_workbook_holds_the_picked_plan_and_opens_in_libreoffice(tmp_path, resaved):
    instance = renamed(example_instance(4), NAMES)
    report = report_on(instance, pick=2)
    report.write(tmp_path, after=1)
    assert read_plan(tmp_path / "plan.json") == report.result.plans[1]
    assert check(instance, report.plan) == []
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


@pytest.mark.parametrize("seed", [0, 4, 7, 11])
def test_any_instance_gets_a_report(seed, tmp_path):
    report = report_on(with_deadlines(awkward_instance(seed, projects=1), lambda _: 999))
    report.write(tmp_path)
    assert views(report).count("<img") == 4
