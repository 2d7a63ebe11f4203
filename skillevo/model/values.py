"""Small building blocks of the library's immutable objects."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any, ClassVar, NoReturn


class FrozenDict(dict):
    """A dictionary that cannot change. Unlike ``MappingProxyType``, it pickles and hashes."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("this mapping is read-only; use dataclasses.replace on its owner")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type, tuple[dict]]:
        return FrozenDict, (dict(self),)


class Frozen:
    """Base of frozen dataclasses: their lists become tuples, and their dictionaries read-only."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, list):
                object.__setattr__(self, name, tuple(value))
            elif isinstance(value, Mapping):
                object.__setattr__(self, name, FrozenDict(value))


class Displayed:
    """Base of the objects that Jupyter shows as tables. The package sets their ``_view``."""

    _view: ClassVar[Callable[[Any], str | None]]

    def _repr_html_(self) -> str | None:
        return Displayed._view(self)


def plain(value: Any) -> Any:
    """Return ``value`` as the dictionaries, lists and numbers of JSON."""
    if hasattr(value, "__dataclass_fields__"):
        return {f.name: plain(getattr(value, f.name)) for f in fields(value) if f.compare}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value.item() if getattr(value, "ndim", None) == 0 else value
