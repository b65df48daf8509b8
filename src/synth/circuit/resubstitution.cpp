// Simulation-guided resubstitution (Lee, Riener, Mishchenko, Brayton and De Micheli), with sequential don't-cares.
//
// Sampled steps tell where a node matters, and suggest a few gates over other nodes that agree with it there. Decision
// diagrams confirm the change on all reachable states, or give a step that joins the sample.
#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "synth/circuit/minimisation.hpp"
#include "synth/pausing.hpp"
#include "synth/symbolic/relation.hpp"
#include "util/random.hpp"
#include "util/truth.hpp"

namespace herbrand::synth {
namespace {

using sat::Bdd;
using sat::Edge;

constexpr size_t kSampleWords = 12;
constexpr size_t kMostNewGates = 4;
constexpr uint32_t kIdlePasses = 5;

// The values of a function in the sampled steps.
struct Sample {
  std::array<uint64_t, kSampleWords> words{};

  // With the other, or with its negation.
  [[nodiscard]] Sample both(const Sample& other, bool flip) const {
    Sample result;
    for (size_t i = 0; i < kSampleWords; ++i) result.words[i] = words[i] & (flip ? ~other.words[i] : other.words[i]);
    return result;
  }
  [[nodiscard]] bool meets(const Sample& other, bool flip) const {
    for (size_t i = 0; i < kSampleWords; ++i) {
      if ((words[i] & (flip ? ~other.words[i] : other.words[i])) != 0) return true;
    }
    return false;
  }
  [[nodiscard]] Sample negated_if(bool flip) const {
    Sample result = *this;
    for (uint64_t& word : result.words) word = flip ? ~word : word;
    return result;
  }
  [[nodiscard]] uint32_t count() const {
    uint32_t total = 0;
    for (const uint64_t word : words) total += std::popcount(word);
    return total;
  }
};

class Resubstitution {
 public:
  Resubstitution(Netlist& netlist, const Specification& specification, Budget& budget)
      : netlist_(netlist),
        specification_(specification),
        budget_(budget),
        original_(netlist.to_circuit(specification)),
        space_(original_.aig, {original_.latches, output_functions(original_), {}, specification.inputs}, budget),
        bdds_(space_.bdds()),
        samples_(netlist.first_gate()) {
    bdds_.pause_at(budget.slice_end());
    leaves_.resize(netlist.first_gate(), bdds_.constant(false));
    for (uint32_t node = 1; node < netlist.first_gate(); ++node) {
      if (!netlist.is_dead(node)) leaves_[node] = space_.now(label_of(node));
    }
    references_ = root_functions(netlist);
    find_reachable();
    sample_runs();
  }

  // Passes that gain nothing still move gates about, which opens other chances.
  void run() {
    for (uint32_t idle = 0; idle < kIdlePasses;) {
      const size_t before = netlist_.size();
      for (uint32_t node = netlist_.node_count(); node-- > netlist_.first_latch;) {
        for (int tries = 0; tries < 8 && node < netlist_.node_count() && !netlist_.is_dead(node); ++tries) {
          const std::optional<Netlist> changed = propose(node, idle > 0);
          if (!changed || adopt(*changed)) break;
        }
      }
      idle = netlist_.size() < before ? std::min(idle, 1U) : idle + 1;
    }
  }

 private:
  static std::vector<Edge> output_functions(const sat::Circuit& circuit) {
    std::vector<Edge> functions;
    functions.reserve(circuit.outputs.size());
    for (const sat::Circuit::Output& output : circuit.outputs) functions.push_back(output.function);
    return functions;
  }

  [[nodiscard]] uint32_t label_of(uint32_t leaf) const {
    return leaf < netlist_.first_latch ? specification_.inputs[leaf - 1]
                                       : specification_.signal_count + leaf - netlist_.first_latch;
  }

  // Of the latches, none for a dead one, and then of the outputs.
  std::vector<Bdd> root_functions(const Netlist& netlist) {
    budget_.charge(3 * netlist.node_count());
    std::vector<Bdd> nodes = leaves_;
    const auto of = [&](Edge edge) { return edge ? nodes[edge.node()].negated_if(edge.negated()) : Bdd(); };
    for (const Netlist::Gate& gate : netlist.gates) nodes.push_back(of(gate.left) & of(gate.right));
    std::vector<Bdd> roots;
    roots.reserve(netlist.next.size() + netlist.outputs.size());
    for (const Edge edge : netlist.next) roots.push_back(of(edge));
    for (const Edge edge : netlist.outputs) roots.push_back(of(edge));
    return roots;
  }

