"""Each pass of preprocessing and each strategy, on a problem that needs it: the proof is valid and shows the step."""

import itertools
import re

import pytest

from tests.cli.test_proofs import check, solve

PRELUDE = """(declare-sort U 0)(declare-const a U)(declare-const b U)(declare-const c U)(declare-const t Bool)
(declare-fun f (U) U)(declare-fun g (U U) U)(declare-fun p (U) Bool)(declare-fun q (U) Bool)(declare-fun r (U U) Bool)
(declare-const m Int)(declare-const n Int)(declare-fun h (Int) Int)(declare-const u Real)(declare-const v Real)
(declare-const A (Array Int Int))(declare-const w (_ BitVec 8))(declare-fun k ((_ BitVec 8)) (_ BitVec 8))
(declare-datatype L ((nil) (cons (head U) (tail L))))(declare-const l L)
"""
TRIGGER = "--inst=trigger"
NONE = "--inst=none"

# By name: options, the rules or texts that the proof must have, and the assertions.
CASES = {
    "unused variable": ([TRIGGER], ["qnt_rm_unused"], ["(forall ((x U) (y U)) (p y))", "(not (p a))"]),
    "nested universals": ([TRIGGER], ["qnt_join"], ["(forall ((x U)) (forall ((y U)) (r x y)))", "(not (r a b))"]),
    "existential": (
        [TRIGGER],
        ["connective_def", "sko_forall"],
        ["(exists ((x U)) (p x))", "(forall ((x U)) (not (p x)))"],
    ),
    "skolem function": (
        [TRIGGER],
        ["sko_forall", "((@v1_0 U)) U (choice"],
        [
            "(forall ((x U)) (=> (p x) (exists ((y U)) (and (r x y) (q y)))))",
            "(p a)",
            "(forall ((x U) (y U)) (not (r x y)))",
        ],
    ),
    "congruent witnesses": (
        [TRIGGER],
        ["subproof", "reordering"],
        [
            "(forall ((x U)) (exists ((y U)) (and (r x y) (=> (= x a) (q y)))))",
            "(forall ((y U)) (not (q (f y))))",
            "(forall ((y U)) (= (q y) (q (f y))))",
        ],
    ),
    "quantifier in an equivalence": (
        [TRIGGER],
        ["sko_forall"],
        [
            "(forall ((x U)) (! (= (p x) (forall ((y U)) (r x y))) :pattern ((p x))))",
            "(not (p a))",
            "(forall ((x U) (y U)) (r x y))",
        ],
    ),
    "conjunction": ([TRIGGER], ["miniscope_distribute"], ["(forall ((x U)) (and (p x) (q (f x))))", "(not (q (f a)))"]),
    "independent disjuncts": (
        [TRIGGER, "--split-disjuncts"],
        ["miniscope_split"],
        ["(forall ((x U) (y U)) (or (p x) t (q y)))", "(not (p a))", "(not (q b))", "(=> t (p a))"],
    ),
    "pulled universal": (
        [TRIGGER],
        ["miniscope_split", "qnt_join"],
        ["(forall ((x U)) (or (p x) (forall ((y U)) (r x y))))", "(not (p a))", "(not (r a b))"],
    ),
    "clauses": (
        [TRIGGER, "--clausify=8"],
        ["miniscope_distribute"],
        ["(forall ((x U)) (= (p (f x)) (q (f x))))", "(p (f a))", "(not (q (f a)))"],
    ),
    "fixed variable": (
        [TRIGGER],
        ["subproof", "qnt_join"],
        [
            "(forall ((x U) (y U) (z U)) (=> (= y (f x)) (or (r y z) (forall ((s U)) (r s y)))))",
            "(not (r (f a) b))",
            "(not (r c (f a)))",
        ],
    ),
    "solved sum": ([TRIGGER], ["subproof"], ["(forall ((x Int)) (=> (= (+ x 1) m) (> (h x) 0)))", "(< (h (- m 1)) 0)"]),
    "solved bits": (
        [NONE],
        ["bitblast"],
        ["(forall ((x (_ BitVec 8))) (=> (= (bvadd x #x01) w) (= (k x) w)))", "(distinct (k (bvsub w #x01)) w)"],
    ),
    "boolean variable": (
        [TRIGGER],
        ["miniscope_distribute"],
        ["(forall ((x U) (s Bool)) (p (ite s (f x) (g x x))))", "(not (p (g a a)))"],
    ),
    "constructor": (
        [NONE],
        ["dt_"],
        ["(forall ((x U) (y L)) (=> (= l (cons x y)) (p x)))", "((_ is cons) l)", "(not (p (head l)))"],
    ),
    "integer bounds": ([NONE], ["forall_inst"], ["(forall ((x Int)) (or (< x m) (> (* 2 x) n)))", "(< (* 2 m) n)"]),
    "real bounds": ([NONE], ["forall_inst"], ["(forall ((x Real)) (or (<= x u) (>= x v)))", "(< u v)"]),
    "one-sided bounds": (
        [NONE],
        ["forall_inst"],
        ["(forall ((x Int)) (or (< x m) (= x n) (< (* 3 x) n) t))", "(not t)"],
    ),
    "macro": (
        ["--inst=enum"],
        ["forall_inst"],
        ["(forall ((x U) (y U)) (= (r y x) (exists ((z U)) (= (g z x) y))))", "(not (r (g a b) b))"],
    ),
    "solved constants": ([NONE], ["cong"], ["(= m (+ n 1))", "(= n (h 0))", "(> (h m) (h (+ (h 0) 1)))"]),
    "common equalities": (
        [NONE],
        ["eq_transitive"],
        ["(or (and (= a b) (= b c)) (and (= a (f b)) (= (f b) c)))", "(distinct a c)"],
    ),
    "injectivity": (
        [TRIGGER],
        ["((@v1_0 U)) U (choice"],
        [
            "(forall ((x U) (y U) (z U) (s U)) (=> (= (g x y) (g z s)) (= x z)))",
            "(= (g a c) (g b b))",
            "(distinct a b)",
        ],
    ),
    "unification": (
        [NONE, "--sub=normal"],
        ["sko_forall", "forall_inst"],
        [
            "(forall ((x U)) (=> (p x) (p (g x c))))",
            "(forall ((y U)) (=> (forall ((z U)) (=> (p z) (p (g z y)))) (not (p y))))",
            "(p c)",
        ],
    ),
    "eager unification": (
        [NONE, "--sub=eager", "--macros=false"],
        ["forall_inst"],
        ["(forall ((x U)) (r x (f c)))", "(forall ((x U) (y U)) (=> (r x (f y)) (p y)))", "(not (p c))"],
    ),
    "extensionality": (
        [NONE],
        ["arrays_ext"],
        ["(distinct A (store (store A m 1) n (select A n)))", "(= (select A m) 1)"],
    ),
    "congruent words": (
        ["--inst=none"],
        ["bitblast", "eq_congruent"],
        ["(bvult (k w) (k (k w)))", "(or (= (k w) w) (bvugt (bvor (k w) #x01) (bvor (k (k w)) #x01)))"],
    ),
}
PEANO = ["(forall ((x Int)) (> (h x) x))", "(< (h (+ m 2)) m)"]
for strategy in ("conflict,enum", "trigger", "enum", "mbqi", "mbqi-enum", "syqi,enum", "finite"):
    CASES[strategy] = ([f"--inst={strategy}"], ["forall_inst"], ["(forall ((x U)) (r x (f x)))", "(not (r a (f a)))"])
