#include "check/alethe/proof_check.hpp"

#include <gtest/gtest.h>

#include "check/alethe/small_problem.hpp"
#include "frontend/smtlib/error.hpp"

namespace herbrand::check::alethe {
namespace {

using smtlib::join;

// The step at fault and the cause, or nothing if all steps are right. The proof need not be finished.
std::string fault_of(std::string_view steps, const std::string& commands = "") {
  const Verdict verdict = SmallProblem(commands).check(join({steps, "(step end (cl) :rule hole)"}));
  if (verdict.kind == Verdict::Kind::Holey) return verdict.holes.size() == 1 ? "" : verdict.text();
  return join({verdict.step, ": ", verdict.cause});
}

TEST(ProofCheckTest, Verdicts) {
  SmallProblem problem("(assert p) (assert (not p))");
  const std::string start = "(assume h1 p)\n(assume h2 (not p))\n";
  const std::string proof = start + "(step t (cl) :rule resolution :premises (h1 h2))";
  for (const std::string& text : {proof, join({"(", proof, ")"}), join({"; comment\nunsat\n(", proof, ")\n"})}) {
    EXPECT_TRUE(is_proof(text));
    EXPECT_EQ(problem.check(text).text(), "valid\n");
  }
  EXPECT_EQ(problem.check(start).text(), "invalid\nline 2: the proof does not end in the empty clause\n");
  EXPECT_EQ(problem.check(proof + "(assume h3 p)").kind, Verdict::Kind::Invalid);
  EXPECT_EQ(problem.check("").kind, Verdict::Kind::Invalid);
  EXPECT_EQ(problem.check(start + "(step t (cl) :rule or :premises (h1))").text(),
            "invalid\nstep t, line 3: or: the step does not fit the rule\n");
  EXPECT_EQ(problem
                .check(R"((step a (cl p) :rule hole :args ("limit")) (step b (cl p) :rule lia_generic)
                          (step c (cl p) :rule strange :args ((odd (! q :named n1)) (:= x 1/2)))
                          (step d (cl n1) :rule hole :args ("limit")) (step e (cl) :rule hole))")
                .text(),
            "holey\n1 hole\n1 lia_generic\n2 limit\n1 strange\n");
  for (const char* model : {"", "()", "sat\n((define-fun p () Bool true))", "(model (define-fun step () Int 1))"}) {
    EXPECT_FALSE(is_proof(model)) << model;
  }
}

TEST(ProofCheckTest, BadTextHasAPlaceAndACause) {
  SmallProblem problem;
  const std::pair<const char*, const char*> cases[] = {
      {"(assume h\n  (P i))", "2:3: argument 1 of P has sort Int, but must have sort U"},
      {"(step t (cl a) :rule true)", "1:13: the literal has sort U, but must have sort Bool"},
      {"(step t (cl x) :rule true)", "1:13: unknown symbol x"},
      {"(step t (or p) :rule true)", "1:10: a clause starts with cl"},
      {"(step t (cl p))", "1:14: the step has no :rule"},
      {"(step t (cl (forall ((x U)) p q)))", "1:31: expected ')', found 'q'"},
      {"(step t (cl (forall ((x U)))))", "1:28: expected a term, found ')'"},
      {"(step t (cl (!)))", "1:13: an annotation needs a term"},
      {"(step t (cl (P (choice ((x U) (y U)) p))))", "1:16: choice binds one variable"},
      {"(step t (cl (let ((z p)) z)))", "1:14: a proof may not use let"},
      {"(step t (cl (! p :named z) (! q :named z)))", "1:40: z is already defined"},
      {"(define-fun z () Int p)", "1:22: the body of the definition has sort Bool, but must have sort Int"},
      {"(assert p)", "1:2: a proof has no command assert"},
      {"(assume h (not", "1:15: unexpected end of input with 2 unclosed '('s: expected a term"},
  };
  for (const auto& [text, message] : cases) {
    const Verdict verdict = problem.check(text);
    EXPECT_EQ(verdict.kind, Verdict::Kind::Unreadable) << text;
    EXPECT_EQ(join({std::to_string(verdict.position.line), ":", std::to_string(verdict.position.column), ": ",
                    verdict.cause}),
              message);
  }
}

TEST(ProofCheckTest, AssumptionsAreAssertionsAsWritten) {
  const std::string commands = R"(
    (define-fun below ((x Int)) Bool (< (- x) j))
    (define-fun-rec twice ((x Int)) Int (ite (> x 0) (+ 2 (twice (- x 1))) 0))
    (push) (assert r) (pop)
    (assert (=> p (below 5)))
    (assert (forall ((x U)) (! (= (f x) x) :pattern ((f x)) :qid fixed)))
    (check-sat-assuming ((not q))))";
  for (const char* formula : {"(=> p (< (- 5) j))", "(=> p (below 5))", "(forall ((y U)) (= y (f y)))", "(not q)",
                              "(forall ((x Int)) (= (twice x) (ite (not (<= x 0)) (+ 2 (twice (+ x (- 1)))) 0)))"}) {
    EXPECT_EQ(fault_of(join({"(assume h ", formula, ")"}), commands), "") << formula;
  }
  for (const char* formula : {"r", "q", "(or (not p) (< (- 5) j))", "(exists ((y U)) (= y (f y)))"}) {
    EXPECT_EQ(fault_of(join({"(assume h ", formula, ")"}), commands), "h: the problem does not assert this formula");
  }
  for (const char* hiding : {"(define-fun q () Bool true)", "(declare-fun q () Bool)"}) {
    EXPECT_EQ(fault_of(join({hiding, "(assume h (not q))"}), commands), "h: the problem does not assert this formula");
  }
}

TEST(ProofCheckTest, FractionsAreReadWhereverTextIsSkipped) {
  EXPECT_EQ(fault_of("(assume h (! (< s -1/2) :pattern ((+ s 1/3)) :named n1) :weight 2/3)", "(assert (< s (- 0.5)))"),
            "");
}

TEST(ProofCheckTest, Subproofs) {
  const std::string start =
      "(anchor :step t) (assume h1 p) (assume h2 q) (step u (cl p) :rule reordering :premises (h1))";
  const std::string whole = start + "(step t (cl (not p) (not q) p) :rule subproof :discharge (h1 h2))";
  EXPECT_EQ(fault_of(whole), "");
  EXPECT_EQ(fault_of(start + "(step t (cl (not p) (not q) p) :rule subproof)"), "");
  EXPECT_EQ(fault_of(start + "(step t (cl (not q) p) :rule subproof :discharge (h2))"),
            "t: subproof: a supposition is not discharged");
  EXPECT_NE(fault_of(start + "(step t (cl (not p) (not q) r) :rule subproof :discharge (h1 h2))"), "");
  EXPECT_EQ(fault_of(start + "(step t (cl p) :rule reordering :premises (u))"),
            "t: reordering: it cannot close a subproof");
  EXPECT_EQ(fault_of(start), "t: its subproof is never closed");
  EXPECT_EQ(fault_of(whole + "(step v (cl p) :rule reordering :premises (u))"),
            "v: u is no earlier line, or lies in a closed subproof");
  EXPECT_EQ(fault_of("(step u (cl) :rule resolution :premises (u))"),
            "u: u is no earlier line, or lies in a closed subproof");
  EXPECT_EQ(fault_of(whole + "(step t (cl true) :rule true)"), "t: another line has this name");
  EXPECT_EQ(fault_of("(anchor :step t) (step t (cl false) :rule subproof)"), "t: subproof: its subproof is empty");
  EXPECT_EQ(fault_of(R"((anchor :step t :args ((:= (x U) a))) (step u (cl (! (= x a) :named e)) :rule refl)
                        (step t (cl e) :rule subproof))"),
            "t: subproof: its anchor has variables");
}

std::string binding(std::string_view context, std::string_view last, std::string_view conclusion,
                    std::string_view rule = "bind") {
  return join({"(anchor :step t :args (", context, ")) (step u (cl (= ", last,
               ")) :rule hole) (step t (cl (= ", conclusion, ")) :rule ", rule, ")"});
}

TEST(ProofCheckTest, Bind) {
  const std::string_view both = "(x U) (y U)";
  EXPECT_EQ(fault_of(binding("(x U)", "(P x) (R x x)", "(exists ((x U)) (P x)) (exists ((x U)) (R x x))")), "");
  EXPECT_EQ(fault_of(binding("(y U) (:= (x U) y)", "(P x) (R y a)", "(forall ((x U)) (P x)) (forall ((y U)) (R y a))")),
            "");
  EXPECT_EQ(fault_of(binding("(x U)", "(P x) p", "(choice ((x U)) (P x)) (choice ((x U)) p)")), "");
  EXPECT_EQ(fault_of(binding(both, "(R x y) (R x y)", "(forall ((x U) (y U)) (R x y)) (forall ((y U) (x U)) (R x y))")),
            "");
  EXPECT_EQ(fault_of(binding(both, "(g x y) x", "(lambda ((y U) (x U)) (g x y)) (lambda ((y U) (x U)) x)")), "");

  const std::string wrong[] = {
      binding(both, "(g x y) (g x y)", "(lambda ((x U) (y U)) (g x y)) (lambda ((y U) (x U)) (g x y))"),
      binding(both, "x x", "(lambda ((x U) (y U)) x) (lambda ((x U) (y U)) y)"),
      binding("(x U)", "(P x) (P x)", "(forall ((x U)) (P x)) (exists ((x U)) (P x))"),
      binding("(x U)", "(R x x) p", "(forall ((x U) (y U)) (R x y)) (forall ((x U) (y U)) p)"),
      binding("(x U)", "(P a) p", "(forall ((x U)) (P x)) (forall ((x U)) p)"),
      binding("(:= (x U) a)", "(P x) (P a)", "(forall ((x U)) (P x)) (forall ((x U)) (P a))"),
      binding("(x U) (:= (x U) a)", "(P x) (P a)", "(forall ((x U)) (P x)) (forall ((x U)) (P a))"),
      binding("(x U) (y U) (:= (x U) y)", "(R x y) p", "(forall ((x U) (y U)) (R x y)) (forall ((x U) (y U)) p)"),
      binding("(z U) (:= (y U) z) (y U) (:= (x U) y)", "(R x y) (R y y)",
              "(forall ((y U) (z U)) (R y z)) (forall ((y U) (z U)) (R z z))"),
      binding("(x U)", "(! (P x) :named px) px", "(forall ((x U)) (P x)) (forall ((y U)) px)"),
      R"((anchor :step t :args ((x U))) (assume u (= (P x) p))
         (step t (cl (= (forall ((x U)) (P x)) (forall ((x U)) p))) :rule bind))",
  };
  for (const std::string& steps : wrong) EXPECT_TRUE(fault_of(steps).starts_with("t: bind: ")) << steps;
}

