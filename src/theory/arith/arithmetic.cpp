#include "theory/arith/arithmetic.hpp"

#include <algorithm>

#include "theory/arith/atoms.hpp"
#include "theory/arith/classes.hpp"
#include "theory/arith/division.hpp"
#include "theory/arith/integers.hpp"
#include "theory/arith/products.hpp"
#include "theory/arith/separation.hpp"

namespace herbrand {

namespace arith {

namespace {

// Hands each event from the host to the part that it concerns.
class Solver final : public Arithmetic {
 public:
  explicit Solver(TheoryHost& host)
      : context_(host, *this),
        atoms_(context_),
        classes_(context_),
        separation_(context_, classes_),
        integers_(context_, classes_),
        products_(context_, classes_) {}

  void activate(Node node) override {
    switch (context_.egraph.kind(node)) {
      case Kind::Numeral:
      case Kind::Add:
      case Kind::Scale:
      case Kind::ToReal: classes_.attach(node); break;
      case Kind::IntDiv:
      case Kind::Mod:
      case Kind::RealDiv:
      case Kind::ToInt: define_division(context_, classes_, node); break;
      case Kind::Mul: activate_product(node); break;
      case Kind::Eq: activate_equality(node); break;
      default: return;
    }
    raise_conflict();
  }

  void activate_atom(Term atom, Lit lit) override {
    if (const Var var = atoms_.activate(atom, lit); var != kNoVar) classes_.attach_originals(var);
    raise_conflict();
  }

  void assign(Term atom, Lit lit) override {
    if (context_.terms.kind(atom) == Kind::Eq && lit != context_.host.literal(atom)) {
      const Node equality = context_.egraph.node(atom);
      separation_.add_disequality(equality);
      if (!atoms_.knows(lit)) activate_equality(equality);
    }
    if (atoms_.knows(lit)) atoms_.assign(lit);
    raise_conflict();
  }

  void merge(Node root, Node absorbed) override {
    classes_.merge(root, absorbed);
    raise_conflict();
  }

  void propagate() override {
    const Bounds& bounds = context_.bounds;
    for (; propagated_ < bounds.size() && !context_.in_conflict(); ++propagated_) {
      atoms_.propagate_bound(propagated_);
      const Var var = bounds[propagated_].var;
      if (!bounds.is_fixed(var) || propagated_ != std::max(bounds.index(var, kLower), bounds.index(var, kUpper)))
        continue;
      classes_.merge_fixed(var);
      // Its bounds would then be missing from explanations, which a proof needs whole.
      if (context_.host.decision_level() == 0 && !context_.host.options().wants_proof())
        context_.simplex.make_constant(var);
    }
    if (!context_.host.in_conflict() && context_.simplex.check()) atoms_.propagate_rows();
    raise_conflict();
  }

  Verdict final_check() override {
    const Verdict verdict = check_model();
    raise_conflict();
    return verdict;
  }

  Verdict combine() override { return separation_.separate_shared() ? Verdict::Changed : Verdict::Consistent; }

  void explain(uint32_t cookie, Explanation& out) override {
    context_.bounds.explain(context_.bounds.from_cookie(cookie), out);
  }

  Truth suggest(Term atom, Lit lit) override {
    if (context_.terms.kind(atom) == Kind::Le) return atoms_.evaluate(lit);
    const Node equality = context_.egraph.node(atom);
    const Node a = classes_.delegate(context_.egraph.arg(equality, 0));
    const Node b = classes_.delegate(context_.egraph.arg(equality, 1));
    return a && b ? truth_of(context_.value(a) == context_.value(b)) : Truth::Unknown;
  }

  void backtracked() override {
    propagated_ = std::min(propagated_, context_.bounds.size());
    context_.simplex.backtracked();
  }

  void report(Statistics& statistics) const override {
    statistics["arith.variables"] += context_.simplex.size();
    statistics["arith.pivots"] += context_.simplex.pivot_count();
    statistics["arith.conflicts"] += conflict_count_;
    statistics["arith.equalities"] += classes_.implied_count();
    statistics["arith.separations"] += separation_.split_count();
    statistics["arith.product_lemmas"] += products_.lemma_count();
    integers_.report(statistics);
  }

