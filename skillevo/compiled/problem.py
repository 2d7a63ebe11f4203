"""``Problem``: the compiled evaluator, for a search that is written in plain Python."""

import warnings
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from skillevo.compiled.evaluator import NO_PICKS, ORDER_PICKS, WORKER_PICKS, Keys, decode_projects
from skillevo.compiled.jit import Floats, Ints, kernel, signed
from skillevo.compiled.sharing import COPIES, Guard
from skillevo.compiled.space import Population, SearchSpace, evaluate_all
from skillevo.model.budget import EVALUATIONS, Budget
from skillevo.model.errors import InputError, InputNote
from skillevo.model.instance import Instance, require_instance
from skillevo.model.learning import eligibility
from skillevo.model.result import Result, checked_front
from skillevo.model.rules import changed
from skillevo.model.schema import require_choice, require_number
from skillevo.paper.chromosome import Chromosome, named_direction, random_members
from skillevo.paper.readable import ReadableProblem

SLOW_NOTE = (
    "This line has rules of your own, so Problem uses the readable decoder. That is some hundreds "
    "of times slower than the compiled one."
)
_KEYS_PER_CALL = 10**7  # A call takes this many, since compiled code cannot see Ctrl-C.


class BudgetSpent(InputError):
    """A search asked for an evaluation when none was left."""


@cache
def note_slow_decoder() -> None:
    """Say that a reader's own rules are slow, once in each process."""
    warnings.warn(SLOW_NOTE, InputNote, stacklevel=3)


class CompiledProblem:
    """What ``ReadableProblem`` does, by the compiled decoder. It takes checked arrays."""

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self._space = SearchSpace(instance, budget, seed=0)
        self.length = self._space.length

    @property
    def used(self) -> int:
        """The number of evaluations made."""
        return self._space.evaluations

    def evaluate(self, keys: Keys, directions: Ints) -> Floats:
        """Lateness, f1 and cost for each member, or infinity once the budget is spent."""
        members = Population(keys, directions, np.full((len(keys), 3), np.inf))
        rows = 1 + _KEYS_PER_CALL // self.length
        for first in range(0, len(keys), rows):
            evaluate_all(self._space.search, members.rows(slice(first, first + rows)), np.inf)
        return members.score

    def chromosome(self, keys: Keys, direction: Ints) -> Chromosome:
        """One member's row of keys, cut into blocks."""
        return self._space.chromosome(keys, direction)

    def choices(
        self, keys: Keys, direction: Ints, project: int, kind: str
    ) -> list[tuple[int, float, float]]:
        """The index and the range of each key of a project, from 1, that could pick otherwise."""
        decoder, checkpoints = self._space.search.decoder, self._space.search.checkpoints
        noting = ORDER_PICKS if kind == "activity" else WORKER_PICKS
        state, score = (decoder, checkpoints, keys, direction), np.zeros(3)
        decode_projects(*state, 0, project - 1, np.inf, NO_PICKS, score)
        decode_projects(*state, project - 1, project, np.inf, noting, score)
        noted = slice(1, 1 + decoder.noted[0])
        lows, highs = decoder.noted_span[noted].T.tolist()
        return list(zip(decoder.noted[noted].tolist(), lows, highs, strict=True))

    def result(self) -> Result:
        """The front of all the on-time members that have been evaluated."""
        return self._space.result()


