#include "proof/lemma/elimination.hpp"

namespace herbrand::proof::lemma {
namespace {

class Elimination {
 public:
  Elimination(Context& context, const Simplex& simplex);
  std::vector<Simplex::Multiple> run();

 private:
  // Form plus constant is zero, or not negative. It is used at most once, so what it goes into is a tree.
  struct Constraint {
    Simplex::Form form;
    Value constant;
    bool is_equation;
    Simplex::Var bounded = kAbsent;  // if it is a bound
    bool is_lower = false;
    bool is_live = true;
    uint32_t successor = kAbsent;
    Rational weight{};  // in the successor
  };
  struct Occurrence {
    uint32_t constraint;
    uint32_t previous;
  };

  void add(Constraint constraint);
  void retire(uint32_t index);
  bool eliminate(Simplex::Var var);
  std::vector<Simplex::Multiple> multiples_in_last();

  Context& context_;
  const Simplex& simplex_;
  std::vector<Constraint> constraints_;
  std::vector<Occurrence> occurrences_;
  std::vector<uint32_t> last_occurrences_;
  std::vector<uint32_t> live_counts_;
  std::vector<Simplex::Var> due_;
  Simplex::Form scratch_;
};

Elimination::Elimination(Context& context, const Simplex& simplex)
    : context_(context), simplex_(simplex), last_occurrences_(simplex.size(), kAbsent), live_counts_(simplex.size()) {
  constraints_.reserve(2 * size_t{simplex.size()});
  for (Simplex::Var var = 0; var < simplex.size(); ++var) {
    if (simplex.is_unknown(var)) due_.push_back(var);
    for (const bool is_lower : {true, false}) {
      if (!simplex.bound(var, is_lower) || (!is_lower && simplex.is_fixed(var))) continue;
      Constraint bound{simplex.definition(var), {}, simplex.is_fixed(var), var, is_lower};
      bound.constant.add_mul(is_lower ? -1 : 1, simplex.bound(var, is_lower).limit);
      for (Simplex::Entry& entry : bound.form) entry.coefficient *= is_lower ? 1 : -1;
      add(std::move(bound));
    }
  }
}

void Elimination::add(Constraint constraint) {
  context_.spend(4 + constraint.form.size());
  for (const Simplex::Entry& entry : constraint.form) {
    occurrences_.push_back({static_cast<uint32_t>(constraints_.size()), last_occurrences_[entry.var]});
    last_occurrences_[entry.var] = occurrences_.size() - 1;
    ++live_counts_[entry.var];
  }
  constraints_.push_back(std::move(constraint));
}

void Elimination::retire(uint32_t index) {
  constraints_[index].is_live = false;
  for (const Simplex::Entry& entry : constraints_[index].form) {
    if (--live_counts_[entry.var] <= 2) due_.push_back(entry.var);
  }
}

// Returns whether the last constraint is now a contradiction.
bool Elimination::eliminate(Simplex::Var var) {
  const uint32_t count = live_counts_[var];
  if (count == 0 || count > 2) return false;
  uint32_t pair[2] = {};
  for (uint32_t at = last_occurrences_[var], found = 0; found < count; at = occurrences_[at].previous) {
    if (constraints_[occurrences_[at].constraint].is_live) pair[found++] = occurrences_[at].constraint;
  }
  for (const uint32_t index : std::span(pair, count)) retire(index);
  if (count == 1) return false;
  if (constraints_[pair[0]].is_equation) std::swap(pair[0], pair[1]);
  Constraint& kept = constraints_[pair[0]];
  Constraint& added = constraints_[pair[1]];
  added.weight = -*coefficient_in(kept.form, var) / *coefficient_in(added.form, var);
  if (added.weight.sign() < 0 && !added.is_equation) return false;
  kept.weight = 1;
  kept.successor = added.successor = constraints_.size();
  Constraint sum{std::move(kept.form), kept.constant, kept.is_equation};
  context_.spend(cost_of(added.weight) * added.form.size());
  add_multiple(sum.form, added.weight, added.form, var, scratch_);
  sum.constant.add_mul(added.weight, added.constant);
  const bool is_false = sum.form.empty() && (sum.is_equation ? sum.constant != Value{} : sum.constant < Value{});
  add(std::move(sum));
  return is_false;
}

std::vector<Simplex::Multiple> Elimination::multiples_in_last() {
  std::vector<Simplex::Multiple> multiples;
  constraints_.back().weight = constraints_.back().constant < Value{} ? 1 : -1;
  for (size_t i = constraints_.size() - 1; i-- > 0;) {
    Constraint& part = constraints_[i];
    part.weight *= part.successor == kAbsent ? Rational() : constraints_[part.successor].weight;
    context_.spend(cost_of(part.weight));
    if (part.bounded == kAbsent || part.weight.is_zero()) continue;
    const bool is_lower = part.is_lower == (part.weight.sign() > 0);
    multiples.push_back({simplex_.bound(part.bounded, is_lower).reason, part.weight.abs()});
  }
  return multiples;
}

std::vector<Simplex::Multiple> Elimination::run() {
  for (size_t next = 0; next < due_.size();) {
    if (eliminate(due_[next++])) return multiples_in_last();
  }
  return {};
}

}  // namespace

std::vector<Simplex::Multiple> refute_by_elimination(Context& context, const Simplex& simplex) {
  return Elimination(context, simplex).run();
}

}  // namespace herbrand::proof::lemma
