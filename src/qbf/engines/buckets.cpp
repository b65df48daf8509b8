#include "qbf/engines/buckets.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "qbf/engines/cached_game.hpp"
#include "qbf/engines/diagrams.hpp"
#include "util/sorting.hpp"

namespace herbrand::qbf::engines {
namespace {

// Each of them can double the number of diagrams in a position.
constexpr size_t kMostSplitUniversals = 6;

// The universals to be split come first, and then the variables to be played, in the order of the prefix. Each
// existential to be eliminated goes where the circuit first combines it with one of those.
void order_for_play(const Circuit& circuit, const std::vector<uint32_t>& cone, uint32_t played_blocks,
                    std::vector<BoolVar>& variables) {
  const Prefix& prefix = circuit.prefix;
  const Aig& aig = circuit.aig;
  std::stable_sort(variables.begin(), variables.end(),
                   [&](BoolVar a, BoolVar b) { return prefix.level(a) < prefix.level(b); });
  std::vector<uint32_t> places(prefix.variable_count());
  for (uint32_t i = 0; i < variables.size() && prefix.level(variables[i]) < played_blocks; ++i)
    places[variables[i]] = i + 1;
  // By node: the last place that it reads, or 0; and the first of these among the gates above it.
  std::vector<uint32_t> last(aig.size());
  std::vector<uint32_t> meets(aig.size(), UINT32_MAX);
  for (const uint32_t node : cone) {
    last[node] = aig.is_input(node) ? places[aig.label(node)]
                                    : std::max(last[aig.left(node).node()], last[aig.right(node).node()]);
  }
  for (auto node = cone.rbegin(); node != cone.rend(); ++node) {
    const uint32_t place = last[*node] != 0 ? last[*node] : meets[*node];
    if (aig.is_and(*node)) {
      for (const Edge operand : {aig.left(*node), aig.right(*node)})
        meets[operand.node()] = std::min(meets[operand.node()], place);
    } else if (prefix.is_existential(aig.label(*node))) {
      places[aig.label(*node)] = place;
    }
  }
  std::stable_sort(variables.begin(), variables.end(), [&](BoolVar a, BoolVar b) { return places[a] < places[b]; });
}

bool fits_in_diagrams(const Prefix& prefix) {
  return prefix.is_linear() && prefix.universals().size() + prefix.existentials().size() <= sat::Bdds::kMaxVariables;
}

class Buckets : public Engine {
 public:
  // The outermost blocks are played, and not eliminated.
  Buckets(CircuitTask task, uint32_t played_blocks)
      : budget_(task.budget),
        certify_(task.certify),
        circuit_(std::move(task.circuit)),
        diagrams_(circuit_.aig, budget_),
        roots_(conjuncts(circuit_.aig, circuit_.matrix, budget_)),
        played_blocks_(played_blocks),
        blocks_left_(blocks().size()) {
    diagrams_.plan(roots_);
    choose_order();
    readers_.resize(variables_.size());
    costs_.resize(variables_.size());
  }

  Outcome run() override {
    Outcome outcome = game_ ? Outcome::Paused : diagrams_.run([&] { return step(); });
    if (game_) outcome = game_->run();
    is_false_ = outcome == Outcome::False;
    return outcome;
  }

  std::optional<Certificate> certificate() override {
    Certificate result(!is_false_, circuit_.prefix.variable_count());
    if (game_) game_->add_strategy(result);
    try {
      for (const Removal& removal : removals_) {
        if (circuit_.prefix.is_universal(removal.variables[0]) != is_false_) continue;
        is_false_ ? add_herbrand_function(removal, result) : add_skolem_functions(removal, result);
      }
    } catch (const sat::Bdds::TooLarge&) {
      return std::nullopt;
    }
    return result;
  }

  void report(Statistics& statistics) const override {
    statistics[played_blocks_ == 0 ? "buckets.largest" : "caching.largest"] += largest_;
    if (game_) statistics["caching.positions"] += game_->positions();
  }

 private:
  using PartId = uint32_t;
  struct Part {
    // None once it has been replaced.
    Bdd function;
    uint32_t size;
    std::vector<uint32_t> support;
  };
  // Variables that were quantified together, and the diagrams that read them. Kept only for a certificate.
  struct Removal {
    std::vector<BoolVar> variables;
    std::vector<Bdd> readers;
  };

