// Terms: immutable, hash-consed, and named by 32-bit handles. An argument is always older than its parent.
//
// Bound variables are de Bruijn indices, so formulas equal up to renaming are one term. In the body of a binder with
// n variables, index i < n is its variable `sorts[i]`, and index n + j is what index j means outside the binder.
// The constructors here check and simplify nothing; the Rewriter has the simplifying ones.
//
//   forall x:Int, y:Real. p(x, y)    is    Forall{sorts = [Int, Real]}(p(Var 0, Var 1))
//
// A symbol always has all its arguments; as a value, or applied to some, it is a Lambda that awaits the others.
//
//   f(a), for a binary f                is    Lambda{sorts = [U]}(f(a, Var 0))
#pragma once

#include <deque>
#include <initializer_list>
#include <span>
#include <string>
#include <vector>

#include "term/signature.hpp"
#include "util/arena.hpp"
#include "util/index_table.hpp"
#include "util/rational.hpp"

namespace herbrand {

using Term = Handle<struct TermTag>;
using Terms = std::span<const Term>;

// The other connectives and comparisons are spelled with these: a < b is not(b <= a), exists is not-forall-not.
enum class Kind : uint8_t {
  True,
  False,
  Numeral,
  Bits,     // a bit-vector, a float or a rounding mode, as the natural number that encodes it
  Root,     // an irrational algebraic number
  Element,  // the payload-th element of an uninterpreted sort; different elements are unequal
  Var,
  Apply,  // of an uninterpreted symbol; a constant has no arguments
  Not,
  And,
  Or,
  Ite,
  Eq,  // two arguments of any one sort, Bool too
  Distinct,
  Add,
  Scale,  // a numeral times a term
  Mul,
  RealDiv,
  IntDiv,
  Mod,
  Le,
  ToReal,
  ToInt,
  BitOp,    // its payload says which: see bits/operators.hpp
  FloatOp,  // likewise: see floats/operators.hpp
  Select,
  Store,
  ConstArray,
  Construct,  // its symbol is a constructor
  Field,      // its symbol is a selector
  Test,       // its symbol is the constructor tested for
  Forall,     // the body, then any Pattern and NoPattern terms
  Lambda,
  Pattern,
  NoPattern,
  Call,     // any term of a function sort, then some or all of its arguments
  Closure,  // a Lambda as the E-graph sees it, which is in no formula: see closure.hpp
  Written,  // an operator that only proofs have; its payload says which: see notation.hpp
};

inline constexpr Term kTrue{0};
inline constexpr Term kFalse{1};
constexpr Term boolean(bool value) { return value ? kTrue : kFalse; }

struct Binder {
  std::vector<Sort> sorts;
  uint32_t weight = 1;  // what an instance adds to the generation
  std::string name{};   // the :qid, for reports only
  bool operator==(const Binder&) const = default;
};

// One real root of a polynomial of degree two or more, which is irreducible, and has coprime integer coefficients of
// which the highest is positive. So a number has one such form.
struct RealRoot {
  std::vector<Rational> coefficients;  // the constant first
  uint32_t position;                   // among the real roots, from 0 for the least
  bool operator==(const RealRoot&) const = default;
};

class TermStore : public Signature {
 public:
  TermStore();

  Term numeral(const Rational& value, Sort sort);
  // A float is its IEEE encoding, with one NaN: no sign, and only the highest bit of the significand. The rounding
  // modes are 0 to 4.
  Term bits(const Rational& value, Sort sort) { return intern(Kind::Bits, intern_number(value), sort, {}); }
  Term root(const RealRoot& number);
  // A BitOp, a FloatOp or a Written.
  Term operation(Kind kind, uint32_t payload, Sort sort, Terms args) { return intern(kind, payload, sort, args); }
  Term element(uint32_t index, Sort sort) { return intern(Kind::Element, index, sort, {}); }
  Term var(uint32_t index, Sort sort) { return intern(Kind::Var, index, sort, {}); }
  // An Apply, Construct or Field term, as the symbol's kind says. With too few arguments, or none, it is the Lambda
  // that awaits the others; that may copy the arguments, so a parser should gather all that there are first.
  Term apply(Symbol symbol, Terms args = {});
  Term apply(Symbol symbol, std::initializer_list<Term> args) { return apply(symbol, Terms(args)); }
  Term test(Symbol constructor, Term arg) { return intern(Kind::Test, constructor.id, kBool, {&arg, 1}); }
  Term const_array(Sort sort, Term element) { return intern(Kind::ConstArray, 0, sort, {&element, 1}); }
  Term forall(const Binder& binder, Term body, Terms patterns = {});
  // Var i of the body is parameter i. The body may be a function itself.
  Term lambda(std::span<const Sort> parameters, Term body);
  // Applies any term of a function sort to its first arguments, or to all.
  Term call(Term function, Terms args);
  Term call(Term function, std::initializer_list<Term> args) { return call(function, Terms(args)); }
  Term closure(Term code, Terms captured) { return intern(Kind::Closure, code.id, sort(code), captured); }
  // Var 0, Var 1 and so on, of these sorts.
  std::vector<Term> variables(std::span<const Sort> sorts);
  // Any kind whose sort follows from its arguments. Arithmetic arguments are all Int or all Real.
  Term make(Kind kind, Terms args);
  Term make(Kind kind, std::initializer_list<Term> args) { return make(kind, Terms(args)); }
  // The operator of `like` on other arguments of the same sorts.
  Term with_args(Term like, Terms args) { return intern(kind(like), payload(like), sort(like), args); }
  // `not`, cancelling a double negation.
  Term negate(Term formula);
  Term fresh_constant(SymbolKind kind, const char* stem, Sort sort) {
    return apply(fresh_symbol(kind, stem, {}, sort));
  }