TEST(ProofCheckTest, AVariableThatAHypothesisMentionsIsNotArbitrary) {
  const auto shadowing = [](std::string_view outer, std::string_view premise) {
    return fault_of(join({outer, "(anchor :step t :args ((x U))) (step u (cl (= (P x) (P a))) :rule cong :premises (",
                          premise, ")) (step t (cl (= (forall ((x U)) (P x)) (forall ((x U)) (P a)))) :rule bind)"}));
  };
  const std::string refusal = "t: bind: it rests on a supposition or a context that mentions a variable of its anchor";
  const std::string supposing =
      "(anchor :step o :args ((x U))) (step free (cl (= x a)) :rule hole) (anchor :step s) (assume h (= x a))";
  EXPECT_EQ(shadowing(supposing, "h"), refusal);
  EXPECT_EQ(shadowing(supposing, "free"), "s: its subproof is never closed");
  EXPECT_EQ(shadowing("(anchor :step o :args ((:= (x U) a))) (step h (cl (= x a)) :rule refl)", "h"), refusal);
  EXPECT_EQ(
      fault_of("(anchor :step o :args ((:= (x U) a))) (anchor :step t :args ((x U))) (step u (cl (= x a)) :rule refl)"),
      "u: refl: the two sides differ, with the context applied too");
  EXPECT_EQ(fault_of(R"((anchor :step o :args ((x U) (:= (y U) x))) (anchor :step t :args ((x U)))
                        (step u (cl (= (P y) (P x))) :rule refl)
                        (step t (cl (= (forall ((x U)) (P y)) (forall ((x U)) (P x)))) :rule bind))"),
            refusal);
}

