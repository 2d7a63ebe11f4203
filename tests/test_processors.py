"""Every algorithm gives the same front, whatever instructions the processor has."""

import os
import platform
import subprocess
import sys
from pathlib import Path

import pytest

import skillevo
from skillevo.experiments.small import small_instance
from skillevo.solving import ALGORITHMS

NO_VECTORS = {"NPY_DISABLE_CPU_FEATURES": "X86_V3"}


def fronts():
    line = skillevo.build_instance(15, 10, seed=1004)
    slow = ("exact", "planner", "readable_hmotlbo")
    runs = [(name, {}) for name in ALGORITHMS if name not in slow]
    runs += [("nsga2", {"mutation": "redraw"}), ("mic", {"roulette": True})]
    found = [skillevo.solve(line, name, evaluations=6_000, **options) for name, options in runs]
    found += [skillevo.solve(line, "planner", evaluations=500_000, progress=False)]
    found += [skillevo.solve(small_instance(1, 4, 3, 3), "exact", evaluations=2_000)]
    found += [skillevo.solve(skillevo.example_instance(3), "readable_hmotlbo", evaluations=500)]
    assert all(result.plans for result in found)
    return repr([result.front for result in found])


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="names x86 features")
@pytest.mark.parametrize(
    "settings",
    [
        pytest.param(NO_VECTORS, marks=pytest.mark.slow),
        pytest.param(NO_VECTORS | {"NUMBA_CPU_NAME": "generic"}, marks=pytest.mark.elsewhere),
    ],
)
def test_fronts_do_not_depend_on_the_processor(settings):
    command = [sys.executable, "-c", "import test_processors as t; print(t.fronts())"]
    here = Path(__file__).parent
    with subprocess.Popen(
        command, cwd=here, env=os.environ | settings, stdout=subprocess.PIPE, text=True
    ) as other:
        assert fronts() == other.communicate()[0].strip()
