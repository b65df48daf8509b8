"""What the statistics and --explain say about instances."""

from html.parser import HTMLParser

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
    report = run("--inst=conflict", "--explain", script=script).stderr
    assert "1 instance of 1 quantifier, of which 1 was needed\n" in report


def test_explain_names_a_matching_loop_and_shows_its_terms():
    report = run("--inst=trigger", "--work-limit=20000", "--explain", script=LOOP).stderr
    assert "matching loop" in report
    assert "in step, line 4\n  through :pattern ((p x!0))\n  with a\n  with (f a)\n  with (f (f a))\n" in report


def test_a_work_limit_stops_every_run_at_the_same_place():
    first, second = (run("--inst=trigger,enum", "--work-limit=200000", "--stats", script=LOOP) for _ in range(2))
    assert first.stdout == "unknown\n"
    assert first.stderr == second.stderr


def test_explain_tells_which_instances_were_needed():
    idle = "(declare-fun g (U) U)(assert (forall ((x U)) (! (distinct (g x) x) :pattern ((p x)) :qid idle)))"
    script = LOOP.replace("(check-sat)", f"{idle}(assert (= b (f (f a))))(check-sat)")
    report = run("--inst=trigger", "--explain", script=script).stderr
    assert "needed 2): step, line 4" in report
    assert "needed 0): idle, line 5" in report


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        assert not {"src", "href", "onerror"} & dict(attrs).keys()

    def handle_data(self, data):
        self.text += data


def test_the_page_stands_alone_and_names_stay_text(tmp_path):
    name = "</title><script>alert('&')</script><img src=x onerror=alert(1)>"
    script = LOOP.replace("step", f"|{name}|").replace("(f ", "(|<i>| ").replace("fun f", "fun |<i>|")
    run("--inst=trigger", "--work-limit=20000", f"--explain={tmp_path}/page.html", script=script)
    page = Page((tmp_path / "page.html").read_text())
    assert name in page.text
    assert "matching loop" in page.text
    assert not {"script", "img", "i", "link"} & set(page.tags)
    assert {"rect", "circle", "line", "table"} <= set(page.tags)
