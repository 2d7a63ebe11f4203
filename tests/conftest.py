import os
from pathlib import Path

import matplotlib
import pytest
from hypothesis import HealthCheck, settings

import skillevo

matplotlib.use("Agg")
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture(scope="session")
def benchmarks():
    folder = os.environ.get("SKILLEVO_BENCHMARKS")
    if not folder:
        pytest.skip("set SKILLEVO_BENCHMARKS to the folder that holds psplib/, mspsp/ and lines/")
    return Path(folder)


@pytest.fixture(scope="session")
def example():
    return skillevo.example_instance()


@pytest.fixture(scope="session")
def line():
    return skillevo.build_instance(projects=8, activities=10, seed=3)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    import matplotlib.pyplot as plt

    plt.close("all")
