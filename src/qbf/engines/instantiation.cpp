#include "qbf/engines/instantiation.hpp"

#include <algorithm>
#include <bit>
#include <deque>
#include <utility>

#include "sat/pure_solver.hpp"
#include "util/hash.hpp"

namespace herbrand::qbf::engines {
namespace {

// A partial assignment of the universals: for each rank an even bit that says true, and an odd bit that says false.
using Cube = std::vector<uint64_t>;
constexpr uint64_t kTrueBits = 0x5555555555555555;

class Instantiation : public Engine {
 public:
  explicit Instantiation(const Task& task)
      : formula_(task.formula),
        budget_(task.budget),
        solver_(budget_),
        empty_(formula_.prefix.universals().size() / 32 + 1),
        masks_(formula_.prefix.set_count()),
        selectors_(2 * formula_.prefix.variable_count()) {}

  Outcome run() override {
    do {
      if (instances_.size() > kMostInstances) return Outcome::GaveUp;
      if (loaded_ < formula_.clauses.size()) {
        load(loaded_++);
      } else if (solved_ < instances_.size() &&
                 (unchecked_.empty() || instances_.size() > solved_ + solved_ / 8 + 16)) {
        const Truth result = solver_.solve();
        if (result == Truth::False) return Outcome::False;
        if (result == Truth::True) select();
      } else if (!unchecked_.empty()) {
        check(unchecked_.front());
        unchecked_.pop_front();
      } else {
        is_true_ = true;
        return Outcome::True;
      }
    } while (!budget_.slice_over());
    return Outcome::Paused;
  }

  std::optional<Certificate> certificate() override {
    if (!is_true_) return std::nullopt;
    const Prefix& prefix = formula_.prefix;
    Certificate result(true, prefix.variable_count());
    std::vector<uint32_t> order(instances_.size());
    for (uint32_t i = 0; i < order.size(); ++i) order[i] = i;
    std::stable_sort(order.begin(), order.end(), [&](uint32_t a, uint32_t b) {
      return instances_[a].selection().assigned < instances_[b].selection().assigned;
    });
    for (const uint32_t index : order) {
      const Cube& cube = instances_[index].cube;
      const Lit lit = instances_[index].selection().lit;
      sat::Edge applies = sat::kTrueEdge;
      for (const BoolVar var : prefix.dependencies(lit.var())) {
        budget_.charge(2);
        const uint64_t bits = cube[prefix.rank(var) / 32] >> 2 * (prefix.rank(var) % 32) & 3;
        if (bits != 0) applies = result.aig.conjoin(applies, result.input({var, bits == 2}));
      }
      sat::Edge& function = result.functions[lit.var()];
      function = result.aig.ite(applies, sat::Edge::constant(!lit.negative()), function ? function : sat::kFalseEdge);
    }
    return result;
  }

  void report(Statistics& statistics) const override { statistics["instantiation.instances"] += instances_.size(); }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;
  static constexpr size_t kMostInstances = 2'000'000;

  struct Literal {
    Lit lit;
    Lit ground;
    // How many of its dependencies have a value.
    uint32_t assigned;
  };
  struct Instance {
    uint32_t clause;
    Cube cube;
    std::vector<Literal> literals;
    uint32_t selected = kNone;
    // Among the selectors of its literal, once it has been checked.
    uint32_t position = kNone;
    [[nodiscard]] const Literal& selection() const { return literals[selected]; }
  };

  void set_bits(Cube& cube, BoolVar universal, uint64_t bits) const {
    const uint32_t rank = formula_.prefix.rank(universal);
    cube[rank / 32] |= bits << 2 * (rank % 32);
  }

  const Cube& mask(BoolVar existential) {
    Cube& result = masks_[formula_.prefix.set_of(existential)];
    if (!result.empty()) return result;
    result = empty_;
    for (const BoolVar var : formula_.prefix.dependencies(existential)) set_bits(result, var, 3);
    return result;
  }

  void load(uint32_t clause) {
    Cube cube = empty_;
    for (const Lit lit : formula_.clauses[clause]) {
      if (formula_.prefix.is_universal(lit.var())) set_bits(cube, lit.var(), lit.negative() ? 1 : 2);
    }
    add_instance(clause, cube);
  }

