#include "synth/synthesis.hpp"

#include <algorithm>
#include <new>

#include "synth/circuit/minimisation.hpp"
#include "synth/circuit/verification.hpp"

namespace herbrand::synth {
namespace {

constexpr uint64_t kFirstTurn = 20'000;
constexpr uint64_t kLongestTurn = uint64_t{1} << 50;
constexpr uint64_t kWorkToResubstitute = 10'000'000;
constexpr uint64_t kWorkToRewire = 20'000'000;

struct Share {
  std::string_view method;
  uint64_t share;
};
constexpr Share kDefaultShares[] = {{"game", 12}, {"antichain", 1}, {"sat", 1}};

// Adds the work of its lifetime to a counter.
class Meter {
 public:
  Meter(uint64_t& counter, const Budget& budget) : counter_(counter), budget_(budget), start_(budget.work()) {}
  ~Meter() { counter_ += budget_.work() - start_; }
  Meter(const Meter&) = delete;
  Meter& operator=(const Meter&) = delete;

 private:
  uint64_t& counter_;
  const Budget& budget_;
  uint64_t start_;
};

}  // namespace

void Synthesis::plan(Part& part) {
  std::vector<Share> shares;
  for (const std::string_view method : split(options_.encoding, ',')) shares.push_back({method, 1});
  if (shares.empty()) shares.assign(std::begin(kDefaultShares), std::end(kDefaultShares));
  for (const auto& [method, share] : shares) {
    const std::string name(method);
    if (name == "game") {
      part.attempts.push_back({name, false, share, symbolic_game(part.system.specification(), budget_)});
      continue;
    }
    for (Goal* goal : {&part.system, &part.environment}) {
      part.attempts.push_back(
          {name, goal == &part.environment, share,
           name == "antichain" ? antichain_game(*goal, budget_) : bounded_synthesis(name, *goal, options_, budget_)});
    }
  }
}

void Synthesis::take_turn(Part& part, Attempt& attempt, uint64_t work) {
  try {
    bool is_realizable = false;
    {
      const Slice slice(budget_, work);
      const Meter meter(statistics_["synth.work." + attempt.name], budget_);
      is_realizable = attempt.method->decide() != attempt.is_for_dual;
    }
    const Meter meter(statistics_["synth.work.extraction"], budget_);
    if (is_realizable || options_.model) part.circuit = attempt.method->circuit();
    part.is_realizable = truth_of(is_realizable);
    ++statistics_["synth.decided-by." + attempt.name];
  } catch (const Paused&) {
    return;
  } catch (const TooLarge&) {
    attempt.method.reset();
  }
}

Truth Synthesis::decide_parts() {
  for (uint64_t turn = kFirstTurn;; turn = std::min(2 * turn, kLongestTurn)) {
    bool can_go_on = false;
    for (Part& part : parts_) {
      for (Attempt& attempt : part.attempts) {
        if (attempt.method && part.is_realizable == Truth::Unknown) take_turn(part, attempt, turn * attempt.share);
      }
      if (part.is_realizable == Truth::False) return Truth::False;
      std::erase_if(part.attempts, [&](const Attempt& a) { return !a.method || part.is_realizable == Truth::True; });
      can_go_on |= !part.attempts.empty();
    }
    if (can_go_on) continue;
    const bool is_done = std::ranges::all_of(parts_, [](const Part& p) { return p.is_realizable == Truth::True; });
    return is_done ? Truth::True : Truth::Unknown;
  }
}

// The check is against the specification as it was given, so it covers the decomposition too.
bool Synthesis::keep_if_correct(const Specification& whole, const std::vector<Solution>& solutions) {
  const Meter meter(statistics_["synth.work.check"], budget_);
  std::vector<Specification> parts(solutions.size());
  std::vector<sat::Circuit> circuits(solutions.size());
  for (size_t i = 0; i < solutions.size(); ++i) {
    parts[i] = solutions[i].specification;
    circuits[i] = solutions[i].netlist.to_circuit(parts[i]);
  }
  sat::Circuit circuit = assemble(whole, decomposition_.is_high, parts, circuits, budget_);
  if (!implements(whole, circuit, budget_)) {
    ++statistics_["synth.failed-checks"];
    return false;
  }
  circuit_ = std::move(circuit);
  return true;
}

// Each part gets work in proportion to its size. Returns whether any has shrunk.
bool Synthesis::minimise(std::vector<Solution>& solutions, Pass pass, uint64_t work) {
  const Meter meter(statistics_["synth.work.minimisation"], budget_);
  size_t total = 0;
  for (const Solution& solution : solutions) total += solution.netlist.size();
  bool has_shrunk = false;
  for (Solution& solution : solutions) {
    const size_t size = solution.netlist.size();
    if (size == 0) continue;
    try_within(budget_, work * size / total, [&] { pass(solution.netlist, solution.specification, budget_); });
    has_shrunk |= solution.netlist.size() < size;
  }
  return has_shrunk;
}

// The first check gives the answer for when a limit cuts the rest short, and tells if more checks are affordable.
void Synthesis::build_circuit(bool is_realizable) {
  std::vector<Solution> solutions;
  for (Part& part : parts_) {
    part.attempts.clear();
    if (part.is_realizable != truth_of(is_realizable)) continue;
    solutions.push_back({(is_realizable ? part.system : part.environment).specification(), {part.circuit, budget_}});
  }
  const Specification whole = is_realizable ? specification_ : dual(specification_);
  minimise(solutions, resubstitute, kWorkToResubstitute);
  if (!keep_if_correct(whole, solutions)) {
    reason_unknown_ = "the circuit that was found fails its check, which is a fault of Herbrand";
    return;
  }
  if (statistics_["synth.work.check"] > kWorkToRewire / 2 || !minimise(solutions, rewire, kWorkToRewire)) return;
  minimise(solutions, resubstitute, kWorkToResubstitute / 2);
  keep_if_correct(whole, solutions);
}

Truth Synthesis::run() {
  Truth verdict = Truth::Unknown;
  reason_unknown_ = "the specification is too large";
  try {
    decomposition_ = decompose(specification_, budget_);
    statistics_["synth.parts"] = decomposition_.parts.size();
    for (const Specification& part : decomposition_.parts) plan(parts_.emplace_back(part));
    verdict = decide_parts();
    if (verdict == Truth::Unknown || (verdict == Truth::False && !options_.model)) return verdict;
    build_circuit(verdict == Truth::True);
  } catch (const LimitReached& limit) {
    reason_unknown_ = limit.what();
  } catch (const std::bad_alloc&) {
    reason_unknown_ = LimitReached(Limit::Memory).what();
  } catch (const TooLarge&) {
    reason_unknown_ = "the circuit is too large to check";
  }
  return circuit_ ? verdict : Truth::Unknown;
}

}  // namespace herbrand::synth
