"""The notebooks, data and docs that come with the package, and the commands that copy them out."""

from pathlib import Path

from skillevo.files.folders import copy_unless_changed, listed
from skillevo.model.errors import InputError

PACKAGE = Path(__file__).parent.parent
# A wheel carries them inside the package. An editable install finds them in its clone.
SHIPPED = PACKAGE / "shipped" if (PACKAGE / "shipped").is_dir() else PACKAGE.parent

NOTEBOOKS = ("notebooks/*.ipynb",)
DATA = ("data/**/*", "benchmarks/results/anytime.csv", "benchmarks/results/aircraft.csv")
MANUAL = ("docs/[!.]*.md",)
RESULTS = ("figures/paper.html", "figures/figure?.png")
RELEASED = "tests/released.txt"  # The API reference describes the names in this list.


def has_notebooks() -> bool:
    """Whether the current folder is a clone, or a copy that ``skillevo notebooks`` made."""
    return Path("notebooks", "00_start_here.ipynb").is_file()


def source() -> Path:
    """The folder to take notebooks and data from: the current one, or else the installed ones."""
    return Path.cwd() if has_notebooks() else SHIPPED


def template(path: str, example: bool) -> None:
    """Write the workbook to fill in, or the filled example."""
    target = Path(path)
    if target.suffix.lower() != ".xlsx":
        raise InputError(f"{path}: the template is a workbook, so end its name in .xlsx")
    name = "kestrel.xlsx" if example else "template.xlsx"
    if not copy_unless_changed(SHIPPED / "data" / "examples" / name, target):
        raise InputError(f"{path}: already exists, and was left as it is; give another name")
    print(f"Wrote {path}. {'Try' if example else 'Fill it in, and run'} skillevo plan on it.")


def notebooks(folder: str) -> None:
    """Copy the installed notebooks and their data into a folder, and replace nothing there."""
    names = listed(SHIPPED, NOTEBOOKS + DATA)
    for name in names:
        if not copy_unless_changed(SHIPPED / name, folder / name):
            print(f"Kept your {folder / name}, which differs. Delete it to get a fresh copy.")
    print(f"Open {Path(folder, 'notebooks', '00_start_here.ipynb')} with jupyter lab.")
