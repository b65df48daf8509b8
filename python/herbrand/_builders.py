"""The functions that make sorts and terms, named as in z3py."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache

from herbrand import _core
from herbrand._expressions import (
    ARRAY_PARTS,
    BOOL,
    CONTEXT,
    INT,
    REAL,
    ExprRef,
    FuncDeclRef,
    Operand,
    SortRef,
    alike,
    apply,
    cast,
    plain_sort,
)

Operands = Operand | Iterable[Operand]
Pattern = ExprRef | Sequence[ExprRef]


def flattened(args: Iterable[Operands]) -> list[Operand]:
    return [each for arg in args for each in ([arg] if isinstance(arg, Operand) else arg)]


def BoolSort() -> SortRef:
    return BOOL


def IntSort() -> SortRef:
    return INT


def RealSort() -> SortRef:
    return REAL


def BitVecSort(width: int) -> SortRef:
    return plain_sort("BitVec", width)


def FPSort(exponent: int, significand: int) -> SortRef:
    """Terms of floats are made with `apply`."""
    return plain_sort("FloatingPoint", exponent, significand)


def ArraySort(index: SortRef, element: SortRef) -> SortRef:
    sort = SortRef(CONTEXT.array_sort(index.handle, element.handle))
    ARRAY_PARTS[sort] = index, element
    return sort


@cache
def DeclareSort(name: str) -> SortRef:
    """An uninterpreted sort. One name gives one sort."""
    return SortRef(CONTEXT.declare_sort(name))


@cache
def Function(name: str, *sorts: SortRef) -> FuncDeclRef:
    """The last sort is that of the result. One name with one signature gives one function."""
    *parameters, result = sorts
    handle = CONTEXT.declare_function(name, [sort.handle for sort in parameters], result.handle)
    return FuncDeclRef(handle, name, tuple(parameters))


def Const(name: str, sort: SortRef) -> ExprRef:
    return Function(name, sort)()


def Consts(names: str, sort: SortRef) -> list[ExprRef]:
    """The names are separated by spaces."""
    return [Const(name, sort) for name in names.split()]


def Bool(name: str) -> ExprRef:
    return Const(name, BOOL)


def Bools(names: str) -> list[ExprRef]:
    return Consts(names, BOOL)


def Int(name: str) -> ExprRef:
    return Const(name, INT)


def Ints(names: str) -> list[ExprRef]:
    return Consts(names, INT)


def Real(name: str) -> ExprRef:
    return Const(name, REAL)


def Reals(names: str) -> list[ExprRef]:
    return Consts(names, REAL)


def BitVec(name: str, width: int) -> ExprRef:
    return Const(name, BitVecSort(width))


def BitVecs(names: str, width: int) -> list[ExprRef]:
    return Consts(names, BitVecSort(width))


def Array(name: str, index: SortRef, element: SortRef) -> ExprRef:
    return Const(name, ArraySort(index, element))


def BoolVal(value: bool) -> ExprRef:
    return cast(bool(value))


def IntVal(value: int) -> ExprRef:
    return cast(int(value))


def RealVal(value: int | float | str | Fraction) -> ExprRef:
    return cast(Fraction(value) if isinstance(value, str) else value, REAL)


def BitVecVal(value: int, width: int) -> ExprRef:
    return cast(value, BitVecSort(width))


def And(*formulas: Operands) -> ExprRef:
    return apply("and", *flattened(formulas))


def Or(*formulas: Operands) -> ExprRef:
    return apply("or", *flattened(formulas))


def Not(formula: Operand) -> ExprRef:
    return apply("not", formula)


def Xor(a: Operand, b: Operand) -> ExprRef:
    return apply("xor", a, b)


def Implies(premise: Operand, conclusion: Operand) -> ExprRef:
    return apply("=>", premise, conclusion)


def If(condition: Operand, then: Operand, otherwise: Operand) -> ExprRef:
    return apply("ite", cast(condition), *alike((then, otherwise)))


def Distinct(*terms: Operands) -> ExprRef:
    return apply("distinct", *flattened(terms))


def Sum(*terms: Operands) -> ExprRef:
    parts = alike(flattened(terms) or [0])
    return apply("bvadd" if parts[0].size() else "+", *parts)


def ToReal(term: ExprRef) -> ExprRef:
    return apply("to_real", term)


def ToInt(term: ExprRef) -> ExprRef:
    return apply("to_int", term)


def Select(array: ExprRef, index: Operand) -> ExprRef:
    return array[index]


def Store(array: ExprRef, index: Operand, element: Operand) -> ExprRef:
    return apply("store", array, *map(cast, (index, element), array.array_parts()))


def K(index: SortRef, element: Operand) -> ExprRef:
    """The array that has this element everywhere."""
    ArraySort(index, cast(element).sort())
    return ExprRef(CONTEXT.constant_array(index.handle, cast(element).handle))


def Concat(*words: Operands) -> ExprRef:
    return apply("concat", *flattened(words))


def Extract(highest: int, lowest: int, word: ExprRef) -> ExprRef:
    return apply("extract", word, indices=(highest, lowest))


def ZeroExt(more: int, word: ExprRef) -> ExprRef:
    return apply("zero_extend", word, indices=(more,))


def SignExt(more: int, word: ExprRef) -> ExprRef:
    return apply("sign_extend", word, indices=(more,))


def ULT(a: Operand, b: Operand) -> ExprRef:
    return apply("bvult", a, b)


def ULE(a: Operand, b: Operand) -> ExprRef:
    return apply("bvule", a, b)


def UGT(a: Operand, b: Operand) -> ExprRef:
    return apply("bvugt", a, b)


def UGE(a: Operand, b: Operand) -> ExprRef:
    return apply("bvuge", a, b)


def UDiv(a: Operand, b: Operand) -> ExprRef:
    return apply("bvudiv", a, b)


def URem(a: Operand, b: Operand) -> ExprRef:
    return apply("bvurem", a, b)


def LShR(a: Operand, b: Operand) -> ExprRef:
    return apply("bvlshr", a, b)


def _handles(terms: Pattern) -> list[_core.Term]:
    return [term.handle for term in ([terms] if isinstance(terms, ExprRef) else terms)]


def ForAll(constants: Pattern, body: Operand, patterns: Sequence[Pattern] = ()) -> ExprRef:
    """Binds one constant or a list of them. A pattern is a term, or a list of terms that must all match."""
    return ExprRef(CONTEXT.forall(_handles(constants), cast(body).handle, [_handles(each) for each in patterns]))


def Exists(constants: Pattern, body: Operand, patterns: Sequence[Pattern] = ()) -> ExprRef:
    """As `ForAll`."""
    return ExprRef(CONTEXT.exists(_handles(constants), cast(body).handle, [_handles(each) for each in patterns]))


def is_true(term: ExprRef) -> bool:
    return term.sexpr() == "true"


def is_false(term: ExprRef) -> bool:
    return term.sexpr() == "false"