CASES["cegqi"] = (["--inst=cegqi"], ["forall_inst"], ["(forall ((x Int)) (distinct (* 2 x) m))", "(= m (* 4 n))"])
CASES["game"] = (["--game"], ["forall_inst"], CASES["cegqi"][2])
CASES["threads"] = (["--threads=3"], ["forall_inst"], PEANO)


def proof_of(folder, assertions, *options, prelude=PRELUDE):
    text = prelude + "".join(f"(assert {formula})\n" for formula in assertions) + "(check-sat)"
    assert solve(folder, text, "--proof=proof", "--work-limit=20000000", *options).stdout == "unsat\n"
    assert check(folder) == ("valid\n", 0)
    return (folder / "proof").read_text()


@pytest.mark.parametrize("name", CASES)
def test_the_step_is_proved(tmp_path, name):
    options, marks, assertions = CASES[name]
    proof = proof_of(tmp_path, assertions, *options)
    assert [mark for mark in marks if mark not in proof] == []


def test_only_used_steps_are_printed(tmp_path):
    proof = proof_of(tmp_path, ["(forall ((x U)) (=> (p x) (p (f x))))", "(p a)", "(> u v)", *PEANO])
    assert len(re.findall(r"^\(assume ", proof, re.MULTILINE)) == 2
    lines = proof.splitlines()
    for line, following in itertools.pairwise(lines):
        name = re.match(r"\((?:step|assume) (\S+)", line)
        closes_subproof = re.search(r":rule (bind|sko_forall|subproof)", following)
        assert not name or closes_subproof or re.search(rf":(premises|discharge) \([^)]*\b{name[1]}\b", proof), line


def test_a_quantified_assertion_is_quoted(tmp_path):
    body = "(! (match l ((nil (p z)) (s (p z)))) :pattern ((f |x y|)))"
    quoted = f"(! (forall ((|x y| U)) (let ((z (f |x y|))) {body})) :named all)"
    proof = proof_of(tmp_path, [quoted.replace(" (let", " ; why\n (let"), "(not (p (f a)))"])
    assert f"(! {quoted} :named " in proof
    (tmp_path / "proof").write_text(proof.replace("(s (p z))", "(s (q z))"))
    assert check(tmp_path)[1] == 1


def test_a_wide_distinct_is_proved(tmp_path):
    names = [f"e{i}" for i in range(40)]
    prelude = PRELUDE + "".join(f"(declare-const {name} U)" for name in names)
    assertions = [f"(distinct {' '.join(names)})", "(= (f a) e7)", "(or (= (f a) e3) (= (f a) e30))"]
    assert "distinct_pair" in proof_of(tmp_path, assertions, prelude=prelude)


def test_made_names_avoid_those_of_the_problem(tmp_path):
    prelude = "(declare-sort U 0)(declare-fun @p1 (U) Bool)(declare-const @v1_0 U)"
    assert "@@p1" in proof_of(tmp_path, ["(forall ((x U)) (not (@p1 x)))", "(@p1 @v1_0)"], prelude=prelude)


def test_overloaded_names_get_their_sort(tmp_path):
    prelude = "(declare-const e Int)(declare-const e Bool)"
    assert "(as e Int)" in proof_of(tmp_path, ["(< (as e Int) (as e Int))"], prelude=prelude)


def test_a_deep_term_takes_no_deep_recursion(tmp_path):
    deep = "(f " * 20_000 + "{}" + ")" * 20_000
    assert "cong" in proof_of(tmp_path, ["(= a b)", f"(distinct {deep.format('a')} {deep.format('b')})"])