  void find_reachable() {
    std::vector<uint32_t> labels;
    std::vector<Bdd> parts;
    Bdd start = bdds_.constant(true);
    for (const Latch& latch : original_.latches) {
      labels.push_back(latch.label);
      parts.push_back(references_[latch.label - specification_.signal_count] ^ ~space_.next(latch.label));
      start = start & ~space_.now(latch.label);
    }
    reachable_ = Relation(space_, labels, std::move(parts)).reachable(start, bdds_.constant(true));
  }

  void sample_runs() {
    for (size_t word = 0; word < kSampleWords; ++word) {
      for (uint32_t node = 1; node < netlist_.first_latch; ++node) samples_[node].words[word] = random_.next();
      simulate();
      for (size_t i = 0; i < netlist_.next.size() && word + 1 < kSampleWords; ++i) {
        if (netlist_.next[i]) samples_[netlist_.first_latch + i].words[word + 1] = of(netlist_.next[i]).words[word];
      }
    }
  }

  [[nodiscard]] Sample of(Edge edge) const { return samples_[edge.node()].negated_if(edge.negated()); }

  void simulate() {
    charge_or_pause(budget_, netlist_.node_count());
    samples_.resize(netlist_.first_gate());
    for (const Netlist::Gate& gate : netlist_.gates) {
      samples_.push_back(of(gate.left).both(samples_[gate.right.node()], gate.right.negated()));
    }
  }

  // The steps in which flipping the node shows. It marks the nodes that read it.
  Sample observability(uint32_t node, std::vector<bool>& reads_node) {
    flipped_.resize(samples_.size());
    flipped_[node] = samples_[node].negated_if(true);
    reads_node[node] = true;
    const auto now = [&](Edge edge) -> const Sample& {
      return (reads_node[edge.node()] ? flipped_ : samples_)[edge.node()];
    };
    for (uint32_t at = std::max(node + 1, netlist_.first_gate()); at < netlist_.node_count(); ++at) {
      const auto [left, right] = netlist_.gates[at - netlist_.first_gate()];
      reads_node[at] = reads_node[left.node()] || reads_node[right.node()];
      if (reads_node[at]) flipped_[at] = now(left).negated_if(left.negated()).both(now(right), right.negated());
    }
    Sample shows;
    for (const std::vector<Edge>* roots : {&netlist_.next, &netlist_.outputs}) {
      for (const Edge root : *roots) {
        for (size_t i = 0; i < kSampleWords && root && reads_node[root.node()]; ++i) {
          shows.words[i] |= flipped_[root.node()].words[i] ^ samples_[root.node()].words[i];
        }
      }
    }
    return shows;
  }

  // The nodes that stay in use without this one.
  [[nodiscard]] std::vector<bool> survivors(uint32_t node) const {
    std::vector<bool> is_used(netlist_.node_count());
    std::fill_n(is_used.begin(), netlist_.first_latch, true);
    for (std::vector<Edge> open = netlist_.outputs; !open.empty();) {
      const uint32_t at = open.back().node();
      open.pop_back();
      if (at == node || is_used[at]) continue;
      is_used[at] = true;
      if (at < netlist_.first_gate()) {
        open.push_back(netlist_.next[at - netlist_.first_latch]);
      } else {
        open.push_back(netlist_.gates[at - netlist_.first_gate()].left);
        open.push_back(netlist_.gates[at - netlist_.first_gate()].right);
      }
    }
    return is_used;
  }

  std::optional<Netlist> propose(uint32_t node, bool may_keep_size) {
    charge_or_pause(budget_, 20 + 3 * netlist_.node_count());
    std::vector<bool> reads_node(netlist_.node_count());
    const Sample care = observability(node, reads_node);
    const Sample on = care.both(samples_[node], false);
    const Sample off = care.both(samples_[node], true);
    const std::vector<bool> survives = survivors(node);
    std::vector<uint32_t> free;
    std::vector<uint32_t> all;
    size_t saved = 0;
    for (uint32_t at = 0; at < netlist_.node_count(); ++at) {
      if (netlist_.is_dead(at)) continue;
      if (!survives[at]) ++saved;
      if (!reads_node[at] && survives[at]) free.push_back(at);
      if (!reads_node[at]) all.push_back(at);
    }
    Netlist changed = netlist_;
    Edge found = express(on, off, free, 0, changed);
    if (!found) found = express(on, off, all, 0, changed);
    for (size_t gates = 1; !found && gates < saved && gates <= kMostNewGates; ++gates) {
      found = express(on, off, free, gates, changed);
    }
    if (!found && may_keep_size) {
      std::vector<uint32_t>& divisors = saved <= kMostNewGates && random_.below(2) == 0 ? free : all;
      for (size_t i = divisors.size(); i > 1; --i) std::swap(divisors[i - 1], divisors[random_.below(i)]);
      found = express(on, off, divisors, &divisors == &free ? saved : 1, changed);
    }
    if (!found) return {};
    changed.replace(node, found);
    if (!changed.tidy() || changed.size() > netlist_.size() || changed == netlist_) return {};
    if (specification_.is_moore && changed.is_transparent()) return {};
    return changed;
  }

