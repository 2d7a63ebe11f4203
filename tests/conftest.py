import os
import shutil
import subprocess
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
from hypothesis import HealthCheck, settings

import skillevo

plt.switch_backend("Agg")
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
    plt.close("all")


@pytest.fixture
def clone(root, tmp_path, monkeypatch):
    """A working folder with the repository's notebooks and data, for the commands to run in."""
    for name in ("notebooks", "data"):
        shutil.copytree(root / name, tmp_path / name)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def resaved(tmp_path):
    """Opens a workbook in LibreOffice, and returns the copy that it saves."""

    def resave(path):
        if not shutil.which("soffice"):
            pytest.skip("LibreOffice (soffice) is not installed")
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        options = "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "resaved"
        subprocess.run(
            ["soffice", profile, *options, path], check=True, capture_output=True, timeout=120
        )
        return tmp_path / "resaved" / path.name

    return resave
