#include "quant/rounds.hpp"

#include <algorithm>

#include "util/options.hpp"

namespace herbrand::quant {

Rounds::Rounds(ground::Solver& ground) : ground_(ground), environment_(ground.environment()), gate_(ground) {
  ground.set_extension(*this);
  const std::span<const StrategyRow> rows = strategy_rows();
  for (const std::string_view name : split(ground.options().inst, ',')) {
    const auto row = std::ranges::find(rows, name, &StrategyRow::name);
    if (row == rows.end() || row->make == nullptr) continue;
    const Context context{environment_.terms,
                          environment_.rewriter,
                          environment_.budget,
                          ground.options(),
                          ground,
                          ground.egraph(),
                          ground.trail(),
                          gate_,
                          asserted_,
                          static_cast<Origin>(row - rows.begin())};
    players_.push_back({row->make(context), row->stage});
  }
}

void Rounds::quantifier_assigned(Term formula, Lit lit) {
  if (lit.negative()) return skolemize(formula, lit);
  Quantifier*& known = by_formula_[formula];
  if (known == nullptr) {
    known = &quantifiers_.emplace_back(environment_, ground_.egraph(), formula, lit, quantifiers_.size(),
                                       ground_.encoding().variable(lit.var()).generation);
    environment_.budget.charge(50 + 10 * known->slots.size());
  }
  Quantifier& quantifier = *known;
  ground_.trail().set(quantifier.is_asserted, true);
  ground_.trail().push_back(asserted_, &quantifier);
  for (const Player& player : players_) player.strategy->quantifier_asserted(quantifier);
}

void Rounds::skolemize(Term formula, Lit negation) {
  if (!skolemizations_.contains(formula)) {
    TermStore& terms = environment_.terms;
    std::vector<Term> witnesses;
    for (const Sort sort : terms.binder(formula).sorts) {
      witnesses.push_back(terms.fresh_constant(SymbolKind::Skolem, "sk", sort));
    }
    const Term body = environment_.rewriter.substitute(terms.body(formula), witnesses);
    const uint32_t generation = ground_.encoding().variable(negation.var()).generation;
    skolemizations_[formula] = {ground_.add_clause(negation, terms.negate(body), generation), std::move(witnesses)};
    skolem_lemmas_.push_back(terms.make(Kind::Or, {formula, terms.negate(body)}));
  }
  ground_.require(skolemizations_[formula].clause);
}

void Rounds::before_merge(Node root, Node absorbed) {
  for (const Player& player : players_) player.strategy->before_merge(root, absorbed);
}

void Rounds::propagate() {
  for (const Player& player : players_) player.strategy->propagate();
}

bool Rounds::check(ground::Stage stage) {
  if (asserted_.empty()) return false;
  const uint64_t fairness = ground_.options().fairness;
  if (stage == ground::Stage::Checked && rounds_ >= last_combined_round_ + fairness) return false;
  ++rounds_;
  if (stage == ground::Stage::Combined) last_combined_round_ = rounds_;

  const uint64_t admitted_before = gate_.admitted();
  const auto has_added = [&] { return gate_.admitted() > admitted_before; };
  const auto must_stop = [&] { return ground_.in_conflict() || environment_.budget.slice_over(); };
  for (Player& player : players_) {
    const bool is_due = rounds_ >= player.last_round + fairness;
    if (player.stage > stage || (has_added() && !is_due)) continue;
    player.last_round = rounds_;
    player.strategy->run_round(has_added() ? Turn::Fairness : Turn::Regular);
    if (player.strategy->has_model() && !ground_.in_conflict()) return false;
    if (must_stop()) return true;
  }
  if (stage != ground::Stage::Combined) return has_added();
  for (const Player& player : players_) {
    if (has_added() || must_stop()) return true;
    player.strategy->run_round(Turn::LastResort);
    if (player.strategy->has_model()) return false;
  }
  return has_added() || must_stop();
}

bool Rounds::write_model(Model& model) {
  return !asserted_.empty() &&
         std::ranges::any_of(players_, [&](const Player& player) { return player.strategy->write_model(model); });
}

void Rounds::report(Statistics& statistics) const {
  gate_.report(statistics);
  statistics["inst.rounds"] += rounds_;
  statistics["inst.quantifiers"] += quantifiers_.size();
  std::vector<uint64_t> by_origin(strategy_rows().size());
  for (const Instance& instance : gate_.instances()) ++by_origin[instance.origin];
  for (size_t origin = 0; origin < by_origin.size(); ++origin) {
    if (by_origin[origin] > 0) statistics["inst.by." + std::string(strategy_rows()[origin].name)] += by_origin[origin];
  }
}

}  // namespace herbrand::quant
