"""TPTP problems: what each construct means, included files, errors, models, and printing as SMT-LIB."""

import math
import re
from fractions import Fraction

import pytest

from tests.herbrand import run_herbrand

DEPTH = 100_000
SYMBOLS = "thf(f, type, f: $i > $i > $i). thf(p, type, p: $i > $o). thf(a, type, a: $i). thf(q, type, q: $o).\n"


def solve(folder, text, *arguments, name="a.p"):
    file = folder / name
    file.write_bytes(text.encode() if isinstance(text, str) else text)
    return run_herbrand(file, arguments)


def status(folder, text, *arguments):
    result = solve(folder, text, "--work-limit=20000000", *arguments)
    assert (result.returncode, result.stderr) == (0, "")
    return re.match(r"% SZS status (\w+) for a\n", result.stdout)[1]


THEOREMS = [
    ("fof", "((p <= q) <=> (q => p)) & ((p <~> q) <=> ~ (p <=> q)) & ((p ~| q) <=> ~ (p | q)) & ((p ~& q) | p)"),
    ("fof", "(~ a = b) <=> a != b"),
    ("fof", "(! [X] : p(X) & q) => q"),
    ("fof", "! [X] : ? [Y] : ! [X] : (p(Y) => p(X))"),
    ("fof", "(! [X, Y] : r(X, Y) => r(a, b)) & (? [X] : ! [Y] : r(X, Y) => ! [Y] : ? [X] : r(X, Y))"),
    ("fof", '"a" != "b" & "a" = "a" & 1 != 2 & 1 = +1 & \'c\' = c'),
    ("fof", "$distinct(a, b, c) => a != c"),
    ("fof", "('a|b' = and & and = 'it\\'s') => 'a|b' = 'it\\'s'"),
    ("tff", "$sum(1/2, -1/3) = 1/6 & 1.5E2 = 150.0 & 25e-2 = 0.25 & $quotient(1, 2) = 1/2 & $abs(-2) = 2"),
    ("tff", "! [X: $int] : ($greater($sum(X, 1), X) & $lesseq($difference(X, X), 0) & $is_int($to_real(X)))"),
    ("tff", "! [X: $rat] : ($is_rat(X) & ? [Y: $rat] : $less($uminus(X), Y))"),
    ("tff", "$let(f: ($int * $int) > $int, f(X, Y) := $difference(X, Y), ! [Z: $int] : f(Z, 1) = $sum(Z, -1))"),
    ("tff", "! [X: $int] : $let(c: $int, c := X, ! [Y: $int] : $ite($less(c, Y), $less(X, Y), $greatereq(X, Y)))"),
    ("tff", "$let([a: $int, b: $int], [a := 1, b := 2], $let([a: $int, b: $int], [a := b, b := a], $less(b, a)))"),
    ("tff", "! [B: $o] : (B | ~ B)"),
    ("thf", "((^ [X: $i, Y: $i] : (f @ Y @ X)) @ a @ (f @ a @ a)) = ((f @ (f @ a @ a)) @ a)"),
    ("thf", "(^ [X: $i] : ^ [Y: $i] : (f @ X @ Y)) = f"),
    ("thf", "((&) @ q @ ((~) @ q)) = ((=) @ $true @ $false)"),
    ("thf", "((^ [G: $o > $o] : (G @ q)) @ ((|) @ $true)) & ((!! @ p) => (?? @ p))"),
    ("thf", "q => (($ite(q, f @ a, ^ [X: $i] : X) @ a) = (f @ a @ a))"),
]


@pytest.mark.parametrize(("dialect", "formula"), THEOREMS)
def test_a_theorem_is_proved_also_as_smtlib(tmp_path, dialect, formula):
    text = (SYMBOLS if dialect == "thf" else "") + f"{dialect}(goal, conjecture, {formula})."
    assert status(tmp_path, text) == "Theorem"
    assert solve(tmp_path, solve(tmp_path, text, "--print=smtlib").stdout, name="a.smt2").stdout == "unsat\n"


@pytest.mark.parametrize(
    "formula",
    [
        "! [X] : ? [Y] : r(X, Y) => ? [Y] : ! [X] : r(X, Y)",
        '"a" != a',
        "'$true'",
        "$quotient_t(1, 0) = $quotient_e(1, 0)",
        "! [X: $real] : $is_rat(X)",
    ],
)
def test_what_does_not_follow_is_not_proved(tmp_path, formula):
    assert status(tmp_path, f"tff(goal, conjecture, {formula}).", "--work-limit=500000") != "Theorem"


