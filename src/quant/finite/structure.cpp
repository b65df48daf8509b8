#include "quant/finite/structure.hpp"

#include <algorithm>

namespace herbrand::quant {
namespace {

constexpr size_t kMostTableCells = 1 << 14;

}  // namespace

Structure::Structure(ground::Solver& ground, Universes& universes)
    : ground_(ground),
      terms_(ground.environment().terms),
      budget_(ground.environment().budget),
      egraph_(ground.egraph()),
      universes_(universes) {}

void Structure::reset() {
  ++stamp_;
  model_.reset();
}

Structure::Table* Structure::table_of(Term term) {
  if (terms_.kind(term) != Kind::Apply) return nullptr;
  const SymbolInfo& info = terms_.info(terms_.symbol(term));
  const auto is_small = [&](Sort sort) { return sort == kBool || universes_.sorts().is_bounded(sort); };
  if (!is_small(info.range) || !std::ranges::all_of(info.domain, is_small)) return nullptr;
  Table*& table = table_by_symbol_[terms_.symbol(term)];
  if (table == nullptr) {
    table = &tables_.emplace_back(Table{term, info.domain.empty() ? Label() : egraph_.label_of(term)});
  }
  return table;
}

void Structure::refresh(Table& table) {
  table.stamp = stamp_;
  table.radices.clear();
  size_t count = 1;
  for (const Term arg : terms_.args(table.application)) {
    const Sort sort = terms_.sort(arg);
    table.radices.push_back(sort == kBool ? 2 : universes_.elements(sort).size());
    count = std::min(count * table.radices.back(), kMostTableCells + 1);
  }
  if (count > kMostTableCells) count = 0;
  budget_.charge(4 + (count == table.cells.size() ? 0 : count / 8));
  table.cells.resize(count);
}

Structure::Code Structure::look_up(const Table& table, std::span<const uint32_t> args, const std::vector<Code>& codes) {
  budget_.charge(3 + args.size() / 2);
  const bool is_formula = terms_.sort(table.application) == kBool;
  if (is_formula && args.empty()) {
    const Lit lit = ground_.encoding().known_literal(table.application);
    return boolean(lit && ground_.value(lit) == Truth::True).id;
  }
  roots_.clear();
  for (size_t i = 0; i < args.size(); ++i) {
    const Sort sort = terms_.sort(terms_.arg(table.application, i));
    const Code code = codes[args[i]];
    const Node truth = code == kTrue.id ? kTrueNode : kFalseNode;
    roots_.push_back(egraph_.root(sort == kBool ? truth : universes_.elements(sort)[code]));
  }
  const Node node = args.empty() ? egraph_.node(table.application) : egraph_.lookup(table.label, roots_);
  const Node value = node ? egraph_.value(egraph_.root(node)) : Node();
  if (value) return encode(egraph_.term(value));
  return is_formula ? kFalse.id : 0;
}

Model& Structure::model() {
  if (!model_) {
    budget_.charge(200);
    model_ = std::make_unique<Model>(ground_.environment().rewriter, budget_);
    universes_.build_model(*model_);
  }
  return *model_;
}

Structure::Code Structure::encode(Term value) const {
  return value && universes_.sorts().is_bounded(terms_.sort(value)) ? terms_.payload(value) : value.id;
}

Term Structure::decode(Code code, Sort sort) {
  return universes_.sorts().is_bounded(sort) ? terms_.element(code, sort) : Term(code);
}

}  // namespace herbrand::quant
