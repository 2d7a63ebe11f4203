"""One look for every figure: the palette, sizes, and how users' names become labels."""

import warnings
from collections.abc import Iterable, Sequence
from functools import cache
from io import BytesIO
from typing import Any

import matplotlib.pyplot as plt
import seaborn as sns
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.text import Text

# Okabe and Ito's colour-blind-safe palette.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PINK, SKY, YELLOW = "#CC79A7", "#56B4E9", "#F0E442"
INK, GREY, PALE, BROWN = "#222222", "#8A8A8A", "#EDEDED", "#6B4A12"
PALETTE = (BLUE, ORANGE, GREEN, PINK, RED, GREY, SKY, YELLOW)
# A figure's methods take these in turn, so that they differ in greyscale too.
DASHES = ("-", (0, (4, 1.5)), (0, (1, 1)), (0, (5, 1, 1, 1)))
COLUMN_WIDTH = 3.5  # A journal's column is this many inches wide.
PRINT_DPI, PRINT_POINTS = 300, 7.5
_MOST_SCREEN_DPI = 180

_METHODS = {
    "HMOTLBO": (BLUE, "o"),
    "Full model": (BLUE, "o"),  # The full model is solved by HMOTLBO.
    "MOTLBO": (ORANGE, "s"),
    "NSGA-II": (GREEN, "^"),
    "MIC": (PINK, "v"),
    "MASG": (BROWN, "P"),
    "planner": (RED, "D"),
    "exact": (INK, "*"),
    "random search": (GREY, "X"),
}
_OTHER_MARKERS = "os^v"
_SKILL_COLOURS = (SKY, ORANGE, "#5CC9A7", PINK, YELLOW, "#BBBBBB", "#F08A4B", "#8FA8E0")
_HATCHES = ("", "//", "..", "xx", "\\\\", "oo")


class Picture(Figure):
    """A figure that pyplot does not manage. Jupyter would show a plain one as a line of text."""

    def _repr_png_(self) -> bytes:
        return as_png(self)


def as_png(figure: Figure) -> bytes:
    """A figure as a page shows it, whichever backend is in use."""
    buffer = BytesIO()
    dpi = min(figure.dpi, _MOST_SCREEN_DPI)
    figure.savefig(buffer, format="png", dpi=dpi, bbox_inches="tight", metadata={"Software": None})
    return buffer.getvalue()


def use_style() -> None:
    """Apply the notebooks' look to all later figures, by changing matplotlib's settings."""
    settings = {
        "figure.dpi": 90,
        "figure.constrained_layout.use": True,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlelocation": "left",
        "legend.frameon": False,
        "pdf.fonttype": 42,
    }
    sns.set_theme("notebook", "ticks", PALETTE, "DejaVu Sans", rc=settings)


def axes(ax: Axes | None, width: float = 8, height: float = 4.2) -> Axes:
    """The given axes, or new ones of a size in inches."""
    return ax or plt.subplots(figsize=(width, height), layout="constrained")[1]


def method_style(name: str, among: Iterable[str] = ()) -> dict[str, Any]:
    """The colour and marker of an algorithm, which are the same in every figure.

    A name that is not one of ours takes a colour that no other name ``among`` a figure's has.
    """
    # A variant such as "HMOTLBO, no roulette" looks like the algorithm before its comma.
    looks = {other: _METHODS.get(other.split(",")[0]) for other in [*map(str, among), name]}
    look = looks[name]
    if look is None:
        taken = {known[0] for known in looks.values() if known}
        free = [colour for colour in PALETTE if colour not in taken]
        unknown = [other for other, known in looks.items() if known is None]
        turn = unknown.index(name)
        look = free[turn % len(free)], _OTHER_MARKERS[turn % len(_OTHER_MARKERS)]
    colour, marker = look
    return {"color": colour, "marker": marker}


def skill_style(index: int) -> dict[str, Any]:
    """A light fill for a skill, hatched once the colours run out."""
    turn, position = divmod(index, len(_SKILL_COLOURS))
    hatch = _HATCHES[turn % len(_HATCHES)]
    return {"facecolor": _SKILL_COLOURS[position], "hatch": hatch, "edgecolor": "white"}


def legend(ax: Axes, *entries: Any, **look: Any) -> None:
    """Put a legend to the right of the axes, where it hides nothing."""
    ax.legend(*entries, loc="upper left", bbox_to_anchor=(1, 1), **look)


def skill_legend(ax: Axes, skills: Sequence[str], **look: Any) -> None:
    """A legend of the skills' fills."""
    handles = [Patch(**skill_style(index)) for index in range(len(skills))]
    legend(ax, handles, labels(skills), ncols=1 + len(skills) // 18, **look)


def literal(text: str) -> str:
    """A user's text as a label: never read as mathematics, and in a font that has its letters."""
    for character in sorted(set(text)):
        if not character.isascii():
            _provide_font(character)
    return text.replace("$", r"\$")


def labels(names: Iterable[str], longest: int = 32) -> list[str]:
    """Users' names as labels, cut to some number of characters."""
    return [literal(name if len(name) <= longest else name[: longest - 1] + "…") for name in names]


def finished(ax: Axes) -> Axes:
    """Give ticks and titles, which are made with the axes, the fonts that ``literal`` added."""
    families = plt.rcParams["font.family"]
    ax.tick_params(labelfontfamily=families)
    for text in ax.findobj(Text):
        text.set_fontfamily(families)
    return ax


def _provide_font(character: str) -> None:
    family = _family_with(character)
    if family is None:
        _hint_once()
    elif family not in ("DejaVu Sans", *plt.rcParams["font.family"]):
        plt.rcParams["font.family"] = [*plt.rcParams["font.family"], family]


@cache
def _fonts() -> list[str]:
    """Font files, with matplotlib's own first. Its own list misses recent installs."""
    return [font_manager.findfont("DejaVu Sans"), *sorted(font_manager.findSystemFonts())]


@cache
def _family_with(character: str) -> str | None:
    for path in _fonts():
        try:
            font = font_manager.get_font(path)
            if font.scalable and font.get_char_index(ord(character)):
                known = {entry.name for entry in font_manager.fontManager.ttflist}
                if font.family_name not in known:
                    font_manager.fontManager.addfont(path)
                return font.family_name
        except (OSError, RuntimeError, NotImplementedError):  # FreeType cannot use this font.
            continue
    return None


@cache
def _hint_once() -> None:
    warnings.filterwarnings("ignore", message="Glyph .* missing from")
    warnings.warn(
        "Some names have characters that no installed font can draw, so plots show them as boxes. "
        "For Chinese, install Noto Sans CJK (on Debian or Ubuntu: apt install fonts-noto-cjk).",
        stacklevel=4,
    )
