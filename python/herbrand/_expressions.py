"""Sorts, expressions and functions, with Python's operators."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from herbrand import _core

CONTEXT = _core.Context()


@dataclass(frozen=True, repr=False)
class SortRef:
    """A sort. That of an array knows its parts."""

    handle: _core.Sort

    def __repr__(self) -> str:
        return str(self.handle)

    def size(self) -> int:
        """The width of a bit-vector sort, and 0 for any other."""
        found = re.fullmatch(r"\(_ BitVec (\d+)\)", str(self))
        return int(found[1]) if found else 0


def plain_sort(name: str, *indices: int) -> SortRef:
    return SortRef(CONTEXT.sort(name, indices))


BOOL, INT, REAL = map(plain_sort, ("Bool", "Int", "Real"))
ARRAY_PARTS: dict[SortRef, tuple[SortRef, SortRef]] = {}


class ExprRef:
    """A term. On bit-vectors, `/`, `%`, `>>` and the comparisons are signed, as in z3py."""

    def __init__(self, handle: _core.Term) -> None:
        self.handle = handle

    def sort(self) -> SortRef:
        return SortRef(self.handle.sort())

    def size(self) -> int:
        """The width of a bit-vector."""
        return self.sort().size()

    def eq(self, other: ExprRef) -> bool:
        """Whether the two are the same term."""
        return self.handle == other.handle

    def sexpr(self) -> str:
        """In SMT-LIB."""
        return str(self.handle)

    def as_fraction(self) -> Fraction:
        """Of a rational value, or a bit-vector value read as unsigned."""
        text = self.sexpr()
        if text.startswith(("#b", "#x")):
            return Fraction(int(f"0{text[1:]}", 0))
        found = re.fullmatch(r"(\(- )?(?:\(/ )?([\d.]+)(?: ([\d.]+))?\)*", text)
        if not found:
            raise _core.Error(f"not a rational value: {text}")
        return Fraction(found[2]) / Fraction(found[3] or 1) * (-1 if found[1] else 1)

    def as_long(self) -> int:
        """Of an integer value, or a bit-vector value read as unsigned."""
        number = self.as_fraction()
        if number.denominator != 1:
            raise _core.Error(f"not an integer: {self}")
        return number.numerator

    def as_signed_long(self) -> int:
        """Of a bit-vector value."""
        number = self.as_long()
        return number - (1 << self.size()) if number >> (self.size() - 1) else number

    def __repr__(self) -> str:
        try:
            return str(self.as_fraction())
        except _core.Error:
            return {"true": "True", "false": "False"}.get(self.sexpr(), self.sexpr())

    def __hash__(self) -> int:
        return hash(self.handle)

    def __bool__(self) -> bool:
        if self.sexpr() not in ("true", "false"):
            raise _core.Error("a formula has no truth value in Python: use And, Or, Not or If")
        return self.sexpr() == "true"

    def _pick(self, for_numbers: str, for_words: str) -> str:
        return for_words if self.size() else for_numbers

    def _divides(self) -> str:
        return self._pick("div" if self.sort() == INT else "/", "bvsdiv")

    def __eq__(self, other: Operand) -> ExprRef:  # type: ignore[override]
        return _Comparison("=", self, other)

    def __ne__(self, other: Operand) -> ExprRef:  # type: ignore[override]
        return _Comparison("distinct", self, other)

    def __getitem__(self, index: Operand) -> ExprRef:
        return apply("select", self, cast(index, self.array_parts()[0]))

    def array_parts(self) -> tuple[SortRef, SortRef]:
        """The sorts of the indices and the elements of an array."""
        if self.sort() not in ARRAY_PARTS:
            raise _core.Error(f"not an array: {self}")
        return ARRAY_PARTS[self.sort()]

    def __neg__(self) -> ExprRef:
        return apply(self._pick("-", "bvneg"), self)

    def __invert__(self) -> ExprRef:
        return apply(self._pick("not", "bvnot"), self)

    def __pow__(self, exponent: int) -> ExprRef:
        return apply("^", self, exponent)

    def __add__(self, other: Operand) -> ExprRef:
        return apply(self._pick("+", "bvadd"), self, other)

    def __radd__(self, other: Operand) -> ExprRef:
        return apply(self._pick("+", "bvadd"), other, self)

    def __sub__(self, other: Operand) -> ExprRef:
        return apply(self._pick("-", "bvsub"), self, other)

    def __rsub__(self, other: Operand) -> ExprRef:
        return apply(self._pick("-", "bvsub"), other, self)

    def __mul__(self, other: Operand) -> ExprRef:
        return apply(self._pick("*", "bvmul"), self, other)

    def __rmul__(self, other: Operand) -> ExprRef:
        return apply(self._pick("*", "bvmul"), other, self)

    def __truediv__(self, other: Operand) -> ExprRef:
        return apply(self._divides(), self, other)

    def __rtruediv__(self, other: Operand) -> ExprRef:
        return apply(self._divides(), other, self)

    def __mod__(self, other: Operand) -> ExprRef:
        return apply(self._pick("mod", "bvsmod"), self, other)

    def __rmod__(self, other: Operand) -> ExprRef:
        return apply(self._pick("mod", "bvsmod"), other, self)

    def __and__(self, other: Operand) -> ExprRef:
        return apply(self._pick("and", "bvand"), self, other)

    def __rand__(self, other: Operand) -> ExprRef:
        return apply(self._pick("and", "bvand"), other, self)

    def __or__(self, other: Operand) -> ExprRef:
        return apply(self._pick("or", "bvor"), self, other)

    def __ror__(self, other: Operand) -> ExprRef:
        return apply(self._pick("or", "bvor"), other, self)

    def __xor__(self, other: Operand) -> ExprRef:
        return apply(self._pick("xor", "bvxor"), self, other)

    def __rxor__(self, other: Operand) -> ExprRef:
        return apply(self._pick("xor", "bvxor"), other, self)

    def __lshift__(self, other: Operand) -> ExprRef:
        return apply("bvshl", self, other)

    def __rlshift__(self, other: Operand) -> ExprRef:
        return apply("bvshl", other, self)

    def __rshift__(self, other: Operand) -> ExprRef:
        return apply("bvashr", self, other)

    def __rrshift__(self, other: Operand) -> ExprRef:
        return apply("bvashr", other, self)

    def __lt__(self, other: Operand) -> ExprRef:
        return apply(self._pick("<", "bvslt"), self, other)

    def __le__(self, other: Operand) -> ExprRef:
        return apply(self._pick("<=", "bvsle"), self, other)

    def __gt__(self, other: Operand) -> ExprRef:
        return apply(self._pick(">", "bvsgt"), self, other)

    def __ge__(self, other: Operand) -> ExprRef:
        return apply(self._pick(">=", "bvsge"), self, other)


Operand: TypeAlias = ExprRef | bool | int | float | Fraction


class _Comparison(ExprRef):
    """Python asks for its truth when it looks a term up in a list or a dictionary: then it compares the terms."""

    def __init__(self, name: str, left: ExprRef, right: Operand) -> None:
        sides = alike((left, right))
        super().__init__(apply(name, *sides).handle)
        self._holds = sides[0].eq(sides[1]) == (name == "=")

    def __bool__(self) -> bool:
        return self._holds


def cast(operand: Operand, sort: SortRef = INT) -> ExprRef:
    """A Python value as a term, of this sort if it can be."""
    if isinstance(operand, ExprRef):
        return operand
    if isinstance(operand, bool):
        return ExprRef(CONTEXT.apply("true" if operand else "false", [], []))
    number = Fraction(Decimal(repr(operand))) if isinstance(operand, float) else Fraction(operand)
    if sort == INT and not isinstance(operand, int):
        sort = REAL
    return ExprRef(CONTEXT.value(str(number), sort.handle))


def alike(operands: Sequence[Operand]) -> list[ExprRef]:
    """Python values take the sort of the first term among the operands."""
    sort = next((operand.sort() for operand in operands if isinstance(operand, ExprRef)), INT)
    return [cast(operand, sort) for operand in operands]


def apply(name: str, *operands: Operand, indices: Sequence[int] = ()) -> ExprRef:
    """Any operator of SMT-LIB, such as `apply("fp.add", apply("RNE"), x, y)`."""
    return ExprRef(CONTEXT.apply(name, [term.handle for term in alike(operands)], indices))


@dataclass(frozen=True, repr=False)
class FuncDeclRef:
    """An uninterpreted function."""

    handle: _core.Function
    label: str
    parameters: tuple[SortRef, ...]

    def name(self) -> str:
        return self.label

    def __repr__(self) -> str:
        return self.label

    def __call__(self, *args: Operand) -> ExprRef:
        if len(args) != len(self.parameters):
            raise _core.Error(f"{self} takes {len(self.parameters)} arguments, not {len(args)}")
        return ExprRef(self.handle([cast(arg, sort).handle for arg, sort in zip(args, self.parameters, strict=True)]))