class Problem:
    """An instance as a function from chromosomes to scores, with a budget and a memory of the best.

    A member of a population is a row of ``length`` keys from 0 to 1, which is Figure 1's blocks
    laid end to end, and a row that gives each worker's direction: 0, or a target counting from 1.
    Keys are rounded down to 32 bits.

    A line with ``Rules`` of your own is scored by the readable decoder, which is some hundreds of
    times slower. Threads may share a problem, and take turns. A copy in another process has its own
    budget and its own memory of the best. To use several cores, let ``compare`` run whole searches.

    Parameters
    ----------
    instance, evaluations
        The line, and how many members may be scored.

    Attributes
    ----------
    length, budget
        The number of keys in a row, and of evaluations allowed.
    eligible
        Whether each worker (column) may train for each target (row).

    Raises
    ------
    InputError
        If the budget is not a whole number from 1.

    Examples
    --------
    >>> import skillevo
    >>> problem = Problem(skillevo.example_instance(), evaluations=100)
    >>> problem.evaluate(*problem.random(30, rng=1)).shape, problem.remaining
    ((30, 3), 70)
    """

    def __init__(self, instance: Instance, evaluations: int = EVALUATIONS) -> None:
        require_instance(instance)
        self.instance = instance
        self.budget: int = require_number(evaluations, "evaluations", 1, 10**15)
        self._decoder: CompiledProblem | ReadableProblem
        if changed(instance.rules):
            note_slow_decoder()
            self._decoder = ReadableProblem(instance, Budget(self.budget))
        else:
            self._decoder = CompiledProblem(instance, Budget(self.budget))
        self._guard = Guard()
        self.length: int = self._decoder.length
        self.eligible = eligibility(instance)
        self.eligible.flags.writeable = False
        anybody = np.ones(len(instance.workers))  # Row 0 is for no target.
        self._may_have = np.ascontiguousarray(np.vstack([anybody, self.eligible]), np.uint32)

    def __repr__(self) -> str:
        return (
            f"<Problem {self.instance.name!r}: {self.length:,} keys, "
            f"{self.used:,} of {self.budget:,} evaluations used>"
        )

    @property
    def used(self) -> int:
        """The number of evaluations made."""
        return self._decoder.used

    @property
    def remaining(self) -> int:
        """The number of evaluations left."""
        return self.budget - self.used

    def random(self, count: int, rng: int | np.random.Generator) -> tuple[Keys, Ints]:
        """Draw members at random. It costs no budget.

        Parameters
        ----------
        count, rng
            How many, and a NumPy generator or a seed for one.

        Returns
        -------
        tuple of ndarray
            Uniform keys and valid directions, with one row for each member.

        Raises
        ------
        InputError
            If the count or the seed is not a whole number from 0.
        """
        count = require_number(count, "count", 0, 10**9)
        if not isinstance(rng, np.random.Generator):
            rng = np.random.default_rng(require_number(rng, "rng, if not a Generator,", 0, 2**64))
        return random_members(count, self.length, self.eligible, rng)

    def evaluate(self, keys: ArrayLike, directions: ArrayLike) -> Floats:
        """Score each member, for one evaluation each.

        Parameters
        ----------
        keys, directions
            One row of each for every member.

        Returns
        -------
        ndarray
            A row of lateness, f1 and cost for each member. Lateness is the time by which projects
            miss their deadlines, in all, and only a member with none is a solution. If the budget
            runs out in the middle of a batch, the remaining rows score infinity.

        Raises
        ------
        InputError
            If a row is invalid, or no evaluation is left. A refused batch costs nothing.
        """
        members = self._members(keys, directions, single=False)
        with self._guard:
            if not self.remaining:
                raise BudgetSpent(
                    f"all {self.budget:,} evaluations are used; stop when problem.remaining is 0"
                )
            return self._decoder.evaluate(*members)

    def chromosome(self, keys: ArrayLike, direction: ArrayLike) -> Chromosome:
        """One member, in the form that ``decode`` and ``trace`` take.

        Parameters
        ----------
        keys, direction
            The member's two rows.

        Returns
        -------
        Chromosome

        Raises
        ------
        InputError
            If either row is invalid.
        """
        rows, directions = self._members(keys, direction, single=True)
        return self._decoder.chromosome(rows[0], directions[0])

    def choices(
        self, keys: ArrayLike, direction: ArrayLike, project: int, kind: str
    ) -> list[tuple[int, float, float]]:
        """The picks of one member's project that could have fallen otherwise. It costs no budget.

        Parameters
        ----------
        keys, direction
            The member's two rows.
        project, kind
            The project, counting from 1, and "activity" or "worker".

        Returns
        -------
        list of tuple
            The index of each pick's key, and the ends of the range of keys that make the same pick.

        Raises
        ------
        InputError
            If a row, the project or the kind is invalid.
        """
        rows, directions = self._members(keys, direction, single=True)
        project = require_number(project, "project", 1, len(self.instance.projects))
        require_choice(kind, "kind", "activity", "worker")
        with self._guard:
            return self._decoder.choices(rows[0], directions[0], project, kind)

    def result(self) -> Result:
        """The best of all that has been evaluated.

        Returns
        -------
        Result
            The checked front of the on-time members.
        """
        with self._guard:
            found = self._decoder.result()
        if not found.evaluations:
            found = replace(found, reason=f"{found.reason}. {COPIES}")
        return checked_front(self.instance, found, "your search")

    def _members(self, keys: ArrayLike, directions: ArrayLike, single: bool) -> tuple[Keys, Ints]:
        """Copy a user's arrays into the evaluator's types, or say what is wrong with them."""
        name = "direction" if single else "directions"
        given = _rows(keys, "keys", self.length, single)
        numbers = _rows(directions, name, len(self.instance.workers), single)
        if len(given) != len(numbers):
            raise InputError(
                f"keys has {len(given)} rows and directions has {len(numbers)}; each member needs "
                "one of both"
            )
        rounded, whole = np.empty(given.shape, np.float32), np.empty(numbers.shape, np.int64)
        if not _copy_keys(rounded, given):
            row, column = np.argwhere(~((given >= 0) & (given <= 1)))[0]
            index = column if single else f"{row}, {column}"
            raise InputError(f"keys[{index}] {_why_no_key(float(given[row, column]))}")
        seen = np.empty(len(self._may_have), np.int64)
        row = _copy_directions(whole, numbers.astype(float), self._may_have, seen)
        if row >= 0:
            cause = _why_invalid(self.instance, numbers[row].tolist())
            raise InputError(f"{name}: {cause}" if single else f"{name}[{row}]: {cause}")
        return rounded, whole


