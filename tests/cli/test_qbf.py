"""QDIMACS, DQDIMACS and QCIR: answers, errors, certificates and their check."""

import subprocess

import pytest

from tests.herbrand import BINARY, ROOT, run_herbrand

FOLLOWS = "p cnf 2 2\na 1 0\ne 2 0\n1 2 0\n-1 -2 0\n"
LEADS = "p cnf 2 2\ne 2 0\na 1 0\n1 2 0\n-1 -2 0\n"
BLIND = "p cnf 4 2\na 1 2 0\nd 3 1 0\nd 4 2 0\n2 3 0\n-2 -3 0\n"
PARTNERS = (ROOT / "examples" / "partners.dqdimacs").read_text()
PENNIES = (ROOT / "examples" / "pennies.qcir").read_text()


def solve(folder, text, *arguments, name="p"):
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return run_herbrand(folder / name, arguments)


def check(folder, problem, certificate):
    (folder / "p").write_text(problem)
    result = solve(folder, certificate, "check", "p", name="c.aag")
    assert result.returncode == (0 if result.stdout == "valid\n" else 1)
    return result.stdout


def pigeons(holes):
    def sits(pigeon, hole):
        return pigeon * holes + hole + 1

    everyone = range(holes + 1)
    clauses = [" ".join(str(sits(pigeon, hole)) for hole in range(holes)) for pigeon in everyone]
    clauses += [f"-{sits(a, hole)} -{sits(b, hole)}" for hole in range(holes) for a in everyone for b in range(a)]
    return f"p cnf {holes * (holes + 1)} {len(clauses)}\n" + "".join(f"{clause} 0\n" for clause in clauses)


@pytest.mark.parametrize(
    ("text", "line", "status"),
    [
        (FOLLOWS, "s cnf 1 2 2", 10),
        (LEADS, "s cnf 0 2 2", 20),
        (BLIND, "s cnf 0 4 2", 20),
        (PARTNERS, "s cnf 1 4 8", 10),
        (PENNIES, "s cnf 0 2 1", 20),
        ("p cnf 0 0\n", "s cnf 1 0 0", 10),
        ("p cnf 0 1\n0\n", "s cnf 0 0 1", 20),
        ("p cnf 1 1\na 1 0\n1 -1 0\n", "s cnf 1 1 1", 10),
        (FOLLOWS.replace("e 2 0\n", ""), "s cnf 0 2 2", 20),
        (
            "c x\np cnf 2000000000 2\nc y\na 2000000000 0 e 7 0\n7\n2000000000 0 -7 -2000000000 0",
            "s cnf 1 2000000000 2",
            10,
        ),
        (FOLLOWS + "%\n0\n", "s cnf 1 2 2", 10),
        (FOLLOWS.replace("1 2 0", "+1 +2 0"), "s cnf 1 2 2", 10),
        ("#QCIR-G14 9\nfree(a)\nFORALL(b)\noutput(g)\nt = and()\nf = or()\ng = ite(a, t, f)", "s cnf 1 2 3", 10),
        ("forall(a)\noutput(g)\nd = xor(a, b)\nh = forall(b; d)\ng = or(-h)", "s cnf 1 2 3", 10),
    ],
)
@pytest.mark.parametrize("arguments", [[], ["--no-boolean-preprocess"], ["--threads=3"]])
def test_answers_and_certificates(tmp_path, text, line, status, arguments):
    result = solve(tmp_path, text, *arguments)
    assert (result.stdout, result.stderr, result.returncode) == (line + "\n", "", status)
    result = solve(tmp_path, text, *arguments, "--model", "--proof=proof.aag")
    if text == BLIND:
        assert result.stderr == "herbrand: no certificate: a false DQBF has none\n"
    else:
        assert (
            check(tmp_path, text, result.stdout if status == 10 else (tmp_path / "proof.aag").read_text()) == "valid\n"
        )


@pytest.mark.parametrize("text", [FOLLOWS, PENNIES])
@pytest.mark.parametrize(("encoding", "line_break"), [("utf-8-sig", "\r\n"), ("utf-16", "\n"), ("ascii", "\r")])
def test_files_as_people_save_them(tmp_path, text, encoding, line_break):
    saved = text.rstrip().replace("\n", line_break).replace(" ", "\t").encode(encoding)
    assert solve(tmp_path, saved).stdout == solve(tmp_path, text).stdout


def test_standard_input():
    assert subprocess.run([BINARY], input=FOLLOWS, capture_output=True, text=True).stdout == "s cnf 1 2 2\n"


def test_a_wrong_count_is_a_warning(tmp_path):
    result = solve(tmp_path, FOLLOWS.replace("cnf 2 2", "cnf 1 3"))
    assert result.returncode == 10
    assert result.stderr.splitlines() == [
        "p:1:1: warning: the header counts 1 variables, but the greatest is 2",
        "p:1:1: warning: the header counts 3 clauses, but the file has 2",
    ]


