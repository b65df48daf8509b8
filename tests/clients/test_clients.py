"""Debian's Why3, Boogie and Dafny, and pySMT, drive Herbrand as the manual says."""

import os
import subprocess
from pathlib import Path

import pytest
from pysmt import shortcuts as smt
from pysmt.logics import QF_LIA

from tests.herbrand import BINARY, ROOT

FOLDER = Path(__file__).parent


def output_of(*command):
    environment = os.environ | {"HERBRAND_POSE_AS": "Z3:4.8.12"}
    return subprocess.run(command, cwd=FOLDER, env=environment, capture_output=True, text=True, timeout=120).stdout


@pytest.fixture
def why3(tmp_path):
    subprocess.run([ROOT / "clients/why3/setup", tmp_path, BINARY], check=True)
    return lambda *words: output_of(
        "why3", "prove", "-C", os.devnull, "--extra-config", tmp_path / "herbrand.conf", *words
    )


def test_why3_proves_a_program(why3):
    assert "Prover result is: Valid" in why3("-P", "herbrand", "maximum.mlw")


def test_why3_shows_a_counterexample(why3):
    output = why3("-P", "herbrand-ce", "broken.mlw")
    assert "Valid" not in output
    assert "x = 101" in output


def test_boogie_proves_one_procedure_and_blames_the_right_assertion_of_another():
    output = output_of("boogie", "/nologo", f"/z3exe:{BINARY}", "/printModel:1", "maximum.bpl")
    assert "maximum.bpl(22,3): Error" in output
    assert "x -> 101" in output
    assert "finished with 1 verified, 1 error" in output


def test_dafny_proves_one_method_and_blames_the_right_assertion_of_another():
    output = output_of("dafny", "/nologo", "/compile:0", f"/z3exe:{BINARY}", "/printModel:1", "maximum.dfy")
    assert "maximum.dfy(22,11): Error" in output
    assert " -> 101" in output
    assert "finished with 2 verified, 1 error" in output


def test_pysmt_drives_it_as_a_generic_solver():
    smt.get_env().factory.add_generic_solver("herbrand", [str(BINARY)], [QF_LIA])
    x, y = (smt.Symbol(name, smt.types.INT) for name in "xy")
    with smt.Solver(name="herbrand", logic=QF_LIA) as solver:
        solver.add_assertion(smt.And(smt.Equals(x + y, smt.Int(10)), smt.Equals(x - y, smt.Int(16))))
        solver.push()
        solver.add_assertion(y > 0)
        assert not solver.solve()
        solver.pop()
        assert solver.solve()
        assert [solver.get_py_value(symbol) for symbol in (x, y)] == [13, -3]