  [[nodiscard]] const std::vector<Block>& blocks() const { return circuit_.prefix.blocks(); }

  // As a walk through the circuit meets them. Sifting costs more than it gains here.
  void choose_order() {
    const std::vector<uint32_t> cone = circuit_.aig.cone(roots_, budget_);
    for (const uint32_t node : cone) {
      if (circuit_.aig.is_input(node)) variables_.push_back(circuit_.aig.label(node));
    }
    if (played_blocks_ > 0) order_for_play(circuit_, cone, played_blocks_, variables_);
    diagrams_.bdds.keep_order();
    for (const BoolVar var : variables_) diagrams_.index(var);
  }

  Outcome step() {
    if (!diagrams_.translate_one()) roots_.empty() ? eliminate_some() : take_roots();
    if (is_false_) return Outcome::False;
    if (!roots_.empty() || blocks_left_ > played_blocks_) return Outcome::Paused;
    std::vector<Bdd> left;
    for (const Part& part : parts_) {
      if (part.function) left.push_back(part.function);
    }
    if (left.empty()) return Outcome::True;
    game_.emplace(left, variables_, circuit_.prefix, certify_, budget_);
    // This only ends the steps.
    return Outcome::GaveUp;
  }

  void take_roots() {
    for (const Edge root : std::exchange(roots_, {})) add(diagrams_.of(root));
    diagrams_.forget_translations();
  }

  void add(const Bdd& function) {
    is_false_ |= function.is_false();
    if (function.is_constant()) return;
    const Part& part =
        parts_.emplace_back(Part{function, diagrams_.bdds.size(function), diagrams_.bdds.support(function)});
    largest_ = std::max(largest_, part.size);
    budget_.charge(10 + part.support.size());
    for (const uint32_t index : part.support) {
      readers_[index].push_back(parts_.size() - 1);
      costs_[index] += part.size;
    }
  }

  void remove(PartId id) {
    for (const uint32_t index : std::exchange(parts_[id].support, {})) costs_[index] -= parts_[id].size;
    parts_[id].function = {};
  }

  // Smallest first.
  std::vector<PartId> readers_of(BoolVar var) {
    std::vector<PartId>& ids = readers_[diagrams_.index(var)];
    budget_.charge(2 + ids.size());
    std::erase_if(ids, [&](PartId id) { return !parts_[id].function; });
    std::sort(ids.begin(), ids.end(),
              [&](PartId a, PartId b) { return std::pair(parts_[a].size, a) < std::pair(parts_[b].size, b); });
    return ids;
  }

  uint64_t cost(BoolVar var) { return costs_[diagrams_.index(var)]; }

  void eliminate_some() {
    const Block& block = blocks()[blocks_left_ - 1];
    if (chosen_ == 0 || cost(chosen_) == 0) {
      chosen_ = 0;
      budget_.charge(1 + block.variables.size() / 4);
      for (const BoolVar var : block.variables) {
        if (cost(var) > 0 && (chosen_ == 0 || cost(var) < cost(chosen_))) chosen_ = var;
      }
    }
    if (chosen_ == 0) {
      --blocks_left_;
    } else if (block.universal) {
      eliminate_universal(block);
    } else {
      eliminate_existential(block);
    }
  }

  // The universal is false where that makes a diagram false.
  void add_herbrand_function(const Removal& removal, Certificate& result) {
    const Bdd is_false = ~diagrams_.variable(removal.variables[0]);
    std::vector<Edge> survives;
    survives.reserve(removal.readers.size());
    for (const Bdd& reader : removal.readers) {
      survives.push_back(diagrams_.circuit_of(diagrams_.bdds.restrict(reader, is_false), variables_, result.aig));
    }
    result.functions[removal.variables[0]] = result.aig.conjoin(survives);
  }

  // From the bottom of the diagram up, each existential is true where the rest allows that.
  void add_skolem_functions(const Removal& removal, Certificate& result) {
    sat::Bdds& bdds = diagrams_.bdds;
    std::vector<BoolVar> order = removal.variables;
    sort_distinct(order, [&](BoolVar a, BoolVar b) { return diagrams_.index(a) > diagrams_.index(b); });
    Bdd rest = removal.readers[0] & removal.readers[1];
    for (const BoolVar var : order) {
      const Bdd allows_true = bdds.restrict(rest, diagrams_.variable(var));
      rest = bdds.exists(rest, diagrams_.variable(var));
      const Bdd function = rest.is_false() ? rest : bdds.restrict(allows_true, rest);
      result.functions[var] = diagrams_.circuit_of(function, variables_, result.aig);
    }
  }

