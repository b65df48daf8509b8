"""Getting a proof, a core and the instances, and --certify."""

import pytest

from tests.cli.test_arguments import run
from tests.herbrand import ROOT

MORTAL = """(declare-sort U 0)(declare-fun man (U) Bool)(declare-fun mortal (U) Bool)(declare-const s U)
(assert (! (forall ((x U)) (=> (man x) (mortal x))) :named all))
(assert (! (forall ((x U)) (or (man x) (mortal x) (not (= x s)))) :named idle))
(assert (! (man s) :named one))
"""
GOAL = "(assert (! (not (mortal s)) :named goal))"
CHAIN = """(declare-const x Int)
(assert (! (> x 0) :named a))(assert (! (> x 5) :named b))(assert (! (< x 3) :named c))(check-sat)"""
SOCRATES = """fof(all, axiom, ! [X] : (man(X) => mortal(X))).
fof(idle, axiom, man(plato)).
fof('is a man', axiom, man(socrates)).
fof(4, conjecture, mortal(socrates)).
"""


def solve(folder, text, *arguments, name="p.smt2"):
    (folder / name).write_text(text)
    return run(*arguments, name, cwd=folder)


def check(folder, name="p.smt2"):
    result = run("check", name, "proof", cwd=folder)
    return result.stdout, result.returncode


def test_the_file_is_a_valid_proof(tmp_path):
    assert solve(tmp_path, MORTAL + GOAL + "(check-sat)", "--proof=proof").stdout == "unsat\n"
    assert check(tmp_path) == ("valid\n", 0)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["p.smt2", "proof"]


def test_no_file_without_unsat(tmp_path):
    assert solve(tmp_path, MORTAL + "(check-sat)", "--proof=proof").stdout == "sat\n"
    assert not (tmp_path / "proof").exists()


def test_the_answer_comes_even_if_the_file_cannot_be_written(tmp_path):
    result = solve(tmp_path, CHAIN, "--proof=absent/proof")
    assert (result.stdout, result.returncode) == ("unsat\n", 1)
    assert "cannot write to absent/proof" in result.stderr


def test_the_file_is_of_the_last_unsat_query(tmp_path):
    later = f"(reset){MORTAL}(check-sat)(check-sat-assuming ((not (mortal s))))(check-sat)"
    assert solve(tmp_path, CHAIN + later, "--proof=proof").stdout == "unsat\nsat\nunsat\nsat\n"
    assert check(tmp_path) == ("valid\nfor query 3\n", 0)
    proof = (tmp_path / "proof").read_text()
    for query, verdict in ((2, "invalid\n"), (4, "invalid\n"), (5, '(error "p.smt2')):
        (tmp_path / "proof").write_text(proof.replace("(query 3)", f"(query {query})"))
        output, status = check(tmp_path)
        assert (output[: len(verdict)], status) == (verdict, 1)


@pytest.mark.parametrize("option", ["produce-proofs", "proof"])
def test_the_reply_to_get_proof_is_valid(tmp_path, option):
    script = f"(set-option :{option} true){MORTAL}{GOAL}(check-sat)(get-proof)"
    (tmp_path / "proof").write_text(solve(tmp_path, script).stdout)
    assert check(tmp_path) == ("valid\n", 0)
    assert not (tmp_path / "true").exists()


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("(assert false)(check-sat)", "produce-proofs"),
        ("(assert false)(set-option :produce-proofs true)(check-sat)", "produce-proofs"),
        ("(set-option :produce-proofs true)(assert false)", "no check-sat"),
        ("(set-option :produce-proofs true)(check-sat)", "not unsat"),
        ("(set-option :produce-proofs true)(assert false)(check-sat)(push 1)", "no check-sat"),
    ],
)
def test_get_proof_is_refused(script, cause):
    *_, refusal, after = run(script=f'{script}(get-proof)(echo "on")').stdout.splitlines()
    assert refusal.startswith("(error")
    assert cause in refusal
    assert after == "on"


def test_a_client_may_ask_for_proofs_and_read_none():
    script = "(set-logic ALL)(set-option :produce-proofs true)(get-option :produce-proofs)" + CHAIN
    result = run("--pose-as=Z3:4.8.12", "-smt2", "-in", "proof=true", script=script)
    assert (result.stdout, result.stderr) == ("true\nunsat\n", "")


def test_a_tptp_proof_is_of_the_printed_problem(tmp_path):
    assert solve(tmp_path, SOCRATES, "--proof=proof", name="a.p").stdout == "% SZS status Theorem for a\n"
    (tmp_path / "p.smt2").write_text(run("--print=smtlib", "a.p", cwd=tmp_path).stdout)
    assert check(tmp_path) == check(tmp_path, "a.p") == ("valid\n", 0)


