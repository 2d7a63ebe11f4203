"""Section 3.1, our network generator, and the PSPLIB reader."""

from collections import Counter
from itertools import groupby

import numpy as np
import pandas as pd
import psplib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from skillevo import InputError, build_instance
from skillevo.files.psplib import read_folder, read_network
from skillevo.generate import random_makespans, training_load
from skillevo.learning import level
from skillevo.networks import Network, random_network

TINY = """\
************
jobs (incl. supersource/sink ):  4
RESOURCES
  - renewable                 :  2   R
  - nonrenewable              :  1   N
  - doubly constrained        :  0   D
************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          1           2
   2        2          1           3
   3        1          1           4
   4        1          0
************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2  N 1
------------
  1      1     0       0    0    0
  2      1     3       5    0    9
         2     8       1    0    1
  3      1     2       0    4    0
  4      1     0       0    0    0
************
RESOURCEAVAILABILITIES:
  R 1  R 2  N 1
   9    9   20
************
"""


@pytest.mark.parametrize("seed", range(3))
def test_an_instance_follows_section_3_1(seed):
    instance = build_instance(projects=17, activities=16, seed=seed)
    held = [
        level(e, instance.level_thresholds) for w in instance.workers for e in w.efficiency.values()
    ]
    wanted = [n for target in instance.targets for n in target.levels.values()]
    assert (len(instance.workers), len(instance.targets), len(instance.projects)) == (20, 10, 17)
    assert Counter(held) == {1: 22, 2: 10, 3: 4}  # 36 skills, 6:3:1
    assert Counter(wanted) == {1: 5, 2: 9, 3: 4}  # 18 skills, 3:5:2
    assert min(len(list(run)) for _, run in groupby(instance.sequence)) >= 4
    assert min(map(len, instance.holders.values())) >= 9
    assert all(0.5 <= worker.learning_rate <= 0.9 for worker in instance.workers)
    assert max(training_load(instance).values()) == pytest.approx(0.4, abs=0.005)
    kind = instance.projects[0]
    spans = np.array(random_makespans(instance, kind, np.random.default_rng(9)))
    assert 0.75 < (spans <= kind.deadline).mean() < 1


def test_the_seed_decides_the_instance():
    assert (
        build_instance(4, 5, seed=2) == build_instance(4, 5, seed=2) != build_instance(4, 5, seed=3)
    )


def test_larger_workforces():
    instance = build_instance(2, 6, workers=70, skills=5)
    assert sum(len(worker.efficiency) for worker in instance.workers) == 210
    assert len(instance.targets) == 35


@pytest.mark.parametrize(
    ("size", "arcs", "path"), [(10, 12, 14.8), (16, 27, 21.3), (18, 30, 22.8), (20, 34, 23.9)]
)
def test_generated_networks_match_the_means_of_psplib(size, arcs, path):
    rng = np.random.default_rng(1)
    means = pd.DataFrame(random_network(size, rng).statistics() for _ in range(120)).mean()
    assert (means.arcs, means.start_activities) == (arcs, 3)
    measured = means[["most_predecessors", "duration", "critical_path", "nonzero_demands", "crew"]]
    assert measured.tolist() == pytest.approx([3, 3.0, path, 0.76, 4.6], rel=0.09)


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_psplib_file_gives_mode_1_without_the_dummies(tmp_path, encoding, end):
    (tmp_path / "a.mm").write_bytes(TINY.replace("\n", end).encode(encoding))
    assert read_network(tmp_path / "a.mm") == Network((3, 2), ((), (0,)), ((5, 0, 9), (0, 4, 0)))


def test_instances_from_a_folder(tmp_path):
    (tmp_path / "a.mm").write_text(TINY)
    first, second = build_instance(4, 2, psplib=tmp_path).projects[0].activities
    assert (first.demand, second.predecessors) == ({"drilling": 2, "wiring": 3}, ("1",))
    with pytest.raises(InputError, match=r"the folder has the sizes \[2\]"):
        build_instance(4, 10, psplib=tmp_path)
    with pytest.raises(InputError, match="not a folder with PSPLIB"):
        build_instance(psplib=tmp_path / "none")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (TINY[-60:], "", "cut off"),
        ("0    4    0", "0    4", "line 21: expected job 3, mode 1"),
        (
            "3        1          1           4",
            "3        1          1           2",
            "cycle: 2 -> 3 -> 2",
        ),
        ("1           3", "1           7", "cannot have the successor 7"),
        ("5    0    9", "5    x    9", "line 19: expected a whole number, not 'x'"),
    ],
)
def test_a_damaged_psplib_file(tmp_path, old, new, message):
    (tmp_path / "a.mm").write_text(TINY.replace(old, new))
    with pytest.raises(InputError, match=message):
        read_network(tmp_path / "a.mm")


@settings(max_examples=200)
@given(
    st.integers(0, len(TINY)),
    st.integers(0, 40),
    st.sampled_from(["", "0", "9", " 1 ", "\n", "*", "é"]),
)
def test_fuzzed_psplib_files(tmp_path_factory, start, dropped, junk):
    path = tmp_path_factory.getbasetemp() / "fuzzed.mm"
    path.write_bytes((TINY[:start] + junk + TINY[start + dropped :]).encode("cp1252"))
    try:
        assert len(read_network(path).durations) == 2
    except InputError as error:
        assert "fuzzed.mm" in str(error)


def test_every_real_file_agrees_with_the_psplib_package(benchmarks):
    networks = read_folder(benchmarks / "psplib")
    assert len(networks) == len(list((benchmarks / "psplib").glob("*/*")))
    for path, network in networks.items():
        real = psplib.parse(path, instance_format="psplib").activities[1:-1]
        assert list(network.durations) == [a.modes[0].duration for a in real]
        assert list(map(list, network.requests)) == [a.modes[0].demands for a in real]
        arcs = {(i, j - 1) for i, a in enumerate(real) for j in a.successors if j <= len(real)}
        assert {(i, j) for j, before in enumerate(network.predecessors) for i in before} == arcs
