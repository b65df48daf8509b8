"""`python3 -m bench.proofs`."""

import subprocess
import sys

from tests.herbrand import BINARY, ROOT

FALSE = "(declare-const p Bool)(assert p)(assert (not p))(check-sat)"
# It answers unsat, and its check says what the problem's name tells it to.
FAKE = """#!/bin/sh
case "$1 $2" in
  check*holey*) printf 'holey\\n2 lemma\\n1 rewrite step\\n'; exit 3 ;;
  check*) printf 'invalid\\nstep t7: no such rule\\n'; exit 1 ;;
  --proof=*silent*) ;;
  --proof=*) echo proof > "${1#--proof=}" ;;
esac
echo unsat
"""


def bench(folder, problems, binary, *options):
    (folder / "g").mkdir(exist_ok=True)
    for name, text in problems.items():
        (folder / "g" / name).write_text(text)
    command = [sys.executable, "-m", "bench.proofs", folder, "--herbrand", binary, "--results", folder / "results"]
    return subprocess.run([*command, "--time-limit", "30", *options], cwd=ROOT, capture_output=True, text=True)


def test_valid_proofs_are_counted_and_a_repeat_visits_only_those(tmp_path):
    problems = {"no.smt2": FALSE, "yes.smt2": "(check-sat)", "theorem.p": "fof(a, conjecture, p | ~ p)."}
    first = bench(tmp_path, problems, BINARY)
    again = bench(tmp_path, problems, BINARY, "--only-unsat")
    for result, runs in ((first, "3/3 runs"), (again, "2/2 runs")):
        assert "| g | 2 | 2 | 0 | 0 | 0 | 0 | 100.0% |" in result.stdout
        assert runs in result.stderr
        assert result.returncode == 0


def test_each_shortcoming_is_told(tmp_path):
    fake = tmp_path / "fake"
    fake.write_text(FAKE)
    fake.chmod(0o755)
    problems = dict.fromkeys(("holey.smt2", "silent.smt2", "wrong.smt2"), FALSE)
    result = bench(tmp_path, problems, fake, "--list", "holes", "missing")
    for part in (
        "| g | 3 | 0 | 1 | 0 | 1 | 1 | 0.0% |",
        "| g | lemma | 1 | 2 |",
        "- g/holey.smt2: 2 lemma, 1 rewrite step",
        "- g/silent.smt2: after unsat",
        "- g/wrong.smt2: step t7: no such rule",
    ):
        assert part in result.stdout
    assert result.returncode == 1
