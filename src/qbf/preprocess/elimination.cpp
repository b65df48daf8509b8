#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include "qbf/preprocess/passes.hpp"

namespace herbrand::qbf::simplify {
namespace {

constexpr uint64_t kMostPairs = 2'000;
constexpr size_t kLongestResolvent = 40;

class Eliminator {
 public:
  explicit Eliminator(Matrix& matrix) : matrix_(matrix), marked_(matrix.literal_limit()) {}

  void try_to_eliminate(BoolVar var) {
    const Lit positive(var, false);
    if (matrix_.count_both(var) == 0 || uint64_t{matrix_.count(positive)} * matrix_.count(~positive) > kMostPairs)
      return;
    matrix_.budget.charge(5 + 2 * matrix_.count_both(var));
    for (const Lit lit : {positive, ~positive}) gather(lit);
    const bool has_gate = find_conjunction(positive) || find_conjunction(~positive) || find_choice(positive);
    // The clauses of `decisive` that give the variable its value.
    Lit decisive = positive;
    if (!has_gate) {
      const auto sees_all = [&](Lit lit) {
        return std::all_of(side(lit).begin(), side(lit).end(), [](const Member& member) { return member.is_seen; });
      };
      if (!sees_all(positive)) decisive = ~positive;
      if (!sees_all(decisive)) return;
      for (Member& member : side(decisive)) member.defines = true;
    }
    if (!collect_resolvents(positive)) return;

    // The repairs start from the other value.
    for (const Member& member : side(decisive)) {
      if (member.defines) matrix_.record_repair(decisive, matrix_.clause(member.id));
    }
    matrix_.history.repair_existential(~decisive, {});
    const ClauseId first = matrix_.end();
    for (Clause& resolvent : resolvents_) matrix_.add(std::move(resolvent));
    for (const std::vector<Member>& members : sides_) {
      for (const Member& member : members) matrix_.remove(member.id);
    }
    subsume(matrix_, first);
  }

 private:
  struct Member {
    ClauseId id;
    bool is_seen;
    bool defines;
  };

  std::vector<Member>& side(Lit lit) { return sides_[lit.negative() ? 1 : 0]; }

  void gather(Lit lit) {
    side(lit).clear();
    for (const ClauseId id : matrix_.occurrences(lit)) {
      const Lits clause = matrix_.clause(id);
      const bool is_seen =
          std::all_of(clause.begin(), clause.end(), [&](Lit other) { return matrix_.sees(lit, other); });
      side(lit).push_back({id, is_seen, false});
    }
  }

  // The other literal of a binary clause, or "none".
  [[nodiscard]] Lit other_in(const Member& member, Lit lit) const {
    const Lits clause = matrix_.clause(member.id);
    return clause.size() == 2 ? clause[clause[0] == lit ? 1 : 0] : Lit{};
  }

  bool find_conjunction(Lit output) {
    const auto mark_implied = [&](bool value) {
      for (const Member& member : side(~output)) {
        if (const Lit implied = other_in(member, ~output)) marked_[implied.code] = value;
      }
    };
    mark_implied(true);
    const auto base = std::find_if(side(output).begin(), side(output).end(), [&](const Member& member) {
      const Lits clause = matrix_.clause(member.id);
      return member.is_seen &&
             std::all_of(clause.begin(), clause.end(), [&](Lit lit) { return lit == output || marked_[(~lit).code]; });
    });
    mark_implied(false);
    if (base == side(output).end()) return false;
    base->defines = true;
    const Lits clause = matrix_.clause(base->id);
    for (Member& member : side(~output)) {
      const Lit implied = other_in(member, ~output);
      member.defines = implied && std::binary_search(clause.begin(), clause.end(), ~implied);
    }
    return true;
  }

  Member* find_ternary(Lit lit, Lit a, Lit b) {
    std::array wanted{lit, a, b};
    std::sort(wanted.begin(), wanted.end());
    matrix_.budget.charge(1 + side(lit).size() / 2);
    for (Member& member : side(lit)) {
      const Lits clause = matrix_.clause(member.id);
      if (std::equal(clause.begin(), clause.end(), wanted.begin(), wanted.end())) return &member;
    }
    return nullptr;
  }

  // (o c a) (-o c -a) (o -c b) (-o -c -b), which covers the exclusive or.
  bool find_choice(Lit output) {
    struct Half {
      Lit condition;
      Member* first;
      Member* second;
    };
    std::vector<Half> halves;
    for (Member& member : side(output)) {
      const Lits clause = matrix_.clause(member.id);
      if (clause.size() != 3 || !member.is_seen) continue;
      const Lit a = clause[clause[0] == output ? 1 : 0];
      const Lit b = clause[clause[2] == output ? 1 : 2];
      for (const auto& [condition, value] : {std::pair(a, b), std::pair(b, a)}) {
        Member* twin = find_ternary(~output, condition, ~value);
        if (twin == nullptr) continue;
        for (const Half& half : halves) {
          if (half.condition != ~condition) continue;
          member.defines = twin->defines = half.first->defines = half.second->defines = true;
          return true;
        }
        halves.push_back({condition, &member, twin});
      }
    }
    return false;
  }

  // Returns false if they are too many or too long. Resolvents within a gate, or wholly outside it, are implied.
  bool collect_resolvents(Lit positive) {
    resolvents_.clear();
    const size_t most = matrix_.count_both(positive.var());
    for (const Member& first : side(positive)) {
      for (const Member& second : side(~positive)) {
        if (first.defines == second.defines) continue;
        const Lits a = matrix_.clause(first.id);
        const Lits b = matrix_.clause(second.id);
        matrix_.budget.charge(2 + (a.size() + b.size()) / 3);
        merged_.clear();
        std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(merged_));
        std::erase_if(merged_, [&](Lit lit) { return lit.var() == positive.var(); });
        if (std::adjacent_find(merged_.begin(), merged_.end(), [](Lit x, Lit y) { return x == ~y; }) != merged_.end())
          continue;
        if (resolvents_.size() >= most || merged_.size() > std::max({kLongestResolvent, a.size(), b.size()}))
          return false;
        resolvents_.push_back(merged_);
      }
    }
    return true;
  }

  Matrix& matrix_;
  std::array<std::vector<Member>, 2> sides_;
  std::vector<bool> marked_;
  Clause merged_;
  std::vector<Clause> resolvents_;
};

}  // namespace

void eliminate_variables(Matrix& matrix) {
  std::vector<std::pair<uint64_t, BoolVar>> order;
  order.reserve(matrix.prefix.existentials().size());
  for (const BoolVar var : matrix.prefix.existentials()) {
    order.emplace_back(uint64_t{matrix.count({var, false})} * matrix.count({var, true}), var);
  }
  std::sort(order.begin(), order.end());
  matrix.budget.charge(3 * order.size());
  Eliminator eliminator(matrix);
  for (const auto& [cost, var] : order) {
    if (!matrix.propagate() || matrix.budget.slice_over()) return;
    eliminator.try_to_eliminate(var);
  }
}

}  // namespace herbrand::qbf::simplify
