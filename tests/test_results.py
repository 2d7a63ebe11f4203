"""The stored results come from today's code, and the README and notebooks agree with them."""

import json
import re

import pandas as pd
import pytest

from skillevo import read_instance
from skillevo.experiments import beyond, cases, claims, grids, studies, verdicts
from skillevo.experiments.runs import execute


@pytest.fixture(scope="module")
def read(root):
    return lambda name: pd.read_csv(root / f"data/results/{name}.csv")


def assert_recomputed(stored, labels, run):
    rows = stored[(stored[list(labels)] == pd.Series(labels)).all(axis=1)]
    fresh = pd.DataFrame(execute(run)["points"])
    assert rows[fresh.columns].to_numpy().tolist() == fresh.to_numpy().tolist()


@pytest.mark.parametrize(
    ("name", "case", "methods"),
    [
        ("algorithms", cases.ALGORITHMS[0], grids.ALGORITHMS),
        ("models", cases.MODELS[0], grids.MODELS),
        ("studies/generated_models", cases.MODELS[1], grids.MODELS),
        ("studies/ablation", cases.ALGORITHMS[0], studies.ABLATIONS),
    ],
)
def test_one_stored_run_of_each_algorithm_recomputes(read, name, case, methods):
    for labels, run in grids.cross(grids.built([case]), methods, 1):
        assert_recomputed(read(name), labels, run)


def test_stored_runs_of_our_own_solvers_recompute(read):
    anytime = beyond.planner_grids([], 1)["anytime"]
    assert_recomputed(
        read("studies/anytime"), *next(x for x in anytime if x[1].evaluations == 10**6)
    )
    small = beyond.planner_grids(beyond.with_trade_off(read("studies/proofs"))[:1], 1)["small"]
    assert_recomputed(read("studies/small"), *small[-1])
    assert_recomputed(read("studies/proofs"), *beyond.proof_grids()["proofs"][0])


def test_a_stored_run_on_real_networks_recomputes(read, benchmarks, tmp_path):
    studies.gather_psplib(benchmarks / "psplib", read("studies/psplib_files"), tmp_path)
    grid = grids.cross(grids.built(cases.ALGORITHMS[:1], str(tmp_path)), grids.ALGORITHMS, 1)
    assert_recomputed(read("studies/psplib_algorithms"), *grid[0])


@pytest.mark.parametrize("case", [cases.TUNING[0], cases.MODELS[-1], cases.ALGORITHMS[4]])
def test_stored_instances_come_from_their_seeds(root, case):
    assert read_instance(root / f"data/instances/{case.name}.json") == cases.build(case)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("models", 12 * 3 * 5),
        ("algorithms", 10 * 3 * 5),
        ("studies/generated_models", 12 * 3 * 20),
        ("studies/generated_algorithms", 10 * 3 * 20),
        ("studies/generated_population", 6 * 4 * 20),
        ("studies/psplib_models", 12 * 3 * 5),
        ("studies/psplib_algorithms", 10 * 3 * 5),
        ("studies/ablation", 10 * 10 * 10),
    ],
)
def test_no_run_is_missing_or_doubled(read, name, count):
    rows, run = read(name), ["instance", "method", "seed"]
    assert len(rows[run].drop_duplicates()) == count
    assert not rows.duplicated([*run, "projects_to_target"]).any()


def test_the_verdicts_follow_from_the_stored_runs(read):
    pd.testing.assert_frame_equal(read("claims"), verdicts.claims_file(verdicts.judged(read)))
    assert len(read("claims")) == 2 * len(claims.CLAIMS)


def test_the_readme_scoreboard_is_the_claims_file(root, read):
    assert verdicts.scoreboard(read("claims")) + "\n\n" in (root / "README.md").read_text("utf-8")


def test_notebooks_are_run_small_and_free_of_machine_paths(root):
    for path in root.glob("notebooks/*.ipynb"):
        text = path.read_text("utf-8")
        code = [cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
        assert all(cell["execution_count"] for cell in code), path.name
        assert all(out.get("name") != "stderr" for cell in code for out in cell["outputs"]), (
            path.name
        )
        assert len(text) < 2_000_000 and str(root) not in text and "site-packages" not in text


def test_links_in_the_docs_lead_somewhere(root):
    for page in [root / "README.md", *root.glob("docs/*.md")]:
        for link in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / link).exists(), f"{page.name}: {link}"
