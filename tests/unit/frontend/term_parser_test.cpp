#include "frontend/smtlib/term_parser.hpp"

#include <gtest/gtest.h>

#include "frontend/smtlib/declarations.hpp"
#include "frontend/smtlib/error.hpp"
#include "term/printer.hpp"
#include "util/random.hpp"

namespace herbrand::smtlib {
namespace {

class TermParserTest : public testing::Test {
 protected:
  using Cases = std::initializer_list<std::pair<const char*, const char*>>;

  TermParserTest() {
    for (const char* text : {"a () Int", "b () Int", "r () Real", "p () Bool", "q () Bool", "f (Int) Int",
                             "g (Int Int) Int", "m () (Array Int Int Real)"}) {
      run(&Declarations::declare_fun, text);
    }
    run(&Declarations::declare_datatype, "List (par (T) ((nil) (cons (head T) (tail (List T)))))");
    run(&Declarations::declare_const, "l (List Int)");
  }

  void run(void (Declarations::*read)(), const std::string& text) {
    lexer.start(text);
    (declarations.*read)();
  }
  Term parse(const std::string& text) {
    lexer.start(text);
    return parser.parse();
  }
  std::string reprint(const std::string& text) {
    try {
      return to_string(terms, parse(text));
    } catch (const CommandError& error) {
      parser.abandon();
      return error.what();
    }
  }
  void expect(Cases cases) {
    for (const auto& [text, printed] : cases) EXPECT_EQ(reprint(text), printed) << text;
  }

