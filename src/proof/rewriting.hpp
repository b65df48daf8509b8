// Proves that terms equal their normal forms. The rewriter records nothing: it is asked again for each subterm, and
// each of its steps is then a small lemma.
//
// Terms stay open here, since a normal form depends on the age of variables. A Scope says what those stand for.
//
//   rewrite(f(x + 0), scope)    is    cong from the lemma (= (+ v 0) v),    where the scope has v for x
#pragma once

#include <optional>
#include <vector>

#include "proof/calculus.hpp"
#include "term/rewriter.hpp"
#include "term/traversal.hpp"

namespace herbrand::proof {

struct Scope {
  Scope() = default;
  // Within a binder of `outer`.
  Scope(Terms innermost, const Scope& outer) : values(innermost.begin(), innermost.end()) {
    values.insert(values.end(), outer.values.begin(), outer.values.end());
  }

  std::vector<Term> values;  // closed, by index
  TransformCache closed;
  TransformCache rewritten;
  HashMap<uint64_t, Line> rewritings;
  HashMap<uint64_t, Line> equations;
};

// Counts the depth of a recursion that gives up when it is too deep.
class Descent {
 public:
  static constexpr uint32_t kDeepest = 600;

  explicit Descent(uint32_t& depth) : depth_(++depth) {}
  ~Descent() { --depth_; }
  Descent(const Descent&) = delete;
  Descent& operator=(const Descent&) = delete;
  [[nodiscard]] bool is_too_deep() const { return depth_ > kDeepest; }

 private:
  uint32_t& depth_;
};

class Rewriting {
 public:
  Rewriting(Calculus& calculus, Rewriter& rewriter)
      : calculus_(calculus), terms_(calculus.terms), rewriter_(rewriter), lower_(terms_) {}

  Scope& top() { return top_; }
  Rewriter& rewriter() { return rewriter_; }
  Term normal(Term term) { return rewriter_.rewrite(lower_(term)); }
  // With the scope's values for the variables.
  Term close(Term term, Scope& scope);

  // These give equalities of the closed terms.
  Line rewrite(Term term, Scope& scope);
  // The two have one normal form, or nearly so.
  Line settle(Term a, Term b, Scope& scope);
  Line hole(std::string_view kind, Term a, Term b, Scope& scope);
  // The two binders have the same variables. `equate_bodies` is given the scope of those.
  template <class EquateBodies>
  Line bind(Term a, Term b, Scope& scope, EquateBodies&& equate_bodies) {
    const Term left = close(a, scope);
    const Term right = close(b, scope);
    Variables& variables = calculus_.variables;
    const std::vector<Term> names =
        variables.of(terms_.binder(a).sorts, std::max(variables.rank(left), variables.rank(right)) + 1);
    Scope inner(names, scope);
    const Line bodies = equate_bodies(inner);
    return calculus_.bind(left, right, names, bodies ? calculus_.left(bodies) : Term(), bodies);
  }

  struct Image {
    Term term;
    Line line;
  };
  // The quantifier without the variables that its body lacks, and without patterns if there were any such.
  Image drop_unused(Term quantifier, Scope& scope);
  // One quantifier for two that are directly nested, with the inner variables first.
  Image join(Term quantifier, Scope& scope);
  // The universal for an equality of functions, not in normal form.
  Image pointwise(Term equality, Scope& scope);

 private:
  // Where a subterm stands. Parts of one sum or junction are not normalised alone, which would take quadratic space.
  enum Place : uint32_t { kAlone, kConjunct, kDisjunct, kSummand };

  Place place_below(Term term, Place place, uint32_t index);
  Line rewrite_binder(Term term, Scope& scope);
  Line reshape(Term quantifier, Term target, Scope& scope);
  Line step(Term from, Term to, Scope& scope);
  std::optional<Line> bridge(Term a, Term b, Scope& scope);
  Line expand_equality(Term equality, Term target, Scope& scope);
  std::vector<Term> quantifiers_only_in(Term term, Term other);

  Calculus& calculus_;
  TermStore& terms_;
  Rewriter& rewriter_;
  Lowering lower_;
  Scope top_;
  TermMap<Term> absorbers_;
  uint32_t depth_ = 0;
};

}  // namespace herbrand::proof
