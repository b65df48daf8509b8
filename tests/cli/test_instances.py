"""What the statistics and --explain say about instances."""

from tests.cli.test_arguments import run

DECLARATIONS = "(declare-sort U 0)(declare-const a U)(declare-const b U)(declare-fun f (U) U)(declare-fun p (U) Bool)"
LOOP = f"""{DECLARATIONS}
(assert (p a))
(assert (not (p b)))
(assert (forall ((x U)) (! (=> (p x) (p (f x))) :pattern ((p x)) :qid step)))
(check-sat)"""


def test_conflict_search_needs_one_instance_for_independent_variables():
    script = f"""{DECLARATIONS}
    (assert (and (p (f a)) (not (p (f (f b)))) (not (p (f b)))))
    (assert (forall ((x U) (y U)) (or (not (p (f x))) (p (f (f y))))))
    (check-sat)"""
    result = run("--inst=conflict", "--stats", script=script)
    assert result.stdout == "unsat\n"
    assert "inst.instances 1" in result.stderr.splitlines()


def test_explain_names_a_matching_loop_and_shows_its_terms():
    report = run("--inst=trigger", "--work-limit=20000", "--explain", script=LOOP).stderr
    assert "matching loop" in report
    assert "in step\n  with a\n  with (f a)\n  with (f (f a))\n" in report


def test_a_work_limit_stops_every_run_at_the_same_place():
    first, second = (run("--inst=trigger,enum", "--work-limit=200000", "--stats", script=LOOP) for _ in range(2))
    assert first.stdout == "unknown\n"
    assert first.stderr == second.stderr