def test_choice_and_description_come_with_their_axioms(tmp_path):
    text = SYMBOLS + "thf(goal, conjecture, (@+ [X: $i] : (p @ X)) = (@- [X: $i] : (p @ X)))."
    printed = solve(tmp_path, text, "--print=smtlib").stdout
    assert "(declare-fun $choice_0 ((-> $i Bool)) $i)" in printed
    assert "(declare-fun $description_1 ((-> $i Bool)) $i)" in printed
    assert printed.count("(assert (forall") == 2


def test_rounding_agrees_with_python(tmp_path):
    def number(value, like):
        return str(value) if isinstance(like, int) else f"{Fraction(value).numerator}/{Fraction(value).denominator}"

    facts = []
    halves = [Fraction(numerator, 2) for numerator in range(-7, 8)]
    for x in halves:
        for name, function in [("floor", math.floor), ("ceiling", math.ceil), ("truncate", int), ("round", round)]:
            facts.append(f"${name}({number(x, x)}) = {number(function(x), x)}")
    for a, b in [(a, b) for values in (range(-7, 8), halves) for a in values for b in values if b]:
        exact = Fraction(a) / b
        for name, quotient in [("e", (math.floor if b > 0 else math.ceil)(exact)), ("f", a // b), ("t", int(exact))]:
            facts.append(f"$quotient_{name}({number(a, a)}, {number(b, a)}) = {number(quotient, a)}")
            facts.append(f"$remainder_{name}({number(a, a)}, {number(b, a)}) = {number(a - b * quotient, a)}")
    assert status(tmp_path, f"tff(goal, conjecture, {' & '.join(facts)}).") == "Theorem"


def test_a_limit_has_its_status(tmp_path):
    infinite = "fof(a, axiom, ! [X, Y] : (s(X) = s(Y) => X = Y) & ! [X] : s(X) != z)."
    assert status(tmp_path, infinite, "--work-limit=100000") == "ResourceOut"
    assert status(tmp_path, infinite, "--work-limit=0", "--time-limit=0.01") == "Timeout"


def test_includes_are_found_and_selected(tmp_path, monkeypatch):
    (tmp_path / "library" / "Axioms").mkdir(parents=True)
    (tmp_path / "library" / "Axioms" / "b.ax").write_text("fof(one, axiom, p). include('c.ax').")
    (tmp_path / "library" / "Axioms" / "c.ax").write_text("fof(two, axiom, q). fof(3, axiom, r).")
    monkeypatch.setenv("TPTP", str(tmp_path / "library"))
    assert status(tmp_path, "include('Axioms/b.ax'). fof(g, conjecture, p & q & r).") == "Theorem"
    assert status(tmp_path, "include('Axioms/b.ax', [one, 3]). fof(g, conjecture, p & r).") == "Theorem"
    assert status(tmp_path, "include('Axioms/b.ax', [one, 3]). fof(g, conjecture, q).") == "CounterSatisfiable"
    assert solve(tmp_path, "include('Axioms/b.ax', [four]).").stderr.endswith("b.ax has no formula named 'four'\n")
    (tmp_path / "Axioms").mkdir()
    (tmp_path / "Axioms" / "b.ax").write_text("\n fof(one, axiom, p &).")
    assert solve(tmp_path, "include('Axioms/b.ax').").stderr.startswith("Axioms/b.ax:2:21: expected a formula")


ERRORS = [
    ("% nothing\n", "2:1: expected a formula, but the input ends"),
    ("fof(a, axiom, p & q | r).", "1:21: parentheses must say how '&' and '|' are grouped"),
    ("fof(a, axiom, p => q => r).", "1:22: parentheses must say"),
    ("% é\nfof(a, axiom, p(X)).", "2:17: the variable X is not bound"),
    ("fof(a, axiom, p(a) & p).", "1:22: 'p' takes 1 argument, not 0"),
    ("fof(a, axiom, p)", "1:17: expected '.', but the input ends"),
    ("fof(a, axoim, p).", "1:8: 'axoim' is not a role"),
    ("fof(a, axiom, 'p).", "1:15: this quote is not closed"),
    ("/* fof(a, axiom, p).", "1:1: this comment is never closed"),
    ("tff(a, axiom, p(1)).", "1:15: argument 1 of 'p' has the type $int, not $i"),
    ("tff(a, axiom, $less(1, 2.0)).", "1:15: argument 2 of '$less' has the type $real, not $int"),
    ("tff(a, axiom, 1/0 = 1/1).", "1:15: a denominator cannot be zero"),
    ("tff(a, type, a: u).", "1:17: the type u is not declared"),
    ("tff(a, type, a: $i). tff(a, type, a: $o).", "1:35: a already has the type $i"),
    ("tff(a, type, list: $tType > $tType).", "1:20: polymorphic types"),
    ("thf(a, type, id: !> [A: $tType] : (A > A)).", "1:18: polymorphic types"),
    ("thf(a, axiom, ! [A: $tType] : $true).", "1:21: polymorphic types"),
    ("thf(a, axiom, q).", "1:15: 'q' is not declared"),
    ("thf(a, type, a: " + "(" * 70 + "$i" + " > $i)" * 70 + ").", "the order of this type is above the limit of 64"),
    ("tff(a, axiom, [1, 2] = [1, 2]).", "1:15: tuples are not supported"),
    ("tff(a, logic, $modal == []).", "1:8: non-classical logics are not supported"),
    ("include('a.p').", "1:10: a.p includes itself"),
    ("include('none.ax').", "1:10: cannot find none.ax"),
]


@pytest.mark.parametrize(("text", "message"), ERRORS, ids=range(len(ERRORS)))
def test_an_error_has_a_place_and_a_cause(tmp_path, text, message):
    result = solve(tmp_path, text)
    assert (result.returncode, result.stdout) == (1, "")
    assert re.fullmatch(r"a\.p:\d+:\d+: .*\n", result.stderr)
    assert message in result.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_the_content_tells_the_language_in_any_encoding(tmp_path, encoding, line_end):
    text = "% café\nfof(a, axiom,\t'é').\nfof(b, conjecture, 'é').".replace("\n", line_end)
    assert solve(tmp_path, text.encode(encoding), name="a.txt").stdout == "% SZS status Theorem for a\n"


NESTINGS = {
    "parentheses": ("(", "p", ")"),
    "negation": ("~ ", "p", ""),
    "implication": ("(p => ", "p", ")"),
    "quantifier": ("! [X] : ", "p", ""),
    "conditional": ("$ite(p, p, ", "p", ")"),
    "let": ("$let(p: $o, p := p, ", "p", ")"),
}


@pytest.mark.parametrize("nesting", NESTINGS)
def test_deep_input_is_read(tmp_path, nesting):
    before, middle, after = NESTINGS[nesting]
    text = f"tff(a, axiom, p). tff(b, conjecture, {before * DEPTH}{middle}{after * DEPTH})."
    assert status(tmp_path, text, "--work-limit=0") == "Theorem"


SATISFIABLE = {
    "fof": 'fof(a, axiom, ! [X] : (f(X) != X & f(f(X)) = X & (e1(X) <~> e1(f(X)))) & "a" != c).',
    "tff": "tff(u, type, u: $tType). tff(g, type, g: (u * $int) > $real). tff(c, type, c: u). tff(n, type, n: $int)."
    "tff(a, axiom, $less(n, -3) & $product(3.0, g(c, n)) = 1.0 & ? [X: u] : g(X, 0) = 2.5).",
    "thf": SYMBOLS + "thf(a, axiom, (p @ a) & ~ (p @ (f @ a @ a))).",
}


@pytest.mark.parametrize("dialect", SATISFIABLE)
def test_the_printed_model_entails_the_problem(tmp_path, dialect):
    problem = SATISFIABLE[dialect]
    output = solve(tmp_path, problem, "--model").stdout
    form = "Model" if dialect == "tff" else "FiniteModel"
    assert output.startswith(f"% SZS status Satisfiable for a\n% SZS output start {form} for a\n")
    assert output.endswith(f"% SZS output end {form} for a\n")
    assert status(tmp_path, problem + output) == "Satisfiable"
    assert status(tmp_path, problem.replace("axiom", "conjecture") + output) == "Theorem"
