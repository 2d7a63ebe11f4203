"""The commands that compute, draw, copy and publish the notebooks."""

from collections.abc import Sequence
from multiprocessing.pool import ThreadPool
from pathlib import Path

from joblib import effective_n_jobs
from joblib.externals.loky import get_reusable_executor

from skillevo.cli import folders, planning, running
from skillevo.cli.site import write_site
from skillevo.experiments import pipelines
from skillevo.experiments.grids import SEEDS, Store
from skillevo.experiments.runner import Runner
from skillevo.files.psplib import read_library
from skillevo.model.errors import InputError

_NO_RESULTS = ("01",)
_PAPER = ("00", "02", "03", "04", "05")
_STUDIES = ("04", "07", "08", "09", "10")
_FOLDERS = {"DATA": "../data", "FIGURES": "../figures"}
_MOST_KERNELS = 4
_RUNS = Path(".cache", "runs")


def figures(seeds: int | None, psplib: str | None, jobs: int) -> None:
    """Compute the paper's experiments, and draw its tables and figures."""
    library = read_library(psplib) if psplib else None
    changes = {"seeds": seeds != SEEDS and seeds, "psplib": psplib and Path(psplib).resolve().name}
    out = folders.output("figures", ["data/paper/*", "data/results/studies/*"], **changes)
    with ThreadPool(1) as pool:  # while the searches compile, one core has nothing else to do
        drawn = pool.apply_async(_draw, (_named(_NO_RESULTS), out))
        if jobs == 1:
            drawn.get()
        pipelines.figures(Store(out / "data", Runner(_RUNS, jobs)), seeds or SEEDS, library)
        drawn.get()
    _finish(_named(_PAPER), out, jobs)


def studies(
    seeds: int | None,
    psplib: str | None,
    jobs: int,
    scheduler: str | None,
    only: Sequence[str] | None,
) -> None:
    """Compute the replication report and the studies of our own solvers, and draw them."""
    out = folders.output("studies", folders.DATA, seeds=seeds)
    if not psplib:
        print("No PSPLIB folder was given, so the stored results on real networks are kept.")
    store = Store(out / "data", Runner(_RUNS, jobs, scheduler))
    pipelines.studies(store, seeds, psplib, only or pipelines.STUDIES)
    _finish(_named(_STUDIES), out, jobs)


def redraw(names: Sequence[str]) -> None:
    """Run the notebooks again on the stored results."""
    _finish(_named(names or [""]), folders.output("redraw", folders.DATA))


def notebooks(folder: str) -> None:
    """Copy the installed notebooks and their data into a folder, and replace nothing there."""
    names = folders.listed(folders.SHIPPED, folders.NOTEBOOKS + folders.DATA)
    for name in names:
        if not folders.copy_unless_changed(folders.SHIPPED / name, folder / name):
            print(f"Kept your {folder / name}, which differs. Delete it to get a fresh copy.")
    print(f"Open {Path(folder, 'notebooks', '00_start_here.ipynb')} with jupyter lab.")


def site() -> None:
    """Write every notebook as a page in build/site/."""
    write_site(folders.source() / "notebooks", Path("build", "site"))
    print("Open build/site/index.html")


def _named(starts: Sequence[str]) -> list[Path]:
    """The notebooks whose names begin in any of these ways."""
    folder, found = folders.source() / "notebooks", set[Path]()
    for start in starts:
        if not (matching := list(folder.glob(f"{start}*.ipynb"))):
            raise InputError(f"no notebook's name starts with {start!r}")
        found.update(matching)
    return sorted(found)


def _finish(notebooks: Sequence[Path], out: Path, jobs: int = -1) -> None:
    get_reusable_executor().shutdown()  # the runner's idle workers hold memory
    print("Running the notebooks ...", flush=True)
    _draw(notebooks, out, jobs)
    print(f"Tables and figures are in {(out / 'figures').as_posix()}/")


def _draw(notebooks: Sequence[Path], out: Path, jobs: int = 1) -> None:
    (folder := out / "notebooks").mkdir(parents=True, exist_ok=True)
    own_line = [path for path in notebooks if path.name == planning.NOTEBOOK]  # it saves no figures
    others = [path for path in notebooks if path not in own_line]
    kernels = min(effective_n_jobs(jobs), _MOST_KERNELS)
    for paths, parameters in ((others, _FOLDERS), (own_line, {})):
        for path, notebook in zip(
            paths, running.execute(paths, folder, parameters, kernels), strict=True
        ):
            running.store(notebook, folder / path.name)
            print(f"Wrote {(folder / path.name).as_posix()}", flush=True)
