"""What the clients of Z3 and cvc5 send, and what they need to hear."""

import re

import pytest

from tests.cli.test_arguments import HARD, run

AXIOM = """(declare-fun f (Int) Int)(declare-fun g (Int) Int)(declare-const a Int)
(assert (forall ((x Int)) (! (> (f x) 0) :pattern ((g x)))))"""
TRIGGERS = f"(set-option :smt.mbqi false){AXIOM}"


@pytest.mark.parametrize(
    "flags",
    [
        "-smt2 -in smt.random_seed=42 nlsat.randomize=false -T:5 -t:5000 -memory:2000",
        "--lang=smt --no-strict-parsing --incremental --produce-models --tlimit-per=5000",
        "--lang smt2.6 --tlimit 5000 --full-saturate-quant --rlimit 100000 --user-pat=strict --no-stats",
    ],
)
def test_the_flags_of_peers(flags):
    assert run(*flags.split(), script="(assert false)(check-sat)").stdout == "unsat\n"


@pytest.mark.parametrize(
    "name", ["random-seed", "smt.random_seed", "reproducible-resource-limit", "tlimit-per", "TIMEOUT", "rlimit_per"]
)
def test_an_option_is_read_back_under_the_name_that_set_it(name):
    assert run(script=f"(set-option :{name} 7000)(get-option :{name})").stdout == "7000\n"


def test_it_poses_as_another_solver_only_when_told():
    assert run("-version").stdout.startswith("herbrand ")
    assert run("--pose-as=Z3:4.13.3", "-version").stdout.startswith("Z3 version 4.13.3")
    assert run("--pose-as=cvc5:1.1.2", "--version").stdout == "This is cvc5 version 1.1.2\n"
    probe = "(get-info :name)(get-info :version)"
    assert run("--pose-as=Z3:4.13.3", script=probe).stdout == '(:name "Z3")\n(:version "4.13.3")\n'


def test_triggers_only_means_that_patterns_are_obeyed():
    goal = "(assert (< (f a) 0))(check-sat)"
    assert run(script=AXIOM + goal).stdout == "unsat\n"
    asked = "(get-info :reason-unknown)(eval (< (f a) 0))(assert (= (g a) 1))(check-sat)"
    assert (
        run(script=TRIGGERS + goal + asked).stdout
        == 'unknown\n(:reason-unknown "(incomplete quantifiers)")\ntrue\nunsat\n'
    )


def test_a_matching_loop_ends_under_triggers_only():
    loop = "(assert (forall ((x Int)) (! (> (f x) (f (g x))) :pattern ((f x)))))(assert (> (f a) 0))(check-sat)"
    assert run(script=TRIGGERS + loop).stdout == "unknown\n"


def test_instances_of_the_background_outlast_push_and_pop():
    def counts(queries):
        query = "(push)(assert (< (f a) 0))(check-sat)(pop)"
        result = run("--stats", script=f"{TRIGGERS}(assert (= (g a) 1)){query * queries}")
        assert result.stdout == "unsat\n" * queries
        return re.findall(r"(?:inst.admitted|dialogue.starts) \d+", result.stderr)

    assert counts(1) == counts(50) == ["dialogue.starts 1", "inst.admitted 1"]


def test_a_resource_limit_is_for_each_query_and_zero_lifts_it():
    script = f"(set-option :rlimit 1000)(push){HARD}(pop)(set-option :rlimit 0)(check-sat)(get-info :rlimit)"
    found = re.fullmatch(
        r'unknown\n\(:reason-unknown "canceled"\)\nsat\n\(:rlimit (\d+)\)\n', run(script=script).stdout
    )
    assert int(found[1]) >= 1000


def test_a_script_cannot_lift_the_limit_of_the_command_line():
    output = run("--time-limit=0.05", script=f"(set-option :timeout 0){HARD}").stdout
    assert output == 'unknown\n(:reason-unknown "timeout")\n'


def test_a_label_that_did_not_matter_stands_for_itself():
    labels = "(declare-const first Bool)(declare-const unused Bool)(assert (not first))"
    assert run(script=f"{TRIGGERS}{labels}(check-sat)(eval first)(eval unused)").stdout == "unknown\nfalse\nunused\n"


def test_models_as_tables():
    script = "(set-option :model.v2 true)(declare-fun f (Int) Int)(assert (= (f 2) 3))(check-sat)(get-model)"
    assert run(script=script).stdout == 'sat\n"f -> {\n  2 -> 3\n  else -> 0\n}\n"\n'


@pytest.mark.parametrize(
    ("kind", "answer"), [("partial-order", "sat"), ("tree-order", "unsat"), ("linear-order", "unsat")]
)
def test_special_relations(kind, answer):
    script = f"""(declare-sort U 0)(declare-const a U)(declare-const b U)(declare-const c U)
    (define-fun below ((x U) (y U)) Bool ((_ {kind} 0) x y))
    (push)(assert (and (below a b) (below b c) (not (below a c))))(check-sat)(pop)
    (assert (and (below a c) (below b c) (not (below a b)) (not (below b a))))(check-sat)"""
    assert run(script=script).stdout == f"unsat\n{answer}\n"
