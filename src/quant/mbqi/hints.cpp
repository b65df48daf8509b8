#include "quant/mbqi/hints.hpp"

#include <algorithm>

#include "term/traversal.hpp"

namespace herbrand::quant {
namespace {

class HintFinder {
 public:
  HintFinder(const Context& context, const Quantifier& quantifier)
      : terms_(context.terms), rewriter_(context.rewriter), budget_(context.budget), quantifier_(quantifier) {}

  std::vector<Shape::Hint> find() {
    const Term body = terms_.body(quantifier_.term);
    literals_ = terms_.kind(body) == Kind::Or ? terms_.args(body) : Terms(&body, 1);
    for (const Term literal : literals_) {
      if (!terms_.has_quantifier(literal) && hints_.empty()) read(literal);
    }
    return std::move(hints_);
  }

 private:
  void read(Term literal) {
    const bool is_negated = terms_.kind(literal) == Kind::Not;
    const Term atom = is_negated ? terms_.arg(literal, 0) : literal;
    const bool is_equation = terms_.kind(atom) == Kind::Eq && !is_negated;
    if (!is_equation && terms_.kind(atom) != Kind::Le) return;
    const Terms sides = terms_.args(atom);
    if (!is_numeric(terms_.sort(sides[0]))) {
      for (const size_t i : {0, 1}) {
        if (is_head(sides[i])) add(sides[i], sides[1 - i]);
      }
      return;
    }
    Term zero = rewriter_.subtract(sides[0], sides[1]);
    if (is_negated) zero = rewriter_.add(zero, terms_.numeral(-1, terms_.sort(zero)));
    for (const Term monomial : monomials_of(terms_, zero)) {
      const Term head = factor_of(terms_, monomial);
      const Rational coefficient = head == monomial ? Rational(1) : terms_.value(terms_.arg(monomial, 0));
      if (!is_head(head) || (terms_.sort(head) == kInt && !coefficient.abs().is_one())) continue;
      return add(head, rewriter_.scale(coefficient.inverse(), rewriter_.subtract(monomial, zero)));
    }
  }

  // Whether it applies a function to different variables. If so, `renaming_` maps them to its parameters.
  bool is_head(Term term) {
    if (terms_.kind(term) != Kind::Apply || terms_.arity(term) == 0 || terms_.is_higher_order(term)) return false;
    budget_.charge(2 + quantifier_.variable_count() / 4);
    renaming_.assign(quantifier_.variable_count(), Term());
    uint32_t position = 0;
    return std::ranges::all_of(terms_.args(term), [&](Term arg) {
      if (terms_.kind(arg) != Kind::Var || renaming_[terms_.payload(arg)]) return false;
      renaming_[terms_.payload(arg)] = terms_.var(position++, terms_.sort(arg));
      return true;
    });
  }

  // Whether it is made of constants, theory operators and the head's variables, so that definitions form no cycle.
  bool is_explicit(Term term) {
    bool fits = !terms_.has_quantifier(term);
    HashSet<Term> seen;
    walk(
        terms_, term,
        [&](Term part) {
          budget_.charge(3);
          if (!fits) return false;
          fits = terms_.kind(part) == Kind::Var ? static_cast<bool>(renaming_[terms_.payload(part)])
                                                : terms_.kind(part) != Kind::Apply || terms_.arity(part) == 0;
          return fits && seen.insert(part).second;
        },
        [](Term) {});
    return fits;
  }

  void add(Term head, Term value) {
    if (terms_.is_closed(value) || !is_explicit(value)) return;
    std::vector<Term> conditions;
    for (const Term literal : literals_) {
      if (is_explicit(literal)) conditions.push_back(terms_.negate(literal));
    }
    hints_.push_back({terms_.symbol(head), rewriter_.substitute(rewriter_.make(Kind::And, conditions), renaming_),
                      rewriter_.substitute(value, renaming_)});
  }

  TermStore& terms_;
  Rewriter& rewriter_;
  Budget& budget_;
  const Quantifier& quantifier_;
  Terms literals_;
  std::vector<Term> renaming_;
  std::vector<Shape::Hint> hints_;
};

}  // namespace

std::vector<Shape::Hint> find_hints(const Context& context, const Quantifier& quantifier) {
  return HintFinder(context, quantifier).find();
}

}  // namespace herbrand::quant
