"""The kinds of random script: which sorts and operators each may use."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Theory:
    sorts: str = ""  # Besides Bool and the datatypes.
    datatypes: str = ""
    features: str = ""
    assertions: int = 12  # About as many as make half of the queries unsatisfiable.

    def has(self, feature):
        return feature in self.features.split()

    @property
    def decidable(self):
        return not any(map(self.has, ("nonlinear", "quantifiers", "hard")))

    @property
    def allows_holes(self):
        """In the proofs of the default schedule."""
        if "FloatingPoint" in self.sorts or self.has("nonlinear"):
            return True
        if "BitVec" in self.sorts:
            return self.has("quantifiers") or "Int" in self.sorts
        return self.has("quantifiers") and "Array" in self.sorts


_INTS = "(Array Int Int)"
_WORDS = "(_ BitVec 1) (_ BitVec 3) (_ BitVec 4)"
_MEMORY = "(Array (_ BitVec 3) (_ BitVec 4))"
_FLOATS = "RoundingMode (_ FloatingPoint 4 5)"

THEORIES = {
    "bool": Theory(),
    "uf": Theory("U V", features="functions"),
    "lra": Theory("Real", assertions=9),
    "lia": Theory("Int", assertions=9),
    "lia-div": Theory("Int", features="division", assertions=8),
    "lira": Theory("Int Real", features="division"),
    "idl": Theory("Int", features="differences", assertions=9),
    "rdl": Theory("Real", features="differences", assertions=11),
    "uf-idl": Theory("Int", features="differences functions", assertions=16),
    "uf-lra": Theory("Real U", features="functions", assertions=14),
    "uf-lia": Theory("Int U", features="functions division", assertions=15),
    "array": Theory("U V (Array U V)", assertions=10),
    "array-lia": Theory(f"Int {_INTS}", features="constant-arrays"),
    "array-nested": Theory(f"Int {_INTS} (Array Int {_INTS})", features="constant-arrays functions"),
    "array-bool": Theory(
        "Int (Array Bool Bool) (Array Int Bool) (Array Bool Int)", features="constant-arrays functions", assertions=15
    ),
    "array-index": Theory("U (Array U Bool) (Array (Array U Bool) U)"),
    "datatype-finite": Theory(datatypes="enum record option", features="functions", assertions=10),
    "datatype-recursive": Theory(datatypes="natural mutual", assertions=7),
    "datatype-lia": Theory("Int U", "list pair", "functions"),
    "datatype-array": Theory(f"Int {_INTS} (Array Colour Bool) (Array Int Ints)", "enum list buffer", assertions=8),
    "all": Theory(
        f"Int Real U {_INTS} (Array U Real)", "enum list pair", "functions division constant-arrays", assertions=9
    ),
    "bv": Theory(f"{_WORDS} (_ BitVec 8)", assertions=14),
    "bv-wide": Theory("(_ BitVec 32) (_ BitVec 33)", features="hard", assertions=8),
    "bv-array": Theory(f"{_WORDS} {_MEMORY}", features="functions constant-arrays", assertions=14),
    "bv-int": Theory(f"Int U {_WORDS}", "list", "functions"),
    "fp": Theory(f"{_FLOATS} (_ FloatingPoint 5 7) (_ BitVec 4)", features="functions", assertions=16),
    "fp-real": Theory(f"Real {_FLOATS}", features="hard"),
    "nia": Theory("Int", features="nonlinear division", assertions=9),
    "nra": Theory("Real", features="nonlinear"),
    "quantified-uf": Theory("U", features="quantifiers functions"),
    "quantified-uf-lia": Theory("Int U", features="quantifiers functions"),
    "quantified-lra": Theory("Real", features="quantifiers", assertions=6),
    "quantified-nra": Theory("Real", features="quantifiers nonlinear", assertions=4),
    "quantified-bv": Theory(_WORDS, features="quantifiers", assertions=8),
    "quantified-bv-array": Theory(f"{_WORDS} {_MEMORY}", features="quantifiers functions", assertions=8),
    "quantified-fp": Theory(_FLOATS, features="quantifiers", assertions=6),
    "quantified-array": Theory(f"Int {_INTS}", features="quantifiers", assertions=8),
    "quantified-datatype": Theory("Int", "enum list", "quantifiers functions"),
}
