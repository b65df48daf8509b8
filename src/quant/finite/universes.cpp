#include "quant/finite/universes.hpp"

#include <algorithm>

namespace herbrand::quant {
namespace {

// An element has a false equality with so many others, which makes congruence falsify equalities between their classes.
constexpr uint32_t kMostStatedDisequalities = 48;

}  // namespace

Universes::Universes(ground::Solver& ground, const SortInference& sorts, const Symmetry& symmetry)
    : ground_(ground),
      terms_(ground.environment().terms),
      budget_(ground.environment().budget),
      egraph_(ground.egraph()),
      sorts_(sorts),
      symmetry_(symmetry),
      sizes_(sorts.dimensions().size()),
      limits_(sizes_.size()),
      elements_(terms_.sort_count()) {}

void Universes::grow(const Sizes& sizes) {
  for (size_t i = 0; i < sizes.size(); ++i) {
    if (sizes[i] == sizes_[i]) continue;
    if (limits_[i]) ground_.assert_formula(kFalse, limits_[i]);
    limits_[i] = ground_.fresh_literal();
    const Sort sort = sorts_.dimensions()[i].sort;
    while (sort != kInt && elements_[sort.id].size() < sizes[i]) add_element(sort);
  }
  symmetry_.assert_order(ground_, sizes_, sizes);
  sizes_ = sizes;
}

void Universes::add_element(Sort sort) {
  const auto index = static_cast<uint32_t>(elements_[sort.id].size());
  const Term element = terms_.element(index, sort);
  elements_[sort.id].push_back(ground_.encoding().node(element));
  for (uint32_t other = 0; other < std::min(index, kMostStatedDisequalities); ++other) {
    ground_.assert_formula(terms_.negate(is_element(terms_, element, other)));
  }
}

// The application on the elements that its arguments are; none while some have yet to get one.
Term Universes::cell_of(Node node) {
  if (egraph_.kind(node) != Kind::Apply) return egraph_.term(node);
  scratch_.clear();
  for (const Node arg : egraph_.args(node)) {
    const Node element = sorts_.is_bounded(egraph_.sort(arg)) ? egraph_.value(egraph_.root(arg)) : arg;
    if (!element) return {};
    scratch_.push_back(egraph_.term(element));
  }
  return terms_.with_args(egraph_.term(node), scratch_);
}

bool Universes::confine_classes() {
  const Nodes active = egraph_.active_nodes();
  budget_.charge((active.size() - confined_) / 2);
  size_t first_open = active.size();
  HashSet<Node> handled;
  bool has_added = false;
  for (size_t i = confined_; i < active.size(); ++i) {
    const Node root = egraph_.root(active[i]);
    if (egraph_.value(root) || !sorts_.is_bounded(egraph_.sort(root))) continue;
    first_open = std::min(first_open, i);
    budget_.charge(4);
    const Term cell = handled.contains(root) ? Term() : cell_of(active[i]);
    if (!cell) continue;
    handled.insert(root);
    const uint32_t dimension = sorts_.dimension_of(cell);
    budget_.charge(10 + 6 * sizes_[dimension]);
    scratch_.clear();
    for (uint32_t index = 0; index < sizes_[dimension]; ++index) scratch_.push_back(is_element(terms_, cell, index));
    const Term choice = scratch_.size() == 1 ? scratch_[0] : terms_.make(Kind::Or, scratch_);
    const ground::ClauseId clause = ground_.add_clause(limits_[dimension], choice, 0);
    has_added |= !ground_.is_kept(clause);
    ground_.keep(clause);
  }
  ground_.trail().set(confined_, static_cast<uint32_t>(first_open));
  return has_added;
}

// Returns the symbol that is to hold the table, or none if all arguments range over their whole sorts.
Symbol Universes::define_by_clamping(Model& model, Symbol symbol) {
  const SymbolInfo& info = terms_.info(symbol);
  std::vector<Term> args;
  bool is_partial = false;
  for (uint32_t i = 0; i < info.domain.size(); ++i) {
    const Sort sort = info.domain[i];
    const Term variable = args.emplace_back(terms_.var(i, sort));
    if (!sorts_.is_bounded(sort)) continue;
    const uint32_t size = sizes_[sorts_.dimension_at(symbol, i)];
    if (size == elements(sort).size()) continue;
    is_partial = true;
    budget_.charge(10 * size);
    args[i] = terms_.element(0, sort);
    for (uint32_t index = 1; index < size; ++index) {
      args[i] = terms_.make(Kind::Ite, {is_element(terms_, variable, index), variable, args[i]});
    }
  }
  if (!is_partial) return {};
  const Symbol table = terms_.fresh_symbol(SymbolKind::Internal, "table", info.domain, info.range);
  model.define(symbol, terms_.apply(table, args));
  return table;
}

void Universes::build_model(Model& model) {
  std::vector<Term> values;
  ground_.build_model(model, values);
  HashMap<Symbol, Symbol> tables;
  for (const Node node : egraph_.active_nodes()) {
    const Term value = values[egraph_.root(node).id];
    if (egraph_.kind(node) != Kind::Apply || !value) continue;
    budget_.charge(5);
    const Symbol symbol = terms_.symbol(egraph_.term(node));
    if (!tables.contains(symbol)) tables.emplace(symbol, define_by_clamping(model, symbol));
    if (!tables.at(symbol)) continue;
    scratch_.clear();
    for (const Node arg : egraph_.args(node)) scratch_.push_back(values[egraph_.root(arg).id]);
    model.set(terms_.apply(tables.at(symbol), scratch_), value);
  }
}

}  // namespace herbrand::quant