TEST(ProofCheckTest, Skolemization) {
  const std::string witnesses = R"(
    (define-fun first () U (choice ((x U)) (not (forall ((y U)) (! (R x y) :named rxy)))))
    (define-fun second ((x U)) U (choice ((y U)) (not rxy)))
    (define-fun some () U (choice ((z U)) (P z))))";
  EXPECT_EQ(fault_of(witnesses + R"(
    (anchor :step t :args ((:= (x U) first) (:= (y U) (second first))))
    (step u (cl (= rxy (R first (second first)))) :rule refl)
    (step t (cl (= (forall ((x U) (y U)) rxy) (R first (second first)))) :rule sko_forall)
    (step e (cl (= a b)) :rule hole)
    (step c (cl (= (second a) (second b))) :rule cong :premises (e)))"),
            "");
  EXPECT_EQ(fault_of(witnesses + binding("(:= (x U) some)", "(P x) p", "(exists ((x U)) (P x)) p", "sko_ex")), "");
  const std::string wrong[] = {
      binding("(:= (x U) some)", "(P x) p", "(forall ((x U)) (P x)) p", "sko_forall"),
      binding("(:= (x U) some)", "(P x) p", "(forall ((x U)) (P x)) p", "sko_ex"),
      binding("(:= (x U) a)", "(P x) p", "(exists ((x U)) (P x)) p", "sko_ex"),
      binding("(:= (x U) some)", "(P x) (! (P x) :named px)", "(exists ((x U)) (P x)) px", "sko_ex"),
      binding("(:= (x U) some) (:= (x U) a)", "(P x) p", "(exists ((x U)) (P x)) p", "sko_ex"),
      binding("(:= (x U) first) (:= (y U) (second a))", "rxy p", "(forall ((x U) (y U)) rxy) p", "sko_forall"),
  };
  for (const std::string& steps : wrong) EXPECT_TRUE(fault_of(witnesses + steps).starts_with("t: sko_")) << steps;
}

