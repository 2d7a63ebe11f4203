import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import openpyxl
import pytest
from hypothesis import HealthCheck, settings
from makers import with_deadlines
from needs import missing
from sheet_makers import save_xlsx

import skillevo
from benchmarks import outside
from skillevo.files import read_with_notes

plt.switch_backend("Agg")
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# A shell starts a background job with Ctrl-C ignored, which the tested commands would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"browser", "resaved", "wheel"}.intersection(getattr(item, "fixturenames", ())):
            item.add_marker("slow")
    # nbval ignores pictures. This makes it count them, and nbval.cfg masks what they show.
    for notebook in {item.parent for item in items if hasattr(item.parent, "skip_compare")}:
        notebook.skip_compare = tuple(set(notebook.skip_compare) - {"image/png"})


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture(scope="session")
def benchmarks():
    """The folder of outside data, if it has PSPLIB's multi-mode sets."""
    try:
        for name in ("j10", "j16", "j18", "j20"):
            outside.psplib_files(name, ".mm")
    except outside.MissingData as advice:
        missing(str(advice))
    return outside.folder("psplib").parent


@pytest.fixture(scope="session")
def samples_in(benchmarks):
    """Lists a folder of sample files that lies beside the benchmark data, and is not empty."""

    def samples_in(name):
        found = sorted((benchmarks.parent / name).glob("*"))
        return found or missing(f"the samples of {name}/ are not beside the benchmark data")

    return samples_in


@pytest.fixture(scope="session")
def mspsp():
    """MSPSP-InstLib's instances, each with its published optimal schedule."""
    try:
        instances = outside.mspsp_instances()
        return list(zip(instances, outside.mspsp_plans(instances), strict=True))
    except outside.MissingData as advice:
        missing(str(advice))


@pytest.fixture(scope="session")
def example():
    return skillevo.example_instance()


@pytest.fixture(scope="session")
def line():
    return skillevo.build_instance(projects=8, activities=10, seed=3)


@pytest.fixture(scope="session")
def easy(line):
    """The line with twice the time, so that any search soon has a plan."""
    return with_deadlines(line, lambda deadline: 2 * deadline)


@pytest.fixture(scope="module")
def browser():
    """Chromium. It lasts for one module, since Playwright holds the event loop while it runs."""
    names = os.environ.get("SKILLEVO_BROWSER", ""), "chromium", "chromium-browser", "google-chrome"
    path = next(filter(None, map(shutil.which, names)), None)
    if not path:
        missing("no Chromium on PATH; install it, or name one in SKILLEVO_BROWSER")
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.fixture
def clone(root, tmp_path, monkeypatch):
    """A working folder with the notebooks and data, whose name has what paths get wrong."""
    folder = tmp_path / "a{b} [c] 线"
    for name in ("notebooks", "data"):
        shutil.copytree(root / name, folder / name)
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture(scope="session")
def wheel(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = "-m", "hatchling", "build", "--target", "wheel", "--directory", folder
    subprocess.run([sys.executable, *build], cwd=root, check=True, capture_output=True)
    return next(folder.glob("*.whl"))


@pytest.fixture
def resaved(tmp_path):
    """Opens a workbook in LibreOffice, and returns the copy that it saves."""

    def resave(path):
        if not shutil.which("soffice"):
            missing("LibreOffice (soffice) is not installed")
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        options = "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "resaved"
        subprocess.run(
            ["soffice", profile, *options, path], check=True, capture_output=True, timeout=120
        )
        return tmp_path / "resaved" / path.name

    return resave


@pytest.fixture
def read(tmp_path_factory):
    """Saves some sheets, with any ``edit`` of their workbook, and reads the line and its notes."""

    def read(sheets, save=save_xlsx, edit=None, then=lambda path: path):
        path = save(tmp_path_factory.mktemp("yard"), sheets)
        if edit:
            book = openpyxl.load_workbook(path)
            edit(book)
            book.save(path)
        instance, notes = read_with_notes(then(path))
        return instance, " ".join(notes)

    return read
