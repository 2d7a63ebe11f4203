"""How advice spells an option, which depends on the way in that the user took."""

from contextvars import ContextVar

# The command sets this to "make" or "command". A program or a notebook leaves it as it is.
WAY_IN = ContextVar("way in", default="python")


def spelt(name: str, value: object = None) -> str:
    """An option as the user would type it: PICK=2 for make, --pick 2, or pick=2 in Python."""
    if WAY_IN.get() == "command":
        return f"--{name}" if value is None else f"--{name} {value}"
    if WAY_IN.get() == "make":
        return name.upper() if value is None else f"{name.upper()}={value}"
    return name if value is None else f"{name}={value!r}"