@pytest.mark.parametrize(
    ("script", "answers"),
    [
        (f"{MORTAL}(push 2){GOAL}(check-sat)(pop 1)(check-sat)(check-sat-assuming ((not one)))", "unsat sat unsat"),
        ("(push)(declare-const x Int)(assert (< x x))(check-sat)(pop)(declare-const x Bool)(check-sat x)", "unsat sat"),
        (
            "(set-option :global-declarations true)(push)(declare-const p Bool)(assert (! (and p (not p)) :named n))"
            "(assert false)(pop)(check-sat p)(check-sat n)(assert n)(reset-assertions)(check-sat p)",
            "sat unsat sat",
        ),
        ("(set-logic QF_LRA)(declare-const r Real)(assert (< 0 r 1))(check-sat)(reset)(check-sat false)", "sat unsat"),
        ("(set-option :model.v2 true)(declare-fun f (Int) Int)(assert (> (f 0) (f 1)))(check-sat)", "sat"),
    ],
)
def test_a_dialogue_is_certified(script, answers):
    result = run("--certify", script=script)
    assert (result.stdout.split(), result.stderr) == (answers.split(), "")


def test_a_failed_command_is_no_part_of_what_is_certified():
    result = run("--certify", script="(assert (and false q))(pop 1)(check-sat)")
    assert (result.stdout.splitlines()[2:], result.stderr) == (["sat"], "")


def test_certify_cannot_start_late():
    assert "only be set at the start" in run(script="(declare-const p Bool)(set-option :certify true)").stdout


def test_a_model_that_does_not_read_back_withdraws_the_answer():
    sorts = "".join(f"(define-sort S{i + 1} () (P S{i} S{i}))" for i in range(9))
    script = f"(declare-sort P 2)(define-sort S0 () Int){sorts}(declare-const c S9)(check-sat)"
    assert run(script=script).stdout == "sat\n"
    result = run("--certify", script=script + "(get-info :reason-unknown)")
    assert result.stdout == 'unknown\n(:reason-unknown "(incomplete (invalid model))")\n'
    assert "herbrand: the model is invalid" in result.stderr


@pytest.mark.parametrize(("goal", "status"), [("socrates", "Theorem"), ("zeus", "CounterSatisfiable")])
def test_tptp_is_certified(goal, status):
    result = run("--certify", script=SOCRATES.replace("mortal(socrates)", f"mortal({goal})"))
    assert (result.stdout, result.stderr) == (f"% SZS status {status} for stdin\n", "")


@pytest.mark.parametrize(("name", "status"), [("pennies.qcir", 20), ("partners.dqdimacs", 10)])
def test_boolean_formulas_are_certified(name, status):
    result = run("--certify", ROOT / "examples" / name)
    assert (result.returncode, len(result.stdout.splitlines()), result.stderr) == (status, 1, "")


def test_a_false_dqbf_stands_unchecked():
    result = run("--certify", script="p cnf 4 2\na 1 2 0\nd 3 1 0\nd 4 2 0\n3 2 0\n-3 -2 0\n")
    assert result.returncode == 20
    assert result.stderr.startswith("herbrand: the answer is not checked")


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--core --minimal-unsat-cores", ""),
        ("--dump-unsat-cores smt.core.minimize=true", ""),
        ("", "(set-option :dump-unsat-cores true)(set-option :sat.core.minimize true)"),
    ],
)
def test_the_core_is_printed(flags, options):
    assert run(*flags.split(), script=options + CHAIN).stdout == "unsat\n(b c)\n"


def test_the_axioms_of_a_theorem_are_named():
    assert run("--core", "--minimal-unsat-cores", script=SOCRATES).stdout.splitlines() == [
        "% SZS status Theorem for stdin",
        "% SZS output start UnsatCore for stdin",
        "all",
        "'is a man'",
        "4",
        "% SZS output end UnsatCore for stdin",
    ]


@pytest.mark.parametrize(
    ("flag", "request_"),
    [("--instances", ""), ("--dump-instantiations", ""), ("--produce-proofs", "(get-instantiations)")],
)
def test_only_the_needed_instances_are_printed(flag, request_):
    script = """(declare-fun f (Int) Int)(declare-const a Int)(declare-const b Int)
    (assert (forall ((x Int)) (> (f x) x)))(assert (> (f b) 7))(assert (< (f (f a)) a))(check-sat)"""
    answer, head, *values, end = run(flag, script=script + request_).stdout.splitlines()
    assert (answer, end) == ("unsat", ")")
    assert head.startswith("(instantiations (forall ")
    assert sorted(values) == ["  ( (f a) )", "  ( a )"]
    assert run(flag, script=CHAIN + request_).stdout == "unsat\nnone\n"
