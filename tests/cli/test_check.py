"""`herbrand check PROBLEM MODEL`, and the verdicts on a proof."""

import re

import pytest

from tests.cli.test_arguments import run
from tests.herbrand import ROOT, run_herbrand

GROWING = "(declare-fun f (Int) Int)\n(assert (> (f 0) 0))\n(assert (forall ((x Int)) (> (f x) x)))\n(check-sat)"


def check(folder, problem, model):
    (folder / "p.smt2").write_text(problem)
    (folder / "m.smt2").write_text(model)
    result = run_herbrand(folder / "m.smt2", ["check", "p.smt2"])
    return result.stdout, result.returncode


@pytest.mark.parametrize(
    "problem",
    [
        GROWING,
        "(declare-sort U 0)(declare-const a U)(assert (exists ((x U) (y U)) (distinct a x y)))(check-sat)",
        "(declare-sort U 0)(declare-fun f (U) U)(assert (forall ((x U)) (distinct (f x) x)))(check-sat)",
        "(declare-const a Int)(assert (= (div a 0) (+ 7 (mod a 0)) 9))(assert (< a 0))(check-sat)(get-info :name)",
        "(declare-datatype L ((nil) (cons (hd Int) (tl L))))(assert (= (hd nil) 4))(check-sat)",
        "(declare-const a (Array Int Int))(assert (forall ((i Int)) (= (select a i) 5)))(check-sat)",
    ],
)
def test_a_printed_model_is_valid(tmp_path, problem):
    (tmp_path / "p.smt2").write_text(problem.removesuffix("(get-info :name)"))
    model = run_herbrand(tmp_path / "p.smt2", ["--inst=mbqi", "--model"]).stdout
    assert model.startswith("sat\n")
    assert check(tmp_path, problem, model) == ("valid\n", 0)


@pytest.mark.parametrize(
    ("body", "failure"),
    [
        ("x", "assertion 1 is false: (> (f 0) 0)"),
        ("(ite (= x 1000) x (+ x 1))", "assertion 2 is false: (forall ((x Int)) (> (f x) x))"),
    ],
)
def test_the_false_assertion_is_named(tmp_path, body, failure):
    assert check(tmp_path, GROWING, f"((define-fun f ((x Int)) Int {body}))") == (f"invalid\n{failure}\n", 1)


@pytest.mark.parametrize(("bound", "verdict"), [("(>= y c)", "valid"), ("(<= y c)", "invalid")])
def test_alternation_is_decided(tmp_path, bound, verdict):
    problem = f"(declare-const c Int)(assert (forall ((x Int)) (exists ((y Int)) (and (> y x) {bound}))))"
    assert check(tmp_path, problem, "((define-fun c () Int 3))")[0].split()[0] == verdict


def test_assumptions_count(tmp_path):
    output, _ = check(tmp_path, "(declare-const p Bool)(check-sat-assuming (p))", "((define-fun p () Bool false))")
    assert output == "invalid\nassertion 1 is false: p\n"


def test_what_cannot_be_decided_is_not_valid(tmp_path):
    output, status = check(tmp_path, "(define-fun-rec f ((x Int)) Int (+ (f x) 1))(check-sat)", "()")
    assert output.startswith("unknown\ncannot decide")
    assert status == 1


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        ("((define-fun f ((x Int)) Int (f x)))", "f is used before the model defines it"),
        ("((define-fun f () Int 1))", "the problem does not declare f with these sorts"),
        ("((define-fun f ((x Int)) Int 1) (define-fun f ((x Int)) Int 2))", "f is defined twice"),
        ("((assert false))", "a model consists of define-fun commands"),
        ("sat", "a model in parentheses"),
        ("(", "a definition"),
    ],
)
def test_a_bad_model_is_an_error(tmp_path, model, cause):
    output, status = check(tmp_path, GROWING, model)
    assert output.startswith('(error "m.smt2:1:')
    assert cause in output
    assert status == 1


def test_a_model_with_algebraic_numbers_and_open_points_reads_back(tmp_path):
    for name, problem in {
        "root": "(declare-const x Real)(assert (= (* x x x) (+ x 1)))",
        "open": "(declare-const x Float16)(assert (fp.isNaN x))(assert (= ((_ fp.to_ubv 4) RNE x) #x5))",
    }.items():
        (tmp_path / f"{name}.smt2").write_text(problem + "(check-sat)")
        (tmp_path / "model").write_text(run("--model", f"{name}.smt2", cwd=tmp_path).stdout)
        assert run("check", f"{name}.smt2", "model", cwd=tmp_path).stdout == "valid\n"


def test_a_model_may_be_indented_with_tabs(tmp_path):
    assert check(tmp_path, "(assert (= (div 1 0) 3))(check-sat)", "(\n\t;! (= (div 1 0) 3)\n)") == ("valid\n", 0)


def test_an_empty_model_is_named_as_such(tmp_path):
    message = '(error "m.smt2:1:1: unexpected end of input: expected a model in parentheses")\n'
    assert check(tmp_path, "(check-sat)", "") == (message, 1)


DOCUMENTED = "(declare-fun f (Int) Int)(assert (forall ((x Int)) (> (f x) x)))(assert (< (f 0) 0))(check-sat)"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("", "", ("valid\n", 0)),
        ("\n", "\r\n", ("valid\n", 0)),
        ("la_generic", "lia_generic", ("holey\n1 lia_generic\n", 3)),
        (
            "(1 1)",
            "(1 2)",
            ("invalid\nstep t3, line 5: la_generic: the unknowns do not cancel in the combination\n", 1),
        ),
        ("(not @all) (>", "(not @al) (>", ('(error "m.smt2:3:23: unknown symbol @al")\n', 1)),
    ],
)
def test_the_verdicts_on_the_proof_in_the_manual(tmp_path, old, new, expected):
    proof = (ROOT / "docs" / "proof-rules.md").read_text().split("```\n")[1]
    assert check(tmp_path, DOCUMENTED, proof.replace(old, new)) == expected


def test_the_manual_names_every_rule():
    sources = "".join(path.read_text() for path in (ROOT / "src" / "check" / "alethe").glob("*_rules.cpp"))
    rules = set(re.findall(r'\{"(\w+)",\s+"', sources))
    assert "resolution" in rules
    assert rules <= set(re.findall(r"`(\w+)`", (ROOT / "docs" / "proof-rules.md").read_text()))