def _why_no_key(value: float) -> str:
    if np.isnan(value):
        return (
            "is nan, which is not a number, so clipping will not mend it; look in your search for "
            "a step such as 0 / 0, or replace such keys, as in np.nan_to_num(keys, nan=0.5)"
        )
    return f"is {value}, and must be from 0 to 1; clip the keys, as in np.clip(keys, 0, 1)"


def _rows(value: ArrayLike, name: str, width: int, single: bool) -> NDArray[Any]:
    """Rows of floating-point numbers, in one of the two types that the kernels are compiled for."""
    wanted = f"({width},), for one member" if single else f"(members, {width})"
    try:
        array = np.asarray(value)
    except ValueError:
        raise InputError(f"{name} must have the shape {wanted}, but its rows differ") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must hold real numbers only, in the shape {wanted}")
    if array.ndim != (1 if single else 2) or array.shape[-1] != width:
        hint = f"; for one member, pass [{name}]" if array.shape == (width,) else ""
        raise InputError(f"{name} must have the shape {wanted}, not {array.shape}{hint}")
    kind = np.float32 if array.dtype == np.float32 else np.float64
    return np.require(array.reshape(-1, width), kind, ["C", "A", "W"])


def _why_invalid(instance: Instance, direction: list[float]) -> str:
    if fractions := [number for number in direction if not number.is_integer()]:
        return f"expected whole numbers, not {fractions[0]}"
    try:
        named_direction(instance, [int(number) for number in direction])
    except InputError as error:
        return "; ".join(fault.message for fault in error.problems[:3])
    raise AssertionError("the compiled test and the readable one disagree")


@kernel
def _copy_keys(copies: Keys, keys: NDArray[Any]) -> bool:
    """Whether all keys lie from 0 to 1.

    Rounding to the nearest would lift 0.6 above three fifths, and so change its pick among five.
    """
    bits, inside = copies.view(np.int32), True
    for row in range(len(keys)):
        for i in range(keys.shape[1]):
            key = keys[row, i]
            inside &= (key >= 0) & (key <= 1)
            copies[row, i] = key
            bits[row, i] -= np.float32(key) > key  # One less in the bits is the next float down.
    return inside


@kernel
def _copy_directions(copies: Ints, directions: Floats, eligible: NDArray[Any], seen: Ints) -> int:
    """The first row that breaks Eqs. 17-18, or -1. Row 0 of ``eligible`` is for no target."""
    for row in range(len(directions)):
        seen[:] = 0
        for worker in range(directions.shape[1]):
            number = directions[row, worker]
            if not (0 <= number < len(seen) and number == signed(number)):
                return row
            copies[row, worker] = target = signed(number)
            seen[target] += 1
            if not eligible[target, worker]:
                return row
        for target in range(1, len(seen)):
            if seen[target] != 1:
                return row
    return -1
