"""Runs in an environment that has nothing but the wheel."""

import doctest
import os
import signal
import threading
from fractions import Fraction

import herbrand as h


def raises(kind, action):
    try:
        action()
    except kind:
        return True
    return False


def pigeons():
    solver = h.Solver()
    holes = [h.Int(f"p{i}") for i in range(25)]
    solver.add([h.And(hole >= 1, hole <= 24) for hole in holes], h.Distinct(holes))
    return solver


def check_numbers_words_and_arrays():
    assert doctest.testmod(h) == (0, 4)
    r, (a, b) = h.Real("r"), h.BitVecs("a b", 8)
    memory = h.Array("memory", h.BitVecSort(8), h.IntSort())
    solver = h.Solver()
    solver.add(3 * r == -0.5, a * 3 == 1, b == ~a >> 1, h.Store(memory, a, 5)[b] == 7)
    assert solver.check() == h.sat
    model = solver.model()
    assert model[r].as_fraction() == Fraction(-1, 6)
    assert (model[a].as_long(), model[a].as_signed_long(), model[b].as_long()) == (171, -85, 42)
    assert model.eval(memory[42]).as_long() == 7
    assert h.is_true(model.eval(h.ULT(b, a)))


def check_scopes_and_cores():
    x, (low, high, idle) = h.Int("x"), h.Bools("low high idle")
    solver = h.Solver()
    solver.set(produce_proofs=True, minimal_unsat_cores=True)
    solver.assert_and_track(x < 0, low)
    solver.push()
    solver.assert_and_track(x > 0, high)
    assert solver.check(idle) == h.unsat
    assert solver.unsat_core() == [low, high]
    assert "(cl)" in solver.proof()
    solver.pop()
    assert solver.check() == h.sat


def check_misuse():
    x, solver = h.Int("x"), h.Solver()
    for action in (lambda: h.And(x), lambda: bool(x > 0), solver.pop, solver.model, lambda: solver.set(nonsense=1)):
        assert raises(h.Error, action)
    solver.check()
    model = solver.model()
    solver.add(x == 1)
    assert raises(h.Error, lambda: model[x])


def check_limits_and_other_threads():
    solver = pigeons()
    solver.set(timeout=20)
    assert (solver.check(), solver.reason_unknown()) == (h.unknown, "timeout")
    solver.set("timeout", 0)
    threading.Timer(0.5, solver.interrupt).start()
    assert (solver.check(), solver.reason_unknown()) == (h.unknown, "canceled")


def check_ctrl_c():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    solver = pigeons()
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    assert raises(KeyboardInterrupt, solver.check)
    assert solver.check(False) == h.unsat


def check_circuits():
    differ = [[1, 2], [-1, -2]]
    assert h.solve_qbf([("forall", [1]), ("exists", [2])], differ).circuit.startswith("aag")
    assert h.solve_qbf([("forall", [1])], differ, dependencies={2: []}).holds is False
    assert h.synthesize("G (request -> F grant)", ["request"], ["grant"]).circuit.startswith("aag")
    assert h.synthesize("G (grant <-> X request)", ["request"], ["grant"]).holds is False
    assert raises(h.Error, lambda: h.synthesize_tlsf("nonsense"))


checks = [check for name, check in globals().items() if name.startswith("check_")]
for check in checks:
    check()
print(len(checks), "checks")
