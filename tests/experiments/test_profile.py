"""The statistics by which a table of ours is held against the paper's."""

import numpy as np
import pandas as pd
import pytest

from skillevo.experiments import profile
from skillevo.experiments.tables import as_runs


@pytest.fixture(scope="module")
def printed(root):
    return [pd.read_csv(root / f"data/paper/{name}.csv") for name in ("table9", "table10")]


def test_the_papers_profile(printed):
    assert profile.of_paper(*printed).mean().round(2).to_dict() == {
        profile.SPREAD: 1.10,
        profile.TRAINING_TIME: 0.89,
        profile.TRAINED: 0.83,
        profile.LONGER_LINE: 0.72,
        profile.LARGER_PROJECT: 1.25,
        profile.FRONT: 0.48,
    }


def test_a_profile_does_not_depend_on_who_wins(printed):
    rng = np.random.default_rng(1)
    shuffled = [
        t.assign(method=t.groupby("row").method.transform(rng.permutation)) for t in printed
    ]
    assert (shuffled[0].method != printed[0].method).any()
    pd.testing.assert_frame_equal(profile.of_paper(*shuffled), profile.of_paper(*printed))


def test_an_instance_on_which_a_model_has_no_plan_is_left_out(printed):
    runs = as_runs(printed[0])
    runs.loc[0, ["projects_to_target", "cost"]] = np.nan
    assert profile.of_models(runs).index.tolist() == list(range(2, 13))


def test_the_tolerance_comes_from_the_papers_scatter_and_shrinks_with_more_instances():
    theirs = pd.DataFrame({"a": [1, 1, 1, 5]})  # Their mean and their deviation are both 2.
    few, many = (profile.compared(pd.DataFrame({"a": [4.5] * n}), theirs) for n in (4, 12))
    assert few.tolerance["a"] == pytest.approx(2 * 2 * (1 / 4 + 1 / 4) ** 0.5)
    assert few.fits["a"] and not many.fits["a"]