TEST(ProofCheckTest, ExtensionalityNeedsItsOwnWitness) {
  const auto with_witness = [](std::string_view predicate) {
    return fault_of(join({"(define-fun at () Int (choice ((z Int)) ", predicate,
                          ")) (step t (cl (= m n) (not (= (select m at) (select n at)))) :rule arrays_ext)"}));
  };
  EXPECT_EQ(with_witness("(not (= (select m z) (select n z)))"), "");
  EXPECT_EQ(with_witness("(not (= (select n z) (select m z)))"), "");
  EXPECT_NE(with_witness("(not (= (select m z) (select n i)))"), "");
  EXPECT_NE(with_witness("(= (select m z) (select n z))"), "");
}

TEST(ProofCheckTest, IdentitiesOfSumsNeedNoSearchAndAnUndecidedOneIsAHole) {
  SmallProblem problem(
      "(declare-const x (_ BitVec 32)) (declare-const y (_ BitVec 32)) (declare-const z (_ BitVec 32))");
  const auto holes = [&](std::string_view equation) {
    return problem.check(join({"(step t (cl (= ", equation, ")) :rule bitblast) (step e (cl) :rule hole)"}), 1).text();
  };
  for (const char* equation : {"(bvadd x (bvsub y z) x (bvnot y)) (bvadd (bvnot z) (bvshl x #x00000001))",
                               "(bvmul x (bvmul z y #x00000003)) (bvmul (bvmul y x) #x00000003 z)",
                               "(bvmul (bvmul (bvadd x z) y) z) (bvmul z (bvmul (bvadd x z) y))",
                               "(= (bvmul x #x00000003) (bvmul y #x00000009)) (= (bvadd y y y) x)"}) {
    EXPECT_EQ(holes(equation), "holey\n1 hole\n") << equation;
  }
  EXPECT_EQ(holes("(bvurem x y) (bvsub x (bvmul y (bvudiv x y)))"), "holey\n1 bitblast\n1 hole\n");
}

TEST(ProofCheckTest, DepthAndLengthCostNoStackAndLinearWork) {
  constexpr int kSize = 20'000;
  std::string deep;
  std::string chain;
  std::string premises;
  for (int i = 0; i < kSize; ++i) {
    const std::string own = std::to_string(i);
    deep += "(+ 1 ";
    chain += join({"(step c", own, " (cl (not (= i ", own, ")) (= i ", std::to_string(i + 1), ")) :rule hole)"});
    premises += " c" + std::to_string(i * 7 % kSize);
  }
  deep += "x" + std::string(kSize, ')');
  EXPECT_EQ(fault_of(join(
                {"(define-fun far ((x Int)) Int ", deep, ") (step t (cl (< i (far i))) :rule la_generic :args (1))"})),
            "");
  EXPECT_EQ(
      fault_of(join({chain, "(step t (cl (not (= i 0)) (= i 20000)) :rule resolution :premises (", premises, "))"})),
      "");
}

}  // namespace
}  // namespace herbrand::check::alethe
