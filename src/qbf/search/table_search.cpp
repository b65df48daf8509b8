#include "qbf/search/table_search.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "qbf/gates.hpp"
#include "sat/aig_encoder.hpp"
#include "sat/pure_solver.hpp"
#include "util/hash.hpp"

namespace herbrand::qbf::search {
namespace {

class TableSearch final : public Engine {
 public:
  explicit TableSearch(const Task& task)
      : task_(task), prefix_(task.formula.prefix), matrix_(task.budget), tables_(task.budget), branches_(task.budget) {
    branches_.reserve_variables(prefix_.variable_count());
    encode_matrix();
  }

  Outcome run() override {
    do {
      if (!is_consistent_) {
        const Truth truth = revise_tables();
        if (truth != Truth::True) return truth == Truth::False ? Outcome::False : Outcome::Paused;
      }
      if (branch_.empty()) {
        const Truth truth = choose_branch();
        if (truth != Truth::True) return truth == Truth::False ? Outcome::True : Outcome::Paused;
      }
      if (!follow_branch()) return Outcome::Paused;
    } while (!task_.budget.slice_over());
    return Outcome::Paused;
  }

  std::optional<Certificate> certificate() override {
    Certificate certificate(true, prefix_.variable_count());
    for (const Entry& entry : entries_) {
      if (entry.value.negative()) continue;
      task_.budget.charge(3 * rows_[entry.row].size());
      sat::Edge applies = sat::kTrueEdge;
      for (const Lit lit : rows_[entry.row]) applies = certificate.aig.conjoin(applies, certificate.input(lit));
      sat::Edge& function = certificate.functions[entry.value.var()];
      function = function ? certificate.aig.disjoin(function, applies) : applies;
    }
    define_gates(task_.formula, certificate);
    return certificate;
  }

  void report(Statistics& statistics) const override {
    statistics["search.clauses"] += clauses_;
    statistics["search.cubes"] += cubes_;
    statistics["search.entries"] += entries_.size();
  }

 private:
  // Values of the members of a dependency set.
  using Row = std::vector<Lit>;
  struct Entry {
    uint32_t row;
    Lit value;
  };

  void encode_matrix() {
    const Formula& formula = task_.formula;
    sat::Aig aig;
    std::vector<sat::Edge> meanings(prefix_.variable_count());
    sat::AigEncoder encoder(aig, matrix_);
    for (BoolVar var = 1; var < meanings.size(); ++var) {
      meanings[var] = aig.input(var);
      encoder.bind(var, {var, false});
    }
    choices_ = prefix_.existentials();
    for (const Gate& gate : formula.gates) meanings[gate.output.var()] = gate_function(gate, aig, meanings);
    std::erase_if(choices_, [&](BoolVar var) { return meanings[var] != aig.input(var); });
    std::vector<sat::Edge> constraints;
    for (size_t i = formula.defining_clauses; i < formula.clauses.size(); ++i) {
      std::vector<sat::Edge> edges;
      for (const Lit lit : formula.clauses[i]) edges.push_back(meanings[lit.var()] ^ lit.negative());
      constraints.push_back(aig.disjoin(edges));
    }
    const Lit root = encoder.encode(aig.conjoin(constraints));
    holds_ = matrix_.new_lit();
    matrix_.add_clause({holds_, ~root});
    matrix_.add_clause({~holds_, root});
  }

  // Says that the entry has its present value, in the solver of tables; in that of branches it comes after `offset`.
  [[nodiscard]] Lit stands(uint32_t entry, uint32_t offset = 1) const {
    return {offset + entry, entries_[entry].value.negative()};
  }

  Truth revise_tables() {
    const Truth truth = tables_.solve();
    if (truth != Truth::True) return truth;
    for (const uint32_t entry : contested_) {
      if (tables_.value(stands(entry))) continue;
      entries_[entry].value = ~entries_[entry].value;
      tables_.prefer(stands(entry));
    }
    is_consistent_ = true;
    return truth;
  }