  TermStore terms;
  Names names;
  Lexer lexer{names};
  SymbolTable symbols{terms, names};
  SortParser sorts{lexer, symbols.types()};
  TermParser parser{lexer, symbols, sorts};
  Declarations declarations{lexer, symbols, sorts, parser};
};

TEST_F(TermParserTest, OperatorsAreSpelledWithTheFewKinds) {
  expect({
      {"(- a b 2)", "(+ a (* (- 1) b) (- 2))"},
      {"(< a b 3)", "(and (not (<= b a)) (not (<= 3 b)))"},
      {"(=> p q p)", "(or (not p) (or (not q) p))"},
      {"(xor p q)", "(not (= p q))"},
      {"(div a b 2)", "(div (div a b) 2)"},
      {"(abs a)", "(ite (<= 0 a) a (* (- 1) a))"},
      {"(is_int r)", "(= (to_real (to_int r)) r)"},
      {"(+ a r (- (/ 1 2)) 1)", "(+ (to_real a) r (- (/ 1.0 2.0)) 1.0)"},
      {"(/ 1 0)", "(/ 1.0 0.0)"},
      {"((_ divisible 3) a)", "(= (mod a 3) 0)"},
      {"(store m a b 1)", "(store m a (store (select m a) b 1.0))"},
      {"(and)", "true"},
      {"-7", "(- 7)"},
  });
}

TEST_F(TermParserTest, WrittenTermsLowerToThePlainOnes) {
  const std::vector<std::string> texts{
      "(=> p (not (not q)) (xor p q (not true)))",
      "(< (- a) (- a b 2) (- 5) (- r (/ 1 2)))",
      "(exists ((x Int)) (! (not (>= x (abs (- a)))) :pattern ((f (- x 1)))))",
      "(let ((c (> a b))) (match l ((nil c) ((cons h t) (=> c (< h 0))))))",
      "(gq.most (lambda ((x Int)) (> x 0)) (lambda ((x Int)) (< x 9)))",
  };
  std::vector<Term> plain(texts.size());
  std::ranges::transform(texts, plain.begin(), [&](const std::string& text) { return parse(text); });
  EXPECT_EQ(parser.as_written(), plain.back());
  parser.keep_notation();
  for (size_t i = 0; i < texts.size(); ++i) {
    EXPECT_EQ(parse(texts[i]), plain[i]) << texts[i];
    EXPECT_NE(parser.as_written(), plain[i]) << texts[i];
    EXPECT_EQ(Lowering(terms)(parser.as_written()), plain[i]) << texts[i];
  }
}

TEST_F(TermParserTest, MacrosAndNamesKeepTheNotationAndNothingElseDoes) {
  const Term plain = parse("(< a b)");
  const Term less = written(terms, Notation::Less, {parse("a"), parse("b")});
  parser.keep_notation();
  run(&Declarations::define_fun, "below ((x Int)) Bool (< x b)");
  for (const char* text : {"(below a)", "(! (< a b) :named n :lblpos label)", "n"}) {
    EXPECT_EQ(parse(text), plain) << text;
    EXPECT_EQ(parser.as_written(), less) << text;
  }
  EXPECT_EQ(symbols.labels()[0].formula, plain);
  const std::string recursive = "again () Bool (below a)";
  lexer.start(recursive);
  EXPECT_EQ(declarations.define_fun_rec()[0].body, plain);
}

TEST_F(TermParserTest, PatternsGoToTheQuantifierWhoseBodyTheyAnnotate) {
  expect({
      {"(exists ((x Int)) (let ((y (f x))) (! (= y a) :pattern (y) :no-pattern ((g x x)))))",
       "(not (forall ((x!0 Int)) (! (not (= (f x!0) a)) :pattern ((f x!0)) :no-pattern (g x!0 x!0))))"},
      {"(forall ((x (Int))) (! p :pattern (g x a) :pattern (a (f x)) :pattern () :no-pattern (f x)))",
       "(forall ((x!0 Int)) (! p :pattern ((g x!0 a)) :pattern (a (f x!0)) :no-pattern (f x!0)))"},
      {"(forall ((x Int)) (! (forall ((y Int)) (= x y)) :pattern ((f x))))",
       "(forall ((x!0 Int)) (! (forall ((x!1 Int)) (= x!0 x!1)) :pattern ((f x!0))))"},
      {"(forall ((x Int)) (not (! (= x a) :pattern ((f x)) :flag :other (1 2))))",
       "(forall ((x!0 Int)) (not (= x!0 a)))"},
  });
  const Term quantifier = parse("(forall ((x Int)) (! (= x a) :qid |the name| :weight 7))");
  EXPECT_EQ(terms.binder(quantifier), (Binder{{kInt}, 7, "the name"}));
}

TEST_F(TermParserTest, DatatypesAreInstantiatedOnDemand) {
  expect({
      {"(cons 1 nil)", "((as cons (List Int)) 1 (as nil (List Int)))"},
      {"(cons 1 (as nil (List Real)))", "((as cons (List Real)) 1.0 (as nil (List Real)))"},
      {"nil", "the sort of nil cannot be inferred: write (as nil SORT)"},
      {"(is-cons l)", "((_ is cons) l)"},
      {"(match l (((cons h t) h) (other r)))", "(ite ((_ is cons) l) (to_real (head l)) r)"},
      {"(match l ((nil 0)))", "match has no case for cons"},
      {"(head a)", "head cannot be applied to (Int)"},
  });
}

TEST_F(TermParserTest, MacrosCaptureNothing) {
  run(&Declarations::define_fun, "above ((x Int)) Bool (forall ((y Int)) (<= y x))");
  run(&Declarations::define_fun, "both ((x Int) (y Int)) Bool (and (above y) (above (f x)))");
  run(&Declarations::define_const, "fixed Bool (both a b)");
  EXPECT_EQ(parse("(forall ((y Int)) (both y a))"),
            parse("(forall ((y Int)) (and (forall ((z Int)) (<= z a)) (forall ((z Int)) (<= z (f y)))))"));
  EXPECT_EQ(parse("fixed"), parse("(and (above b) (above (f a)))"));
}

TEST_F(TermParserTest, AnUnusedPreludeIsNotExpanded) {
  run(&Declarations::define_fun, "h0 ((x Int)) Int (f x)");
  for (int i = 1; i <= 100; ++i) {
    const std::string inner = join({"(h", std::to_string(i - 1), " "});
    run(&Declarations::define_fun, join({"h", std::to_string(i), " ((x Int)) Int ", inner, inner, "x))"}));
  }
  EXPECT_EQ(reprint("(h2 a)"), "(f (f (f (f a))))");
  EXPECT_LT(terms.size(), 500U);
}

TEST_F(TermParserTest, ErrorsNameTheCause) {
  expect({
      {"(f p)", "argument 1 of f has sort Bool, but must have sort Int"},
      {"(f r)", "argument 1 of f has sort Real, but must have sort Int"},
      {"(g a)", "g takes 2 arguments, not 1"},
      {"(+ p 1)", "argument 1 of + has sort Bool, but must have sort Int or Real"},
      {"(select a 1)", "argument 1 of select has sort Int, but must have an array sort"},
      {"(forall ((x Int)) x)", "the body of the quantifier has sort Int, but must have sort Bool"},
      {"(forall ((x Int)) (! (= x a) :named n))", "the term named n has free variables"},
      {"(let ((z 1)) (unheard z))", "unknown symbol unheard"},
      {"z", "unknown symbol z"},
      {"(bvadd true #b1)", "argument 1 of bvadd has sort Bool, but must have a bit-vector sort"},
      {"(_ bv1 0)", "a bit-vector has from 1 to 1048576 bits"},
      {"(str.len \"\")", "unsupported theory: strings"},
      {"((lambda ((x Int)) x) 1 2)", "a function of sort (-> Int Int) takes 1 argument, not 2"},
  });
}

// One random formula written twice: with `let` and reused names, and with each `let` expanded and each name new.
class FormulaPair {
 public:
  using Texts = std::pair<std::string, std::string>;
  explicit FormulaPair(uint64_t seed) : random_(seed) {}

