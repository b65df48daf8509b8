#include "qbf/engines/tabulation.hpp"

#include <utility>

#include "qbf/engines/expansion.hpp"

namespace herbrand::qbf::engines {
namespace {

struct SplitSet {
  std::vector<BoolVar> kept;
  std::vector<BoolVar> lost;
};

std::vector<SplitSet> split_into_chain(const Prefix& prefix, Budget& budget) {
  // So few dependencies are not worth an alternation.
  constexpr size_t kFew = 2;
  std::vector<SplitSet> splits(prefix.set_count());
  std::vector<bool> is_kept(prefix.variable_count(), true);
  for (SetId set = prefix.set_count(); set-- > 0;) {
    const Vars members = prefix.members(set);
    budget.charge(members.size() + is_kept.size() / 64);
    SplitSet& split = splits[set];
    for (const BoolVar var : members) (is_kept[var] && members.size() > kFew ? split.kept : split.lost).push_back(var);
    is_kept.assign(is_kept.size(), false);
    for (const BoolVar var : split.kept) is_kept[var] = true;
  }
  return splits;
}

class Tabulation : public Engine {
 public:
  Tabulation(CircuitTask task, const std::vector<SplitSet>& splits)
      : budget_(task.budget), qbf_{std::move(task.circuit.aig), {}, {}}, tables_(task.circuit.prefix.variable_count()) {
    const Prefix& old = task.circuit.prefix;
    for (const BoolVar var : old.universals()) qbf_.prefix.add_universal(var);
    BoolVar next_copy = tables_.size();
    for (const BoolVar var : old.existentials()) {
      const SplitSet& split = splits[old.set_of(var)];
      const SetId set = qbf_.prefix.add_set(split.kept);
      std::vector<Edge> table(size_t{1} << split.lost.size());
      budget_.charge(split.kept.size() + 20 * table.size());
      for (Edge& entry : table) {
        qbf_.prefix.add_existential(next_copy, set);
        entry = qbf_.input(next_copy++);
      }
      for (const BoolVar lost : split.lost) {
        const size_t half = table.size() / 2;
        for (size_t i = 0; i < half; ++i) table[i] = qbf_.aig.ite(qbf_.input(lost), table[half + i], table[i]);
        table.resize(half);
      }
      tables_[var] = table[0];
    }
    qbf_.prefix.finish();
    qbf_.matrix = qbf_.aig.compose(
        task.circuit.matrix, [&](BoolVar var) { return tables_[var]; }, budget_);
    engine_ = start(expansion, {qbf_, budget_, task.certify});
  }

  Outcome run() override { return engine_->run(); }

  std::optional<Certificate> certificate() override {
    std::optional<Certificate> result = engine_->certificate();
    if (!result || !result->truth) return std::nullopt;
    close(*result, qbf_.prefix, budget_);
    const std::vector<Edge> copies = std::exchange(result->functions, tables_);
    for (Edge& function : result->functions) {
      if (function)
        function = result->aig.copy(qbf_.aig, {&function, 1}, budget_, [&](BoolVar var) { return copies[var]; })[0];
    }
    return result;
  }

  void report(Statistics& statistics) const override {
    statistics["tabulation.copies"] += qbf_.prefix.existentials().size();
    engine_->report(statistics);
  }

 private:
  Budget& budget_;
  Circuit qbf_;
  // By existential: its value, in terms of its copies.
  std::vector<Edge> tables_;
  std::unique_ptr<Engine> engine_;
};

}  // namespace

std::unique_ptr<Engine> tabulation(CircuitTask task) {
  // Each refinement settles few entries, so large tables are better left to grounding.
  constexpr size_t kMostCopies = 1'000;
  const Prefix& prefix = task.circuit.prefix;
  if (prefix.is_linear()) return expansion(std::move(task));
  const std::vector<SplitSet> splits = split_into_chain(prefix, task.budget);
  size_t copies = 0;
  for (const BoolVar var : prefix.existentials()) {
    const size_t lost = splits[prefix.set_of(var)].lost.size();
    if (lost >= 32 || (copies += size_t{1} << lost) > kMostCopies) return nullptr;
  }
  return std::make_unique<Tabulation>(std::move(task), splits);
}

}  // namespace herbrand::qbf::engines
