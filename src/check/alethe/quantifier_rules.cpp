// Instantiation, and the rules that move quantifiers. Those open a binder at probes, and see whether the other side
// closes it again. They rely on every sort having an element.
#include <algorithm>

#include "check/alethe/rule.hpp"

namespace herbrand::check::alethe {
namespace {

bool forall_inst(Step& step, Shape& shape) {
  if (!step.is(shape['q'], Kind::Forall)) return false;
  const auto has_sort = [&](Term value, Sort sort) { return step.terms.sort(value) == sort; };
  if (!std::ranges::equal(step.args, step.formulas.bound_sorts(shape['q']), has_sort)) {
    return step.reject("the arguments do not have the sorts of the variables");
  }
  return step.formulas.same(step.formulas.instantiate(step.formulas.body(shape['q']), step.args), shape['i']) ||
         step.reject("the formula is not the instance at the arguments");
}

// The body of a quantifier, or of several of one kind within each other.
class OpenBody {
 public:
  OpenBody(Step& step, Term quantifier) : step_(step), binding_(step.formulas.binding(quantifier)), body_(quantifier) {}

  // Takes off one more quantifier.
  bool open() {
    Formulas& formulas = step_.formulas;
    if (formulas.binding(body_) != binding_ || (binding_ != Binding::Forall && binding_ != Binding::Exists))
      return false;
    const std::vector<Term> probes = formulas.probes(formulas.bound_sorts(body_), variables_.size());
    variables_.insert(variables_.end(), probes.begin(), probes.end());
    body_ = formulas.instantiate(formulas.body(body_), probes);
    return true;
  }

  // Whether `closed` is `part` under the quantifier, with any of the variables that it does not use left out.
  // If `uses_up`, no later part may have those that it uses.
  bool closes(Term closed, Term part, bool uses_up = false) {
    if (closed == part) return true;
    if (step_.formulas.binding(closed) != binding_) return false;
    step_.budget.charge(variables_.size());
    const std::optional<std::vector<Term>> used = step_.formulas.renaming(closed, part, variables_);
    if (used && uses_up) {
      const HashSet<Term> gone(used->begin(), used->end());
      std::erase_if(variables_, [&](Term variable) { return gone.contains(variable); });
    }
    return used.has_value();
  }

  [[nodiscard]] Term body() const { return body_; }
  [[nodiscard]] bool is_universal() const { return binding_ == Binding::Forall; }

 private:
  Step& step_;
  Binding binding_;
  Term body_;
  std::vector<Term> variables_;
};

bool qnt_rm_unused(Step& step, Shape& shape) {
  OpenBody left(step, shape['a']);
  return left.open() && left.closes(shape['b'], left.body());
}

bool qnt_join(Step& step, Shape& shape) {
  OpenBody left(step, shape['a']);
  return left.open() && left.open() && left.closes(shape['b'], left.body());
}

// A universal distributes over a conjunction. It splits over a disjunction whose parts share no variable.
template <bool kSplits>
bool miniscope(Step& step, Shape& shape) {
  OpenBody left(step, shape['a']);
  const Kind junction = left.is_universal() == kSplits ? Kind::Or : Kind::And;
  if (!left.open() || !step.is(left.body(), junction) || !step.is(shape['b'], junction)) return false;
  return std::ranges::equal(step.terms.args(shape['b']), step.terms.args(left.body()),
                            [&](Term closed, Term part) { return left.closes(closed, part, kSplits); });
}

constexpr Rule kQuantifierRules[] = {
    {"forall_inst", "(or (not q) i)", forall_inst},
    {"qnt_rm_unused", "(= a b)", qnt_rm_unused},
    {"qnt_join", "(= a b)", qnt_join},
    {"qnt_simplify", "(= (forall true) true)"},
    {"qnt_simplify", "(= (forall false) false)"},
    {"qnt_simplify", "(= (exists true) true)"},
    {"qnt_simplify", "(= (exists false) false)"},
    {"miniscope_distribute", "(= a b)", miniscope<false>},
    {"miniscope_split", "(= a b)", miniscope<true>},
    {"miniscope_ite", "(= (forall (ite c a b)) (ite c (forall a) (forall b)))"},
};

}  // namespace

Rules quantifier_rules() { return kQuantifierRules; }

}  // namespace herbrand::check::alethe