  Truth choose_branch() {
    std::vector<Lit> standing(entries_.size());
    for (uint32_t entry = 0; entry < entries_.size(); ++entry)
      standing[entry] = stands(entry, prefix_.variable_count());
    const Truth truth = branches_.solve(standing);
    if (truth != Truth::True) return truth;
    for (const BoolVar var : prefix_.universals()) branch_.emplace_back(var, !branches_.value({var, false}));
    return truth;
  }

  // The number of the row that the branch selects, for each dependency set.
  std::vector<uint32_t> select_rows() {
    std::vector<uint32_t> numbers(prefix_.set_count());
    for (SetId set = 0; set < numbers.size(); ++set) {
      Row row;
      for (const BoolVar var : prefix_.members(set)) row.push_back(branch_[prefix_.rank(var)]);
      task_.budget.charge(20 + row.size());
      const auto [place, is_new] = row_numbers_.try_emplace(row, rows_.size());
      if (is_new) rows_.push_back(std::move(row));
      numbers[set] = place->second;
    }
    return numbers;
  }

  [[nodiscard]] uint64_t key_of(BoolVar choice) const { return pair_key(selected_[prefix_.set_of(choice)], choice); }

  // Returns false if it paused.
  bool follow_branch() {
    selected_ = select_rows();
    std::vector<Lit> assumptions = branch_;
    for (const BoolVar var : choices_) {
      const auto found = entry_by_key_.find(key_of(var));
      if (found != entry_by_key_.end()) assumptions.push_back(entries_[found->second].value);
    }
    assumptions.push_back(holds_);
    const Truth truth = matrix_.solve(assumptions);
    if (truth == Truth::False) learn_clause();
    if (truth == Truth::True) learn_cube();
    return truth != Truth::Unknown;
  }

  void learn_cube() {
    std::vector<Lit> assumptions = std::exchange(branch_, {});
    for (const BoolVar var : choices_) assumptions.emplace_back(var, !matrix_.value({var, false}));
    assumptions.push_back(~holds_);
    // The assignment is total, so propagation alone refutes this, and tells which values it needed.
    matrix_.satisfiable(assumptions);
    Clause uncovered;
    for (const Lit lit : matrix_.core()) {
      if (lit.var() == holds_.var()) continue;
      if (prefix_.is_universal(lit.var())) {
        uncovered.push_back(~lit);
        continue;
      }
      const uint32_t row = selected_[prefix_.set_of(lit.var())];
      const auto [place, is_new] = entry_by_key_.try_emplace(key_of(lit.var()), entries_.size());
      if (is_new) entries_.push_back({row, lit});
      for (const Lit dependency : rows_[row]) uncovered.push_back(~dependency);
      uncovered.push_back(~stands(place->second, prefix_.variable_count()));
    }
    branches_.add_clause(uncovered);
    ++cubes_;
  }

  void learn_clause() {
    Clause clause;
    for (const Lit lit : matrix_.core()) {
      if (lit.var() == holds_.var() || prefix_.is_universal(lit.var())) continue;
      const uint32_t entry = entry_by_key_.at(key_of(lit.var()));
      clause.push_back(~stands(entry));
      tables_.prefer(stands(entry));
      if (is_contested_.insert(entry).second) contested_.push_back(entry);
    }
    tables_.add_clause(clause);
    is_consistent_ = false;
    ++clauses_;
  }

  Task task_;
  const Prefix& prefix_;
  sat::PureSolver matrix_;
  sat::PureSolver tables_;
  sat::PureSolver branches_;
  Lit holds_;
  // The existentials that no gate defines.
  std::vector<BoolVar> choices_;

  std::vector<Row> rows_;
  std::map<Row, uint32_t> row_numbers_;
  std::vector<Entry> entries_;
  HashMap<uint64_t, uint32_t> entry_by_key_;
  // The entries that occur in learned clauses.
  std::vector<uint32_t> contested_;
  HashSet<uint64_t> is_contested_;
  bool is_consistent_ = true;

  // The values of the universals, by rank, until a cube covers them.
  std::vector<Lit> branch_;
  std::vector<uint32_t> selected_;
  uint64_t clauses_ = 0;
  uint64_t cubes_ = 0;
};

}  // namespace

std::unique_ptr<Engine> make_table_search(const Task& task) { return std::make_unique<TableSearch>(task); }

}  // namespace herbrand::qbf::search