  // A chain of at most so many gates that is true on `on` and false on `off`.
  Edge express(const Sample& on, const Sample& off, const std::vector<uint32_t>& divisors, size_t gates,
               Netlist& into) {
    charge_or_pause(budget_, 5 + divisors.size() / 2);
    struct Operand {
      uint32_t left_over;
      Edge edge;
      bool negates;
    };
    std::vector<Operand> operands;
    for (const uint32_t node : divisors) {
      for (const bool flip : {false, true}) {
        const bool has_on = !on.meets(samples_[node], !flip);
        const bool lacks_off = !off.meets(samples_[node], flip);
        const Edge edge = Edge::to(node) ^ flip;
        if (has_on && lacks_off) return edge;
        if (gates == 0 || node == 0) continue;
        if (has_on) operands.push_back({off.both(samples_[node], flip).count(), edge, false});
        if (lacks_off) operands.push_back({on.both(samples_[node], !flip).count(), ~edge, true});
      }
    }
    budget_.charge(3 * operands.size());
    std::vector<uint32_t> partners;
    partners.reserve(operands.size());
    for (const Operand& operand : operands) partners.push_back(operand.edge.node());
    if (gates > 1) std::ranges::stable_sort(operands, {}, &Operand::left_over);
    operands.resize(std::min<size_t>(operands.size(), gates == 1 ? 40 : gates == 2 ? 5 : 2));
    for (const Operand& operand : operands) {
      const Sample rest = (operand.negates ? on : off).both(samples_[operand.edge.node()], operand.edge.negated());
      const Edge other = express(operand.negates ? off : on, rest, gates == 1 ? partners : divisors, gates - 1, into);
      if (other) return into.add_gate(operand.edge, other) ^ operand.negates;
    }
    return {};
  }

  bool adopt(const Netlist& changed) {
    const std::vector<Bdd> roots = root_functions(changed);
    bool is_same = true;
    for (size_t i = 0; i < roots.size() && is_same; ++i) {
      if (!roots[i] || roots[i] == references_[i]) continue;
      const Bdd differs = (roots[i] ^ references_[i]) & reachable_;
      is_same = differs.is_false();
      if (!is_same) add_step(differs);
    }
    if (is_same) netlist_ = changed;
    simulate();
    return is_same;
  }

  // In the place of the oldest.
  void add_step(Bdd steps) {
    std::vector<Truth> values(space_.variable_count());
    while (!steps.is_constant()) {
      const bool wanted = random_.below(2) == 0;
      const bool value = steps.branch(wanted).is_false() != wanted;
      values[steps.top()] = truth_of(value);
      steps = steps.branch(value);
    }
    const size_t place = 64 * kSampleWords - 1 - added_steps_++ % (64 * kSampleWords);
    for (uint32_t node = 1; node < netlist_.first_gate(); ++node) {
      if (leaves_[node].is_constant()) continue;
      const Truth value = values[leaves_[node].top()];
      const uint64_t bit = value == Truth::Unknown ? random_.below(2) : value == Truth::True ? 1 : 0;
      uint64_t& word = samples_[node].words[place / 64];
      word = (word & ~(uint64_t{1} << place % 64)) | bit << place % 64;
    }
  }

  Netlist& netlist_;
  const Specification& specification_;
  Budget& budget_;
  const sat::Circuit original_;
  Space space_;
  sat::Bdds& bdds_;
  std::vector<Bdd> leaves_;
  std::vector<Bdd> references_;
  Bdd reachable_;
  std::vector<Sample> samples_;  // by node
  std::vector<Sample> flipped_;
  size_t added_steps_ = 0;
  Random random_{1};
};

}  // namespace

void resubstitute(Netlist& netlist, const Specification& specification, Budget& budget) {
  Resubstitution(netlist, specification, budget).run();
}

}  // namespace herbrand::synth