@pytest.mark.parametrize(
    ("language", "text", "message"),
    [
        ("qdimacs", "", "1:1: expected the header"),
        ("qdimacs", "p cnf 2\n1 0", "1:8: expected a count"),
        ("qdimacs", "p cnf 2 1\n1 x 0", "2:3: expected a literal"),
        ("qdimacs", "p cnf 2 1\n1 2", "2:1: the file ends before the 0 of this clause"),
        ("qdimacs", "p cnf 2 1\n1 0\na 2 0", "3:1: a quantifier must come before the clauses"),
        ("qdimacs", "p cnf 2 1\na 1 0\ne 1 0\n1 0", "3:1: variable 1 is quantified twice"),
        ("qdimacs", "p cnf 2 1\na -1 0\n1 0", "2:3: a quantified variable cannot be negated"),
        ("qdimacs", "p cnf 2 1\n99999999999 0", "2:1: the number is beyond the limit"),
        ("dqdimacs", "p cnf 2 1\ne 1 0\nd 2 1 0\n1 0", "3:1: the dependency 1 is not a universal"),
        ("qcir", "exists(a)", "1:10: the circuit has no output"),
        ("qcir", "exists(a, a)", "1:11: a is declared twice"),
        ("qcir", "output(g)\ng = and(a)", "2:9: a is neither quantified nor a gate"),
        ("qcir", "output(g)\ng = and(g)", "2:9: gate g is used before it is defined"),
        ("qcir", "exists(a)\noutput(g)\ng = xor(a)", "3:5: xor takes 2 operands"),
        ("qcir", "exists(a)\noutput(g)\ng = and(a", "3:10: expected ')'"),
        ("qcir", "output(g)\nh = exists(a; a)\ng = and(h, a)", "2:5: a variable of this quantifier is used outside"),
        ("qcir", "output(g)\nh = exists(a; a)\ng = or(h, -h)", "2:5: a quantifier that is used both negated"),
    ],
)
def test_errors(tmp_path, language, text, message):
    result = solve(tmp_path, text, name=f"p.{language}")
    assert (result.stdout, result.returncode) == ("", 1)
    assert result.stderr.startswith(f"p.{language}:{message}")


@pytest.mark.parametrize(
    ("limit", "reason"),
    [
        ("--work-limit=300000", "max. resource limit exceeded"),
        ("--time-limit=0.05", "timeout"),
        ("--memory-limit=1", "memout"),
    ],
)
@pytest.mark.parametrize("threads", [1, 2])
def test_limits(tmp_path, limit, reason, threads):
    result = solve(tmp_path, pigeons(25), limit, "--stats", f"--threads={threads}")
    assert (result.stdout, result.returncode) == ("s cnf -1 650 8151\n", 0)
    assert result.stderr.startswith(f"herbrand: no answer: {reason}\n")
    assert "\nwork " in result.stderr


def test_a_deep_circuit(tmp_path):
    gates = "".join(f"g{i + 1} = {'or' if i % 2 else 'and'}(g{i}, {'a' if i % 2 else 'b'})\n" for i in range(100_000))
    assert solve(tmp_path, f"forall(a, g0)\nexists(b)\noutput(g100000)\n{gates}").returncode == 20


@pytest.mark.parametrize(
    ("problem", "circuit", "fault"),
    [
        (FOLLOWS, "aag 1 1 0 1 0\n2\n2\ni0 1\no0 2\n", "clause 1 is false when the true universals are {}"),
        (FOLLOWS, "aag 0 0 0 1 0\n1\no0 2\n", "clause 2 is false when the true universals are {1}"),
        (FOLLOWS, "aag 0 0 0 1 0\n1\no0 1\n", "the matrix is true when the true existentials are {}"),
        (LEADS, "aag 1 1 0 1 0\n2\n3\ni0 1\no0 2\n", "the function of 2 reads 1, which it cannot know"),
        (FOLLOWS, "aag 1 1 0 1 0\n2\n2\ni0 2\no0 1\n", "the function of 1 reads 2, which it cannot know"),
        (BLIND, "aag 1 1 0 2 0\n2\n3\n0\ni0 2\no0 3\no1 4\n", "the function of 3 reads 2, which it cannot know"),
        (BLIND, "aag 0 0 0 2 0\n0\n0\no0 1\no1 2\n", "a DQBF has no Herbrand functions"),
        (FOLLOWS, "aag 0 0 0 0 0\n", "there is no function for 2"),
        (FOLLOWS, "aag 0 0 0 1 0\n0\no0 9\n", "output '9' names no variable"),
        (FOLLOWS, "aag 0 0 0 2 0\n0\n1\no0 2\no1 2\n", "output '2' is given twice"),
        (FOLLOWS, "aag 0 0 0 2 0\n0\n1\no0 2\no1 1\n", "output '1' is universal"),
        (FOLLOWS, "aag 1 1 0 1 0\n2\n2\ni0 2\no0 2\n", "input '2' is existential"),
        (FOLLOWS, "aag 1 0 1 1 0\n2 3\n2\no0 2\n", "the circuit has latches"),
        (PENNIES, "aag 0 0 0 1 0\n0\no0 mine\n", "the output is false when the true universals are {yours}"),
    ],
)
def test_a_wrong_certificate_is_refused(tmp_path, problem, circuit, fault):
    assert check(tmp_path, problem, circuit) == f"invalid\n{fault}\n"