  using Signature::kind;
  [[nodiscard]] Kind kind(Term term) const { return cells_[term.id].kind; }
  [[nodiscard]] Sort sort(Term term) const { return cells_[term.id].sort; }
  // The span, like every reference that the store returns, stays valid while terms are added.
  [[nodiscard]] Terms args(Term term) const { return {cells_[term.id].args, cells_[term.id].arity}; }
  [[nodiscard]] Term arg(Term term, size_t index) const { return cells_[term.id].args[index]; }
  [[nodiscard]] uint32_t arity(Term term) const { return cells_[term.id].arity; }
  // The index of a Var or an Element. With kind and sort it identifies the operator of any term.
  [[nodiscard]] uint32_t payload(Term term) const { return cells_[term.id].payload; }
  [[nodiscard]] Symbol symbol(Term term) const { return Symbol(payload(term)); }
  // Of a Numeral or of Bits.
  [[nodiscard]] const Rational& value(Term numeral) const { return numbers_[payload(numeral)]; }
  [[nodiscard]] const RealRoot& real_root(Term term) const { return roots_[payload(term)]; }
  [[nodiscard]] const Binder& binder(Term term) const { return binders_[payload(term)]; }
  [[nodiscard]] Term body(Term binder_term) const { return arg(binder_term, 0); }
  [[nodiscard]] Terms patterns(Term quantifier) const { return args(quantifier).subspan(1); }

  [[nodiscard]] bool is_binder(Term term) const { return kind(term) == Kind::Forall || kind(term) == Kind::Lambda; }
  // True, False, a Numeral, Bits, a Root or an Element: two different ones are unequal.
  [[nodiscard]] bool is_atomic_value(Term term) const { return kind(term) <= Kind::Element; }
  // One more than the largest free index; zero for a closed term.
  [[nodiscard]] uint32_t free_limit(Term term) const { return cells_[term.id].free_limit; }
  [[nodiscard]] bool is_closed(Term term) const { return free_limit(term) == 0; }
  // Whether it has a binder: a Lambda counts too, as an equality of functions says something of all arguments.
  [[nodiscard]] bool has_quantifier(Term term) const { return cells_[term.id].has_quantifier; }
  // Whether it, or some subterm, is a function.
  [[nodiscard]] bool is_higher_order(Term term) const { return cells_[term.id].is_higher_order; }
  // The height of the term, saturating at 65,535. A leaf has 0.
  [[nodiscard]] uint32_t depth(Term term) const { return cells_[term.id].depth; }
  [[nodiscard]] size_t size() const { return cells_.size(); }

 private:
  struct Cell {
    const Term* args;
    uint32_t arity;
    uint32_t payload;
    Sort sort;
    uint32_t free_limit;
    uint16_t depth;
    Kind kind;
    bool has_quantifier;
    bool is_higher_order = false;
  };

  Term intern(Kind kind, uint32_t payload, Sort sort, Terms args);
  uint32_t intern_number(const Rational& value);
  uint32_t intern_binder(const Binder& binder);

  std::vector<Cell> cells_;
  Arena<Term> arguments_;
  IndexTable table_;
  std::deque<Rational> numbers_;
  IndexTable number_table_;
  std::deque<RealRoot> roots_;
  IndexTable root_table_;
  std::deque<Binder> binders_;
  IndexTable binder_table_;
};

}  // namespace herbrand
