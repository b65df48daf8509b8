from bench.problems import load_problems, sample, select
from bench.solvers import peers_of


def write_index(folder, rows):
    lines = ["file group logic expected set", *rows]
    (folder / "index.tsv").write_text("".join(line.replace(" ", "\t") + "\n" for line in lines))
    return load_problems(folder)


def test_the_index_describes_the_files_to_solve(tmp_path):
    (problem,) = write_index(tmp_path, ["uf/lists/a.smt2 uf UF sat,unsat tune", "ltl/arbiters/b.tlsf ltl LTL sat tune"])
    assert (problem.group, problem.family, problem.expected, problem.subset) == (
        "uf",
        "lists",
        ("sat", "unsat"),
        "tune",
    )


def test_without_an_index_the_files_describe_themselves(tmp_path):
    (tmp_path / "a.smt2").write_text("(set-logic QF_UF)\n(set-info :status sat)\n(check-sat)")
    (tmp_path / "b.smt2").write_text("(set-info :status sat)\n(check-sat)\n(check-sat)")
    described = [(problem.group, problem.logic, problem.expected) for problem in load_problems(tmp_path)]
    assert described == [(tmp_path.name, "QF_UF", ("sat",)), (tmp_path.name, "ALL", ())]


def test_selections_intersect(tmp_path):
    rows = [
        "g/f/a.smt2 g UF sat tune",
        "g/f/b.smt2 g UF sat score",
        "g/e/c.smt2 g UF sat tune",
        "h/f/d.smt2 h UF sat tune",
    ]
    assert [problem.name for problem in select(write_index(tmp_path, rows), ["g"], ["f"], "tune")] == ["g/f/a.smt2"]


def test_samples_are_per_group_and_nested(tmp_path):
    problems = write_index(tmp_path, [f"{group}/f/{n}.smt2 {group} UF sat tune" for group in "gh" for n in range(20)])
    assert [problem.group for problem in sample(problems, 2)] == ["g", "g", "h", "h"]
    assert set(sample(problems, 2)) < set(sample(problems[::-1], 5))


def test_peers_run_only_on_their_logics(tmp_path):
    rows = [f"ground/f/a.smt2 ground {logic} sat tune" for logic in ("QF_UFDTLIA", "QF_IDL", "QF_ABV")]
    peers = [[peer.name for peer in peers_of(problem)] for problem in write_index(tmp_path, rows)]
    assert peers == [["z3", "cvc5"], ["z3", "yices", "cvc5"], ["z3", "yices", "cvc5", "bitwuzla"]]
