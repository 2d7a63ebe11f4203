"""What the compiled kernels share: the decorator, bit tricks, and a random number generator."""

import math
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba import types
from numba.core.caching import FunctionCache, IndexDataCacheFile, NullCache
from numba.extending import intrinsic
from numpy.typing import NDArray

from skillevo.compiled.sources import source_digest

Ints = NDArray[np.int64]
Indices = NDArray[np.uint32]  # unsigned, so numba leaves out its test for negative indices
Bits = NDArray[np.uint64]
Floats = NDArray[np.float64]

_F = TypeVar("_F", bound=Callable[..., Any])
_jit: Any = partial(numba.njit, _nrt=False, error_model="numpy", no_cfunc_wrapper=True)
ONE = np.uint64(1)


@cache
def _warn_of_no_cache() -> None:
    warnings.warn(
        "skillevo cannot store its compiled code, so each new process compiles it again. "
        "Set NUMBA_CACHE_DIR to a folder that you can write to.",
        stacklevel=1,
    )


class _NoCache(NullCache):
    def save_overload(self, *arguments: Any) -> None:
        _warn_of_no_cache()


class _Cache(FunctionCache):
    """Numba's cache, with two changes for which numba has no public setting.

    Numba files code by its line number and the bytes of its own file, and we by its name alone.
    A full disk or another user's files only cost a compilation, where numba would raise an error.
    """

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        name = f"{function.__module__}.{function.__qualname__}.{sys.implementation.cache_tag}"
        self._cache_file = IndexDataCacheFile(self.cache_path, name, source_stamp=None)

    def load_overload(self, *arguments: Any) -> Any:
        with suppress(OSError):
            return super().load_overload(*arguments)

    def save_overload(self, *arguments: Any) -> None:
        try:
            super().save_overload(*arguments)
        except OSError:
            _warn_of_no_cache()


def kernel(function: _F) -> _F:
    """Compile a function that allocates nothing, and so needs no reference counting.

    Its name gets a digest of all the code that its file imports, so the cache notices any edit.
    """
    function.__qualname__ += "_" + source_digest(Path(function.__code__.co_filename))[:8]
    compiled = _jit(function, nogil=True)
    try:
        compiled._cache = _Cache(function)
    except RuntimeError:  # None of the folders that numba tries can be written to.
        compiled._cache = _NoCache()
    return compiled


def helper(function: _F) -> _F:
    """Compile a function that only kernels call. Leaving out its Python entry saves much time."""
    return _jit(no_cpython_wrapper=True)(function)


def inlined(function: _F) -> _F:
    """Compile a helper into each of its callers."""
    return _jit(no_cpython_wrapper=True, forceinline=True)(function)


def expanded(function: _F) -> _F:
    """Paste a small function into its callers before they are compiled.

    For the layers above the decoder: compiled one by one, each would compile the decoder again.
    """
    return _jit(inline="always")(function)


def precompile(function: Any, *args: Any) -> None:
    """Compile or load a kernel for these arguments without running it."""
    if hasattr(function, "compile"):  # It has none under NUMBA_DISABLE_JIT.
        function.compile(tuple(numba.typeof(arg) for arg in args))


@intrinsic
def _count_ones(_: Any, word: Any) -> Any:
    return types.int64(types.uint64), lambda context, builder, _, args: builder.ctpop(args[0])


@intrinsic
def _trailing_zeros(_: Any, word: Any) -> Any:
    def build(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(types.boolean, False))

    return types.uint64(types.uint64), build


@intrinsic
def _drop_lowest(_: Any, word: Any, count: Any) -> Any:
    """Clear the lowest ``count`` set bits: one instruction on x86 with BMI2, else a loop.

    With the loop, a 20 x 20 line took 28% more processor time for random members and 19% more for
    NSGA-II, on an AMD EPYC. HMOTLBO, whose keys drift to 0, took 9% less.
    """

    def portable(word: Any, count: Any) -> Any:
        for _ in range(count):
            word &= word - ONE
        return word

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        if "+bmi2" not in context.codegen().magic_tuple()[2]:
            return context.compile_internal(builder, portable, signature, args)
        shape = builder.module.declare_intrinsic("llvm.ctpop", [args[0].type]).function_type
        shape = type(shape)(args[0].type, [args[0].type] * 2)
        deposit = builder.module.declare_intrinsic("llvm.x86.bmi.pdep.64", fnty=shape)
        return builder.call(deposit, [builder.shl(args[0].type(-1), args[1]), args[0]])

    return types.uint64(types.uint64, types.int64), build


# Intrinsics look like three-argument functions to a type checker.
count_ones: Any = _count_ones
trailing_zeros: Any = _trailing_zeros
drop_lowest: Any = _drop_lowest
at: Any = np.uint64  # at(i) marks an index as not negative
signed: Any = np.int64  # signed(0) also keeps numba from compiling a callee for each constant.


def new_rng(rng: np.random.Generator) -> Bits:
    """The state of a compiled generator (SplitMix64), seeded from a NumPy one."""
    return rng.integers(2**64, size=1, dtype=np.uint64)


@inlined
def random_bits(state: Bits) -> Any:
    """The next 64 random bits."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    z = state[0]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@inlined
def uniform(state: Bits) -> float:
    """A number in [0, 1)."""
    return float(np.int64(random_bits(state) >> np.uint64(11))) * 2.0**-53


@inlined
def below(state: Bits, count: Any) -> Any:
    """A whole number from 0 to ``count - 1``."""
    return np.int64(((random_bits(state) >> np.uint64(32)) * np.uint64(count)) >> np.uint64(32))


@inlined
def between(state: Bits, ends: tuple[float, float]) -> float:
    """A number between two positive ones, evenly on a logarithmic scale."""
    return ends[0] * math.exp(math.log(ends[1] / ends[0]) * uniform(state))


@inlined
def noise(salt: Any, index: Any) -> Any:
    """A number in [0, 1) hashed from a salt and an index, so that loops over genes vectorise."""
    x = np.uint32(np.uint32(salt) + np.uint32(index))
    x = np.uint32(np.uint32(x ^ (x >> np.uint32(16))) * np.uint32(0x7FEB352D))
    x = np.uint32(np.uint32(x ^ (x >> np.uint32(15))) * np.uint32(0x846CA68B))
    return np.float32(np.int32(x >> np.uint32(8))) * np.float32(2.0**-24)


@inlined
def copy(target: Any, source: Any) -> None:
    """``target[:] = source`` for 1-D arrays, without the temporary that numba would allocate."""
    for i in range(len(source)):
        target[i] = source[i]
