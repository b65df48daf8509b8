"""The datatypes that random scripts draw on."""

from tests.random.sexpr import parse, replace

# Each entry is a declaration and the sorts that scripts use of it. A parametric datatype has one instance, because
# Z3 finds the testers of two instances ambiguous.
_FAMILIES = {
    "enum": ("(declare-datatype Colour ((red) (green) (blue)))", "Colour"),
    "record": ("(declare-datatype Light ((light (colour Colour) (lit Bool))))", "Light"),
    "natural": ("(declare-datatype Nat ((zero) (succ (pred Nat))))", "Nat"),
    "list": ("(declare-datatype Ints ((no-ints) (link (first Int) (rest Ints))))", "Ints"),
    "mutual": (
        """(declare-datatypes ((Tree 0) (Forest 0))
             (((leaf (label Bool)) (node (children Forest))) ((bare) (grow (oldest Tree) (younger Forest)))))""",
        "Tree Forest",
    ),
    "option": (
        "(declare-datatypes ((Option 1)) ((par (T) ((none) (some (content T))))))",
        "(Option Colour)",
    ),
    "pair": (
        "(declare-datatypes ((Pair 2)) ((par (A B) ((pair (left A) (right B))))))",
        "(Pair U Int)",
    ),
    "buffer": ("(declare-datatype Buffer ((closed) (open (cells (Array Int Int)) (size Int))))", "Buffer"),
}


def declaration(family):
    return parse(_FAMILIES[family][0])[0]


def constructors(family):
    """For each sort of the family, its constructors as (name, (selector, sort)...)."""
    command = declaration(family)
    bodies = [command[2]] if command[0] == "declare-datatype" else command[2]
    return {
        sort: replace(body[2], dict(zip(body[1], sort[1:], strict=True))) if body[0] == "par" else body
        for sort, body in zip(parse(_FAMILIES[family][1]), bodies, strict=True)
    }
