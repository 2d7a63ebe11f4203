"""Effect sizes, the decision rule, and the tables and attainment curves made from runs."""

import numpy as np
import pandas as pd
import pytest

from skillevo import InputError
from skillevo.experiments import claims, models, real_networks, statistics, verdicts
from skillevo.experiments.measures import per_run
from skillevo.plots.runs import attained

NAN = float("nan")


def points(*rows):
    frame = pd.DataFrame(rows, columns=["method", "seed", "projects_to_target", "cost", "c_all"])
    return frame.assign(instance="i", projects=10, activities=10, resource_gap=0)


def test_cliffs_delta_counts_a_failed_run_as_the_worst():
    assert statistics.cliffs_delta([1, 3], [2, 3]) == pytest.approx((2 - 1) / 4)
    assert statistics.cliffs_delta([NAN], [1e9, NAN]) == -0.5


def test_saving_is_bounded():
    assert statistics.saving([75, 100, 1, NAN, 0], [100, 75, NAN, NAN, 0]).tolist() == [
        0.25,
        -0.25,
        1,
        0,
        0,
    ]


def test_the_t_interval():
    found = statistics.mean_effect([1, 2, 3, 4, 5])  # t = 2.776 on 4 degrees of freedom
    assert (found.effect, found.low, found.p) == pytest.approx(
        (3, 3 - 2.776 * 0.5**0.5, 0.01324), abs=1e-3
    )
    assert statistics.mean_effect([1] * 5).p == 1 / 16
    assert statistics.mean_effect([0] * 5).p == 1


def test_the_slope_is_per_doubling():
    assert statistics.slope_effect([1, 2, 4, 8], [0, 1.1, 1.9, 3]).effect == pytest.approx(0.98)


def test_holm():
    assert statistics.holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])


def test_the_rule_can_give_each_verdict():
    rng = np.random.default_rng(1)
    means = {"HMOTLBO": (9, 9, 5), "MOTLBO": (5, 5, 5), "NSGA-II": (5, 5, 5)}
    rows = [
        (n, 10 + n, 10, m, s, *rng.normal(mean))
        for n in range(10)
        for m, mean in means.items()
        for s in range(5)
    ]
    runs = pd.DataFrame(
        rows, columns=["instance", "projects", "activities", "method", "seed", "NS", "MID", "SP"]
    )
    found = claims.judge({"algorithms": runs}).set_index("claim").verdict
    verdict = [found[f"HMOTLBO beats NSGA-II on {measure}"] for measure in ("NS", "MID", "SP")]
    assert verdict == ["replicated", "not replicated", "inconclusive"]


def test_the_paper_against_its_own_tables(root):
    names = {"models": "table9", "algorithms": "table10"}
    printed = {key: pd.read_csv(root / f"data/paper/{name}.csv") for key, name in names.items()}
    rows = verdicts.in_the_paper(printed).set_index("claim")["rows in favour"]
    assert rows["MIC usually costs most"] == "3 of 12"
    assert rows["The full model costs less than MASG"] == "12 of 12"
    assert rows["HMOTLBO beats NSGA-II on NS"] == "9 of 10"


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