  // A strategy needs the variables one at a time. Before a play, the two cases stay apart.
  void eliminate_universal(const Block& block) {
    sat::Bdds& bdds = diagrams_.bdds;
    const Bdd cube = diagrams_.cube(certify_ || played_blocks_ > 0 ? Vars(&chosen_, 1) : Vars(block.variables));
    const std::vector<PartId> ids = readers_of(chosen_);
    std::vector<Bdd> results;
    Removal removal{{chosen_}, {}};
    for (const PartId id : ids) {
      const Bdd& function = removal.readers.emplace_back(parts_[id].function);
      results.push_back(played_blocks_ > 0 ? bdds.restrict(function, ~cube) : bdds.forall(function, cube));
      if (played_blocks_ > 0) results.push_back(bdds.restrict(function, cube));
    }
    if (certify_) removals_.push_back(std::move(removal));
    for (const PartId id : ids) remove(id);
    for (const Bdd& result : results) add(result);
  }

  // Conjoins two diagrams, and quantifies the variables that no others read.
  void eliminate_existential(const Block& block) {
    std::vector<PartId> ids = readers_of(chosen_);
    ids.resize(std::min<size_t>(ids.size(), 2));
    Removal removal{read_only_by(ids, block), {parts_[ids[0]].function, parts_[ids.back()].function}};
    const Bdd result =
        diagrams_.bdds.and_exists(removal.readers[0], removal.readers[1], diagrams_.cube(removal.variables));
    if (certify_ && !removal.variables.empty()) removals_.push_back(std::move(removal));
    for (const PartId id : ids) remove(id);
    add(result);
  }

  std::vector<BoolVar> read_only_by(const std::vector<PartId>& ids, const Block& block) {
    const uint32_t level = circuit_.prefix.level(block.variables[0]);
    std::vector<BoolVar> local;
    for (const PartId id : ids) {
      budget_.charge(parts_[id].support.size());
      for (const uint32_t index : parts_[id].support) {
        uint64_t own_cost = 0;
        for (const PartId other : ids) {
          if (std::ranges::binary_search(parts_[other].support, index)) own_cost += parts_[other].size;
        }
        if (own_cost == costs_[index] && circuit_.prefix.level(variables_[index]) == level)
          local.push_back(variables_[index]);
      }
    }
    return local;
  }

  Budget& budget_;
  bool certify_;
  Circuit circuit_;
  Diagrams diagrams_;
  // The conjuncts, until they have their diagrams.
  std::vector<Edge> roots_;
  std::vector<Removal> removals_;
  uint32_t played_blocks_;
  size_t blocks_left_;
  std::vector<Part> parts_;
  // By index in the diagrams: the variable, the parts that read it or did so, and the size of those that still do.
  std::vector<BoolVar> variables_;
  std::vector<std::vector<PartId>> readers_;
  std::vector<uint64_t> costs_;
  std::optional<CachedGame> game_;
  BoolVar chosen_ = 0;
  bool is_false_ = false;
  uint32_t largest_ = 0;
};

}  // namespace

std::unique_ptr<Engine> buckets(CircuitTask task) {
  return fits_in_diagrams(task.circuit.prefix) ? std::make_unique<Buckets>(std::move(task), 0) : nullptr;
}

std::unique_ptr<Engine> caching(CircuitTask task) {
  if (!fits_in_diagrams(task.circuit.prefix)) return nullptr;
  const std::vector<Block>& blocks = task.circuit.prefix.blocks();
  uint32_t played = blocks.size() - (blocks.back().universal ? 0 : 1);
  // With less alternation there is no game to speak of, and SAT is the better search.
  if (played < 3) return nullptr;
  if (blocks[played - 1].variables.size() <= kMostSplitUniversals) --played;
  return std::make_unique<Buckets>(std::move(task), played);
}

}  // namespace herbrand::qbf::engines