  Texts formula(int depth, std::vector<std::string> meanings = {"a", "b", "0"}) {
    if (depth == 0) return combine("<=", number(meanings), number(meanings));
    const uint32_t bound = random_.below(meanings.size());
    const uint32_t choice = random_.below(3);
    if (choice == 0) {
      const Texts left = formula(depth - 1, meanings);
      return combine("and", left, formula(depth - 1, meanings));
    }
    const Texts value = number(meanings);
    meanings[bound] = choice == 1 ? value.second : join({"v", std::to_string(count_++)});
    const Texts body = formula(depth - 1, meanings);
    if (choice == 1) return {join({"(let ((", kNames[bound], " ", value.first, ")) ", body.first, ")"}), body.second};
    return {join({"(forall ((", kNames[bound], " Int)) ", body.first, ")"}),
            join({"(forall ((", meanings[bound], " Int)) ", body.second, ")"})};
  }

 private:
  static constexpr std::string_view kNames[] = {"a", "b", "c"};

  static Texts combine(std::string_view head, const Texts& a, const Texts& b) {
    return {join({"(", head, " ", a.first, " ", b.first, ")"}), join({"(", head, " ", a.second, " ", b.second, ")"})};
  }
  Texts number(const std::vector<std::string>& meanings) {
    const uint32_t a = random_.below(meanings.size());
    const uint32_t b = random_.below(meanings.size());
    return combine("g", {std::string(kNames[a]), meanings[a]}, {std::string(kNames[b]), meanings[b]});
  }

  Random random_;
  int count_ = 0;
};

TEST_F(TermParserTest, LetIsSubstitutionAndPrintingReadsBack) {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    const auto [with_lets, expanded] = FormulaPair(seed).formula(10);
    const Term term = parse("(let ((c 0)) " + with_lets + ")");
    ASSERT_EQ(term, parse(expanded)) << with_lets;
    ASSERT_EQ(term, parse(to_string(terms, term))) << with_lets;
  }
}

}  // namespace
}  // namespace herbrand::smtlib