  Truth bounds_decide(std::span<const Summand> sum, const Rational& limit) override;
  void build_model() override { separation_.build_model(); }
  Rational model_value(Node node) override { return separation_.model_value(node); }

 private:
  void activate_product(Node product) {
    classes_.attach(product);
    separation_.pin(product);
    for (const Node factor : context_.egraph.args(product)) {
      classes_.attach(factor);
      separation_.pin(factor);
    }
    products_.add(product);
  }

  // An equality of terms that arithmetic has never met is the E-graph's alone.
  void activate_equality(Node equality) {
    const Nodes sides = context_.egraph.args(equality);
    if (!context_.linearizer.is_translated(sides[0]) && !context_.linearizer.is_translated(sides[1])) return;
    const Term atom = context_.egraph.term(equality);
    atoms_.activate(atom, context_.host.literal(atom));
  }

  Verdict check_model() {
    if (!context_.simplex.check()) return Verdict::Changed;
    context_.simplex.remove_loose_slacks();
    if (integers_.check() == Verdict::Changed || classes_.merge_implied() || separation_.separate_disequal()) {
      return Verdict::Changed;
    }
    if (products_.empty()) return Verdict::Consistent;
    separation_.remove_infinitesimals();
    return products_.check();
  }

  void raise_conflict() {
    if (!context_.simplex.conflict() || context_.host.in_conflict()) return;
    ++conflict_count_;
    explanation_.clear();
    context_.bounds.explain(*context_.simplex.conflict(), explanation_);
    context_.host.conflict(explanation_);
  }

  [[nodiscard]] Truth interval_decides(const Form& form, const Rational& limit) const;

  Context context_;
  Atoms atoms_;
  Classes classes_;
  Separation separation_;
  Integers integers_;
  Products products_;
  uint32_t propagated_ = 0;  // bounds
  uint64_t conflict_count_ = 0;

  Explanation explanation_;
  Sum sum_;
  Form form_;
};

Truth Solver::interval_decides(const Form& form, const Rational& limit) const {
  const Bounds& bounds = context_.bounds;
  for (const Side side : {kLower, kUpper}) {
    Delta extreme;
    const bool is_bounded = std::ranges::all_of(form, [&](const Monomial& part) {
      const Side own = through(part.coefficient, side);
      if (bounds.has(part.var, own)) extreme.add_mul(part.coefficient, bounds.value(part.var, own));
      return bounds.has(part.var, own);
    });
    if (is_bounded && (extreme <= limit) == (side == kUpper)) return truth_of(side == kUpper);
  }
  return Truth::Unknown;
}

// Three views of the sum are tried: its variables, its own slack, and its row in the tableau.
Truth Solver::bounds_decide(std::span<const Summand> sum, const Rational& limit) {
  const Simplex& simplex = context_.simplex;
  context_.budget.charge(8 + sum.size() * 4);
  const auto is_known = [&](const Summand& part) { return static_cast<bool>(classes_.delegate(part.node)); };
  if (!std::ranges::all_of(sum, is_known)) return Truth::Unknown;
  for (const auto& [coefficient, node] : sum) {
    const bool has_value = !!context_.egraph.value(context_.egraph.root(node));
    const Node chosen = classes_.is_attached(node) && !has_value ? node : classes_.delegate(node);
    simplex.add_original(sum_, context_.linearizer.affine(chosen), coefficient);
  }
  Rational rest = limit - sum_.take(form_);
  if (const Truth truth = interval_decides(form_, rest); truth != Truth::Unknown) return truth;
  if (const Affine slack = simplex.find(form_); slack.var != kNoVar) {
    if (const Truth truth = interval_decides({{slack.var, slack.scale}}, rest); truth != Truth::Unknown) return truth;
  }
  for (const auto& [var, coefficient] : form_) simplex.add_nonbasic(sum_, var, coefficient);
  rest -= sum_.take(form_);
  return interval_decides(form_, rest);
}

}  // namespace

}  // namespace arith

std::unique_ptr<Arithmetic> make_arithmetic(TheoryHost& host) { return std::make_unique<arith::Solver>(host); }

}  // namespace herbrand
