"""Effects, their intervals, and the tables and attainment curves made from runs."""

from dataclasses import astuple

import numpy as np
import pandas as pd
import pytest

from skillevo import InputError
from skillevo.experiments import beyond, diagnosis, models, real_networks, statistics
from skillevo.experiments.measures import per_run
from skillevo.plots.runs import attained, attainment

NAN = float("nan")


def points(*rows):
    frame = pd.DataFrame(rows, columns=["method", "seed", "projects_to_target", "cost", "c_all"])
    return frame.assign(instance="i", projects=10, activities=10, resource_gap=0)


def test_saving_is_bounded_and_a_run_with_no_plan_is_never_one():
    ours, theirs = [75, 100, 0, 1, NAN, 1], [100, 75, 0, NAN, NAN, np.inf]
    np.testing.assert_equal(statistics.saving(ours, theirs), [0.25, -0.25, 0, NAN, NAN, NAN])


def test_an_interval_stays_within_the_limits_of_its_effects():
    found = statistics.mean_effect([-1] * 11 + [0.5], 0.99)
    assert found.low == -1 < found.effect < found.high < 0


def test_the_interval_covers_the_true_mean_about_as_often_as_it_says(monkeypatch):
    monkeypatch.setattr(statistics, "RESAMPLES", 1_000)
    samples = np.random.default_rng(1).beta(2, 6, (300, 60))
    found = [statistics.mean_effect(sample) for sample in samples]
    assert np.mean([f.low < 0.25 < f.high for f in found]) == pytest.approx(0.95, abs=0.035)


def test_a_few_effects_get_no_interval():
    assert np.isnan(statistics.mean_effect([1, 2, 3]).low)


def test_a_medians_interval_lies_between_the_ranks_of_the_sign_test():
    """Of 20 values, the 6th and the 15th hold the median with a chance of 95.9%."""
    assert astuple(statistics.median_effect([*range(20, 0, -1), NAN])) == (10.5, 6, 15, 20)
    assert np.isnan(statistics.median_effect([1, 2, 3]).low)


def test_on_its_own_scale_a_front_that_is_worse_everywhere_has_the_same_mid():
    rows = points(
        ("A", 1, 2, 200, 0), ("A", 1, 4, 100, 0), ("B", 1, 5, 900, 0), ("B", 1, 9, 700, 0)
    )
    runs = per_run(rows)
    assert runs.MID[0] < runs.MID[1] and runs.own_MID.tolist() == [1, 1]


def test_a_contrast_leaves_out_and_counts_the_instances_with_no_plan():
    rows = [points(("A", 1, 2, 80, 1), ("B", 1, 2, 100 if n else NAN, 1)) for n in range(12)]
    runs = per_run(pd.concat(row.assign(instance=n) for n, row in enumerate(rows)))
    found = diagnosis.contrasts(runs, {"A over B": ("A", "B")}, "cheapest").iloc[0]
    assert found.tolist() == pytest.approx([0.2, 0.2, 0.2, 11])


def test_costs_are_compared_at_equal_f1():
    theirs = points(
        ("B", 1, 2, 400, 0), ("B", 1, 4, 200, 0), ("B", 1, 9, 100, 0), ("B", 2, NAN, NAN, 0)
    )
    ours = points(("A", 1, 3, 150, 0), ("A", 1, 9, 90, 0), ("A", 2, 1, 1, 0))
    assert beyond.at_equal_f1(ours, theirs).saving.tolist() == pytest.approx(
        [NAN, 0.25, 0.1], nan_ok=True
    )


def test_a_method_has_a_marker_only_where_it_has_a_plan():
    ax = attainment(points(("A", 1, 2, 300, 0), ("A", 1, 4, 200, 0)))
    marked = [
        line for line in ax.lines if line.get_marker() != "None" and line.get_markevery() != []
    ]
    assert [x for line in marked for x in line.get_xdata()] == [2, 4]


def test_a_run_without_a_plan_is_kept_and_counted():
    rows = points(("A", 1, 2, 300, 360), ("A", 1, 9, 200, 380), ("A", 2, NAN, NAN, NAN))
    runs = per_run(rows)
    assert runs[["on_time", "NS"]].to_numpy().tolist() == [[True, 2], [False, 0]]
    assert runs.loc[0, ["cost", "cheapest"]].tolist() == [300, 200] and runs.HV[1] == 0
    row = models.table_9(rows, rows.head(1).assign(row=1)).iloc[0]
    assert row.tolist() == ["2", "300 (n=1)", "1"]


def test_attainment_does_not_depend_on_the_order_of_rows():
    rows = points(("A", 2, 1, 9, 0), ("A", 1, 2, 5, 0), ("A", 3, 3, 7, 0), ("A", 2, 3, 4, 0))
    curves = [
        np.nan_to_num(attained(rows, count, np.arange(4)), nan=-1).tolist()
        for count in (1, 2, 3, 4)
    ]
    assert curves == [[-1, 9, 5, 4], [-1, -1, 9, 5], [-1, -1, -1, 7], [-1] * 4]


def test_psplib_files_are_held_to_their_checksums(tmp_path):
    (tmp_path / "a.mm").write_text("changed")
    manifest = pd.DataFrame({"file": ["a.mm", "b.mm"], "sha256": ["0", "0"]})
    with pytest.raises(InputError, match=r"a.mm: has another checksum\n- b.mm: is missing"):
        real_networks.selected(tmp_path, manifest)
