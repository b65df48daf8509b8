"""Files as people save them, deep and large ones, and the limits."""

import pytest

from tests.herbrand import run_herbrand

SCRIPT = "; café\n(declare-const |é| Int)\n(assert (= |é| 2))\n(check-sat)\n(get-value (|é|))\n\t(assert oops)"
DEPTH = 100_000


def solve(folder, content, *arguments):
    file = folder / "a.smt2"
    file.write_bytes(content.encode() if isinstance(content, str) else content)
    return run_herbrand(file, arguments)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "latin-1"])
def test_every_encoding_reads_alike(tmp_path, encoding, line_end):
    result = solve(tmp_path, SCRIPT.replace("\n", line_end).encode(encoding))
    assert result.stdout == 'sat\n((|é| 2))\n(error "a.smt2:6:10: unknown symbol oops")\n'
    assert result.returncode == 1


NESTINGS = {
    "application": ("(not ", "p", ")"),
    "let-body": ("(let ((p (not p))) ", "p", ")"),
    "let-binding": ("(let ((x ", "p", ")) x)"),
    "quantifier": ("(forall ((p Bool)) ", "p", ")"),
    "annotation": ("(! ", "p", " :note 1)"),
    "macro": ("(flip ", "p", ")"),
    "match": ("(match unit ((unit ", "p", ")))"),
}


@pytest.mark.parametrize(("opening", "core", "closing"), NESTINGS.values(), ids=NESTINGS)
def test_deep_terms_are_read(tmp_path, opening, core, closing):
    prelude = "(declare-const p Bool)(declare-datatype U ((unit)))(define-fun flip ((x Bool)) Bool (not x))"
    result = solve(tmp_path, f'{prelude}(assert {opening * DEPTH}{core}{closing * DEPTH})(echo "read")')
    assert (result.stdout, result.returncode) == ("read\n", 0)


@pytest.mark.parametrize("opening", ["(Array Int ", "(Box ", "(List "])
def test_deep_sorts_are_read(tmp_path, opening):
    prelude = "(declare-sort Box 1)(declare-datatype List (par (T) ((nil) (cons (head T) (tail (List T))))))"
    result = solve(tmp_path, f'{prelude}(declare-const x {opening * DEPTH}Int{")" * DEPTH})(echo "read")')
    assert (result.stdout, result.returncode) == ("read\n", 0)


def test_a_long_chain_of_definitions_is_expanded(tmp_path):
    chain = "".join(f"(define-fun f{i + 1} ((x Int)) Int (+ (f{i} x) 1))" for i in range(DEPTH))
    result = solve(tmp_path, f'(define-fun f0 ((x Int)) Int x){chain}(assert (= (f{DEPTH} 0) 0))(echo "read")')
    assert (result.stdout, result.returncode) == ("read\n", 0)


def test_nesting_beyond_the_limit_is_refused(tmp_path):
    result = solve(tmp_path, "(assert " + "(not " * 1_000_000)
    assert "limit of 1,000,000" in result.stdout
    assert result.returncode == 1


def test_input_beyond_the_limit_is_refused(tmp_path):
    file = tmp_path / "sparse.smt2"
    with file.open("wb") as stream:
        stream.truncate(2**31 + 1)
    result = run_herbrand(file)
    file.unlink()
    assert "limit of 2 GiB" in result.stdout
    assert result.returncode == 1


def test_a_missing_file_is_named(tmp_path):
    result = run_herbrand(tmp_path / "absent.smt2")
    assert (result.stdout, result.returncode) == ('(error "absent.smt2: No such file or directory")\n', 1)


def test_every_prefix_of_a_script_ends_cleanly(tmp_path):
    script = '(declare-const |a b| Int) ; note\n(assert (let ((x 1.5)) (! (> |a b| x) :named n)))(echo "a""b")'
    for length in range(len(script) + 1):
        result = solve(tmp_path, script[:length])
        assert result.returncode == result.stdout.startswith('(error "a.smt2:'), script[:length]


def test_a_model_reads_back(tmp_path):
    sorts = "(declare-sort |U V| 0)(declare-datatype List (par (T) ((nil) (cons (head T) (tail (List T))))))"
    symbols = "(declare-fun f (|U V| Int) (List Real))(declare-const u |U V|)(declare-const a (Array Int |U V|))"
    formula = "(and (distinct (f u 1) (f (select a 0) 1) (as nil (List Real))) (= (head (f u 1)) (- 0.5)))"
    answer, model = solve(tmp_path, f"{sorts}{symbols}(assert {formula})(check-sat)", "--model").stdout.split("\n", 1)
    assert answer == "sat"
    assert solve(tmp_path, f"{sorts}{model.strip()[1:-1]}(assert (not {formula}))(check-sat)").stdout == "unsat\n"
