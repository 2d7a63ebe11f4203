"""The commands that compute the results and draw them."""

from collections.abc import Sequence
from concurrent.futures import Future
from itertools import chain
from pathlib import Path

from joblib import cpu_count, effective_n_jobs
from joblib.externals.loky import get_reusable_executor
from tqdm import tqdm

from skillevo.beyond.exact.sweep import cp_sat
from skillevo.book.paper_page import write_paper_page
from skillevo.book.running.drawing import Drawing
from skillevo.book.running.output import output_folder
from skillevo.experiments import EXHIBITS, STUDIES, pipelines
from skillevo.experiments.grids import Store
from skillevo.experiments.runner import CACHE, Runner, dask, progress_bar
from skillevo.experiments.world import WORLDS, changed_by, differences
from skillevo.files import folders, shipped
from skillevo.files.psplib import read_library
from skillevo.model.budget import awaited
from skillevo.model.errors import InputError
from skillevo.model.schema import require_choice

# When the paper's notebooks are drawn: at once, or after an experiment whose results they show.
# Notebook 00 shows none, but it runs a search. It waits so that this is not compiled twice.
_DRAWN_AT_ONCE = ("01", "02")
_DRAWN_AFTER = {"population": ("00", "03"), "models": ("04",), "algorithms": (), "spread": ("05",)}
_FIRST_CHAPTER = "00"  # It belongs to no single table, so ``--only`` leaves it out.
_STUDIES = ("04", "07", "08", "09", "10")
_NEEDS_EXACT_SOLVER = "07"
_MOST_KERNELS = 4
# How far a run moves the progress bar, roughly by its length, so that it can tell the time left.
_RUN_STEPS = {"population": 4, "models": 1, "algorithms": 1, "spread": 1}
_RUNS = Path(CACHE)
_DRAWN = ("figures", "notebooks")
_COMPUTED = ("data/instances", "data/results", *_DRAWN)


def figures(
    seeds: int | None,
    psplib: str | None,
    jobs: int,
    world: str,
    settings: Sequence[str],
    only: Sequence[str] | None,
    evaluations: int | None,
) -> None:
    """Compute the paper's experiments, and draw its tables and figures."""
    require_choice(world, "the world", *WORLDS)
    chosen = changed_by(WORLDS[world], settings)
    if evaluations and chosen.budget == "generations":
        raise InputError("a number of evaluations cannot be given with budget=generations")
    library = read_library(psplib) if psplib else None
    exhibits = [exhibit for exhibit in EXHIBITS if exhibit in (only or EXHIBITS)]
    changes = {
        "seeds": seeds,
        "psplib": Path(psplib).resolve().name if psplib else None,
        "world": None if world == "tables" else world,
        **{
            name: str(value).replace(" ", "_")
            for name, value in differences(chosen, WORLDS[world]).items()
        },
        "only": "-".join(exhibits) if only else None,
        "evaluations": evaluations,
    }
    at_once = [] if only else _named(_DRAWN_AT_ONCE)
    after = {
        results: _named([number for number in numbers if not only or number != _FIRST_CHAPTER])
        for results, numbers in _DRAWN_AFTER.items()
    }
    folders.require_writable(_RUNS)
    out = output_folder("figures", ["data/paper/*", "data/results/studies/*"], _COMPUTED, **changes)
    with Drawing(out, kernels=1) as drawing:
        rehearsal = drawing.rehearse([*at_once, *chain(*after.values())])
        grids = pipelines.paper_grids(chosen, exhibits, seeds, evaluations, library)
        awaited(rehearsal)
        steps = sum(_RUN_STEPS[name] * len(grid) + len(after[name]) for name, grid in grids.items())
        with progress_bar("Computing and drawing", steps + len(at_once)) as bar:
            pipelines.write_instances(out / "data", chosen, exhibits, library)
            # The kernel draws while the searches compile, and then while the next experiment runs.
            drawn = [drawing.draw(path) for path in at_once]
            for name, grid in grids.items():
                if jobs == 1:
                    for task in drawn:
                        awaited(task)
                runner = Runner(_RUNS, jobs, bar=bar, steps=_RUN_STEPS[name])
                Store(out / "data", runner).compute({name: grid})
                drawn += [drawing.draw(path) for path in after[name]]
            _await(drawn, bar)
    _say_where(out)
    _collect(out)


def studies(
    seeds: int | None,
    psplib: str | None,
    jobs: int,
    scheduler: str | None,
    only: Sequence[str] | None,
) -> None:
    """Compute the replication report and the studies of our own solvers, and draw them."""
    cp_sat()
    if scheduler:
        dask()
    notebooks = _named(_STUDIES)
    folders.require_writable(_RUNS)
    out = output_folder("studies", shipped.DATA, _COMPUTED, seeds=seeds)
    with Drawing(out, kernels=1) as drawing:
        awaited(drawing.rehearse(notebooks))
    if not psplib:
        print("No PSPLIB folder was given, so the stored results on real networks are kept.")
    store = Store(out / "data", Runner(_RUNS, jobs, scheduler))
    pipelines.studies(store, seeds, psplib, only or STUDIES)
    get_reusable_executor().shutdown()  # The runner's idle workers hold memory.
    _draw(notebooks, out, effective_n_jobs(jobs))


def redraw(names: Sequence[str]) -> None:
    """Run the notebooks again on the stored results."""
    notebooks = _named(names or [""])
    if any(path.name.startswith(_NEEDS_EXACT_SOLVER) for path in notebooks):
        cp_sat()
    out = output_folder("redraw", shipped.DATA, _DRAWN)
    _draw(notebooks, out, cpu_count())
    if not names:
        _collect(out)


def _named(starts: Sequence[str]) -> list[Path]:
    """The notebooks whose names begin in any of these ways."""
    found: set[Path] = set()
    for start in starts:
        matching = list(shipped.source().glob(f"notebooks/{start}*.ipynb"))
        if not matching:
            raise InputError(f"no notebook's name starts with {start!r}")
        found.update(matching)
    return sorted(found)


def _draw(notebooks: Sequence[Path], out: Path, cores: int) -> None:
    with Drawing(out, min(cores, _MOST_KERNELS)) as drawing:
        awaited(drawing.rehearse(notebooks))
        with progress_bar("Drawing", len(notebooks)) as bar:
            _await([drawing.draw(path) for path in notebooks], bar)
    _say_where(out)


def _await(tasks: Sequence[Future], bar: tqdm) -> None:
    for task in tasks:
        awaited(task)
        bar.update()


def _say_where(out: Path) -> None:
    figures, notebooks = (out / "figures").as_posix(), (out / "notebooks").as_posix()
    print(f"Tables and figures are in {figures}/, and the notebooks in {notebooks}/")


def _collect(out: Path) -> None:
    page = write_paper_page(out).as_posix()
    print(f"Open {page} to see them all in the paper's order, beside its printed numbers.")