  void add_instance(uint32_t clause, const Cube& cube) {
    budget_.charge(4 + cube.size());
    const auto hash = static_cast<uint32_t>(hash_step(Hasher{}(cube), clause));
    const auto is_same = [&](uint32_t index) {
      return instances_[index].clause == clause && instances_[index].cube == cube;
    };
    if (instance_indices_.find(hash, is_same) != IndexTable::kAbsent) return;
    instance_indices_.insert(hash, instances_.size());
    Instance instance{clause, cube, {}};
    std::vector<Lit> ground;
    for (const Lit lit : formula_.clauses[clause]) {
      if (formula_.prefix.is_universal(lit.var())) continue;
      budget_.charge(12 + cube.size());
      Cube key = mask(lit.var());
      uint32_t assigned = 0;
      for (size_t i = 0; i < key.size(); ++i) {
        assigned += std::popcount(key[i] & cube[i]);
        key[i] &= cube[i] & kTrueBits;
      }
      key.push_back(lit.var());
      Lit& entry = entries_[key];
      if (!entry) entry = solver_.new_lit();
      ground.push_back(entry ^ lit.negative());
      instance.literals.push_back({lit, ground.back(), assigned});
    }
    solver_.add_clause(ground);
    instances_.push_back(std::move(instance));
  }

  // A selection stays while it is true. A new one is the most specific, which overlaps least.
  void select() {
    solved_ = instances_.size();
    budget_.charge(solved_);
    for (uint32_t index = 0; index < solved_; ++index) {
      Instance& instance = instances_[index];
      if (instance.selected != kNone && solver_.value(instance.selection().ground)) continue;
      if (instance.selected == kNone || instance.position != kNone) unchecked_.push_back(index);
      if (instance.position != kNone) {
        std::vector<uint32_t>& selectors = selectors_[instance.selection().lit.code];
        instances_[selectors.back()].position = instance.position;
        selectors[std::exchange(instance.position, kNone)] = selectors.back();
        selectors.pop_back();
      }
      const auto merit = [&](const Literal& literal) {
        return solver_.value(literal.ground) ? literal.assigned + 1 : 0;
      };
      instance.selected = std::max_element(instance.literals.begin(), instance.literals.end(),
                                           [&](const Literal& a, const Literal& b) { return merit(a) < merit(b); }) -
                          instance.literals.begin();
    }
  }

  void check(uint32_t index) {
    const Lit lit = instances_[index].selection().lit;
    Cube overlap = mask(lit.var());
    const Cube seen = overlap;
    budget_.charge(10 + 2 * selectors_[(~lit).code].size());
    for (const uint32_t other : selectors_[(~lit).code]) {
      uint64_t clashes = 0;
      for (size_t i = 0; i < seen.size(); ++i) {
        overlap[i] = (instances_[index].cube[i] | instances_[other].cube[i]) & seen[i];
        clashes |= overlap[i] & overlap[i] >> 1 & kTrueBits;
      }
      if (clashes != 0) continue;
      for (const uint32_t general : {index, other}) {
        Cube cube = instances_[general].cube;
        for (size_t i = 0; i < cube.size(); ++i) cube[i] |= overlap[i];
        add_instance(instances_[general].clause, cube);
      }
    }
    instances_[index].position = selectors_[lit.code].size();
    selectors_[lit.code].push_back(index);
  }

  const Formula& formula_;
  Budget& budget_;
  sat::PureSolver solver_;
  Cube empty_;
  // By dependency set: both bits of each member.
  std::vector<Cube> masks_;
  // By the universals that are true, and the existential.
  HashMap<Cube, Lit> entries_;
  std::vector<Instance> instances_;
  IndexTable instance_indices_;
  // By literal: the checked instances that select it.
  std::vector<std::vector<uint32_t>> selectors_;
  std::deque<uint32_t> unchecked_;
  uint32_t loaded_ = 0;
  // The instances before this one have a selection.
  size_t solved_ = 0;
  bool is_true_ = false;
};

}  // namespace

std::unique_ptr<Engine> instantiation(const Task& task) { return std::make_unique<Instantiation>(task); }

}  // namespace herbrand::qbf::engines
