#include "check/diagram_search.hpp"

#include <algorithm>
#include <deque>
#include <numeric>
#include <optional>
#include <utility>

#include "sat/bdd.hpp"
#include "util/hash.hpp"

namespace herbrand::check {
namespace {

using sat::Aig;
using sat::Bdd;
using sat::Bdds;
using sat::Edge;
using sat::Edges;

// A circuit whose labels count its inputs and cuts.
struct CutCircuit {
  struct Variable {
    // Of a cut. It reads only earlier variables.
    Edge definition;
    // Of an input, in the given circuit.
    uint32_t label;
  };

  Aig aig;
  Edge root;
  std::vector<Variable> variables;
};

// A function stays if it is as plain as a gate of the problem, since it may be part of an equation.
CutCircuit cut_functions(const Aig& aig, Edge root, Edges functions, Budget& budget) {
  constexpr uint32_t kMostNegationsInGate = 2;
  budget.charge(functions.size() + aig.size() / 8);
  std::vector<bool> is_function(aig.size());
  for (const Edge function : functions) is_function[function.node()] = true;
  CutCircuit cut;
  std::vector<Edge> images(aig.size(), sat::kFalseEdge);
  const auto image = [&](Edge edge) { return images[edge.node()] ^ edge.negated(); };
  const auto add_variable = [&](Edge definition, uint32_t label) {
    cut.variables.push_back({definition, label});
    return cut.aig.input(cut.variables.size() - 1);
  };
  for (const uint32_t label : aig.support({&root, 1}, budget)) add_variable({}, label);
  const auto inputs = cut.variables;
  // The negated conjunctions between a node and the inputs and functions below it.
  std::vector<uint8_t> negations(aig.size());
  for (const uint32_t node : aig.cone({&root, 1}, budget)) {
    budget.charge(4);
    if (aig.is_input(node)) {
      const auto is_before = [&](const CutCircuit::Variable& input) { return input.label < aig.label(node); };
      images[node] = cut.aig.input(std::partition_point(inputs.begin(), inputs.end(), is_before) - inputs.begin());
      continue;
    }
    uint32_t count = 0;
    for (const Edge operand : {aig.left(node), aig.right(node)}) {
      if (!aig.is_and(operand.node()) || is_function[operand.node()]) continue;
      count += negations[operand.node()] + (operand.negated() ? 1 : 0);
    }
    negations[node] = std::min(count, kMostNegationsInGate + 1);
    images[node] = cut.aig.conjoin(image(aig.left(node)), image(aig.right(node)));
    if (is_function[node] && count > kMostNegationsInGate) images[node] = add_variable(images[node], 0);
  }
  cut.root = image(root);
  return cut;
}

// The input by which the node chooses between two functions, or 0 if there is none or it could be either of two.
uint32_t selector_of(const Aig& aig, uint32_t node) {
  const Edge a = aig.left(node);
  const Edge b = aig.right(node);
  if (aig.is_input(a.node()) != aig.is_input(b.node())) return aig.is_input(a.node()) ? a.node() : b.node();
  if (aig.is_input(a.node()) || !a.negated() || !b.negated()) return 0;
  uint32_t selector = 0;
  for (const Edge x : {aig.left(a.node()), aig.right(a.node())}) {
    if (!aig.is_input(x.node()) || (~x != aig.left(b.node()) && ~x != aig.right(b.node()))) continue;
    selector = selector == 0 ? x.node() : 0;
  }
  return selector;
}

// For each variable, those that the multiplexers of the definitions test right after it, with repetitions.
std::vector<std::vector<uint32_t>> tested_next(const CutCircuit& cut, Budget& budget) {
  constexpr int kMostDepth = 4;
  const Aig& aig = cut.aig;
  std::vector<Edge> definitions;
  for (const CutCircuit::Variable& variable : cut.variables) {
    if (variable.definition) definitions.push_back(variable.definition);
  }
  std::vector<std::vector<uint32_t>> next(cut.variables.size());
  std::vector<std::pair<uint32_t, int>> stack;
  for (const uint32_t node : aig.cone(definitions, budget)) {
    const uint32_t selector = aig.is_and(node) ? selector_of(aig, node) : 0;
    if (selector != 0) stack.emplace_back(node, 0);
    while (!stack.empty()) {
      budget.charge();
      const auto [below, depth] = stack.back();
      stack.pop_back();
      const uint32_t tested = aig.is_input(below) ? below : selector_of(aig, below);
      if (tested != 0 && tested != selector) {
        next[aig.label(selector)].push_back(aig.label(tested));
      } else if (aig.is_and(below) && depth < kMostDepth) {
        stack.emplace_back(aig.left(below).node(), depth + 1);
        stack.emplace_back(aig.right(below).node(), depth + 1);
      }
    }
  }
  return next;
}

// By variable, its place in an order that few multiplexers contradict. Functions that were diagrams get theirs back.
std::vector<uint32_t> places_in_order(const CutCircuit& cut, Budget& budget) {
  const std::vector<std::vector<uint32_t>> next = tested_next(cut, budget);
  std::vector<uint64_t> objections(next.size());
  for (const std::vector<uint32_t>& later : next) {
    for (const uint32_t variable : later) ++objections[variable];
  }
  const auto fits_better = [&](uint32_t a, uint32_t b) {
    return objections[a] * (1 + next[b].size()) < objections[b] * (1 + next[a].size());
  };
  std::vector<uint32_t> waiting(next.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  std::vector<uint32_t> places(next.size());
  for (uint32_t place = 0; place < places.size(); ++place) {
    const auto first = std::min_element(waiting.begin(), waiting.end(), fits_better);
    budget.charge(waiting.size() / 8 + next[*first].size());
    places[*first] = place;
    for (const uint32_t variable : next[*first]) --objections[variable];
    waiting.erase(first);
  }
  return places;
}

// The two sides, if the edge says that they are equal.
std::optional<std::pair<Edge, Edge>> as_equation(const Aig& aig, Edge edge) {
  if (aig.is_input(edge.node())) return std::pair(edge, sat::kTrueEdge);
  if (!aig.is_and(edge.node())) return std::nullopt;
  const Edge a = aig.left(edge.node());
  const Edge b = aig.right(edge.node());
  if (!a.negated() || !b.negated() || !aig.is_and(a.node()) || !aig.is_and(b.node())) return std::nullopt;
  const Edge x = aig.left(a.node());
  const Edge y = aig.right(a.node());
  if (x != ~aig.left(b.node()) || y != ~aig.right(b.node())) return std::nullopt;
  return std::pair(x, y ^ !edge.negated());
}

struct Case {
  std::vector<Edge> conjuncts;
  bool has_many_equations;
};

// Cases whose disjunction is the root. A disjunction is split only to lay many equations bare.
class CaseSplitter {
 public:
  CaseSplitter(const Aig& aig, Budget& budget) : aig_(aig), budget_(budget), equations_(2 * size_t{aig.size()}) {
    for (uint32_t node = 1; node < aig.size(); ++node) {
      budget.charge(2);
      if (!aig.is_and(node)) continue;
      const Edge edge = Edge::to(node);
      const Edge a = aig.left(node);
      const Edge b = aig.right(node);
      if (const auto sides = as_equation(aig, edge)) {
        const bool has_input = aig.is_input(sides->first.node()) || aig.is_input(sides->second.node());
        equations_[edge.code] = equations_[(~edge).code] = has_input ? 1 : 0;
      } else {
        equations_[edge.code] = std::min(equations_[a.code] + equations_[b.code], Bdds::kMaxVariables);
        equations_[(~edge).code] = std::max(equations_[(~a).code], equations_[(~b).code]);
      }
    }
  }

  std::vector<Case> split(Edge root) {
    constexpr size_t kMostCases = 32;
    const uint32_t many = std::max(2U, equations_[root.code] / 2);
    const auto has_fewer = [&](Edge a, Edge b) { return equations_[a.code] < equations_[b.code]; };
    std::vector<Case> cases;
    for (std::deque<std::vector<Edge>> open(1, {root}); !open.empty(); open.pop_front()) {
      std::vector<Edge> parts = conjuncts(open.front());
      const auto richest = std::max_element(parts.begin(), parts.end(), has_fewer);
      if (equations_[richest->code] < many || cases.size() + open.size() >= kMostCases) {
        const auto is_equation = [&](Edge part) { return equations_[part.code] == 1; };
        const bool has_many = std::count_if(parts.begin(), parts.end(), is_equation) >= many;
        cases.push_back({std::move(parts), has_many});
        continue;
      }
      // Any other conjunct has at most one equation, so this is a disjunction.
      const uint32_t node = richest->node();
      for (const Edge operand : {aig_.left(node), aig_.right(node)}) {
        *richest = ~operand;
        open.push_back(parts);
      }
    }
    return cases;
  }

 private:
  std::vector<Edge> conjuncts(std::vector<Edge> stack) {
    std::vector<Edge> found;
    for (HashSet<uint64_t> seen; !stack.empty();) {
      budget_.charge(2);
      const Edge edge = stack.back();
      stack.pop_back();
      if (!seen.insert(edge.code).second) continue;
      if (edge.negated() || !aig_.is_and(edge.node()) || as_equation(aig_, edge)) {
        found.push_back(edge);
      } else {
        stack.push_back(aig_.left(edge.node()));
        stack.push_back(aig_.right(edge.node()));
      }
    }
    return found;
  }

  const Aig& aig_;
  Budget& budget_;
  // By edge, about the most equations that one of its cases has.
  std::vector<uint32_t> equations_;
};

// Makes diagrams under the definitions of the cuts, and those that the equations of one case add.
class Definitions {
 public:
  Definitions(const CutCircuit& cut, const std::vector<uint32_t>& places, Bdds& bdds, Budget& budget)
      : cut_(cut),
        places_(places),
        bdds_(bdds),
        budget_(budget),
        definitions_(places.size()),
        reads_(places.size()),
        terms_(places.size()) {
    for (uint32_t variable = 0; variable < places.size(); ++variable) {
      if (!is_cut(variable)) continue;
      definitions_[variable] = cut.variables[variable].definition;
      reads_[variable] = cut.aig.support({&definitions_[variable], 1}, budget);
    }
  }

  // The case with its defined inputs quantified away. The cuts that reach these must go with them.
  Bdd diagram_of(Case one) {
    if (one.has_many_equations) std::erase_if(one.conjuncts, [&](Edge part) { return define_by(part); });
    const std::vector<uint32_t> needed = with_all_read(cut_.aig.support(one.conjuncts, budget_));
    std::vector<bool> must_go(places_.size());
    for (const uint32_t variable : needed) {
      const std::vector<uint32_t>& read = reads_[variable];
      must_go[variable] =
          is_defined_input(variable) || std::any_of(read.begin(), read.end(), [&](uint32_t v) { return must_go[v]; });
    }
    Bdd all = conjoin_with_terms(one.conjuncts, needed);
    for (size_t i = needed.size(); i-- > 0;) {
      if (is_cut(needed[i]) && must_go[needed[i]]) all = replace_cut(all, needed[i]);
    }
    return all;
  }

  Bdd replace_cut(const Bdd& diagram, uint32_t cut) {
    const Bdd variable = bdds_.variable(places_[cut]);
    const Bdd if_true = bdds_.restrict(diagram, variable);
    if (if_true == diagram) return diagram;
    const Bdd if_false = bdds_.restrict(diagram, ~variable);
    const Bdd function = translate({&definitions_[cut], 1})[0];
    return bdds_.ite(bdds_.compose(function, terms_), if_true, if_false);
  }

  [[nodiscard]] bool is_cut(uint32_t variable) const { return static_cast<bool>(cut_.variables[variable].definition); }
  [[nodiscard]] bool is_defined_input(uint32_t variable) const { return definitions_[variable] && !is_cut(variable); }

 private:
  // Returns whether the conjunct has become a definition. Of two inputs, the later is defined.
  bool define_by(Edge part) {
    const auto sides = as_equation(cut_.aig, part);
    return sides && (define(sides->second, sides->first) || define(sides->first, sides->second));
  }

  bool define(Edge side, Edge term) {
    if (!cut_.aig.is_input(side.node())) return false;
    const uint32_t variable = cut_.aig.label(side.node());
    if (definitions_[variable]) return false;
    std::vector<uint32_t> read = cut_.aig.support({&term, 1}, budget_);
    const std::vector<uint32_t> reached = with_all_read(read);
    if (std::find(reached.begin(), reached.end(), variable) != reached.end()) return false;
    definitions_[variable] = term ^ side.negated();
    reads_[variable] = std::move(read);
    return true;
  }

  // The variables and all that their definitions reach, each after those that it reads.
  std::vector<uint32_t> with_all_read(std::vector<uint32_t> stack) {
    enum class State : uint8_t { New, Open, Done };
    std::vector<State> states(places_.size(), State::New);
    std::vector<uint32_t> order;
    std::reverse(stack.begin(), stack.end());
    while (!stack.empty()) {
      budget_.charge();
      const uint32_t variable = stack.back();
      if (states[variable] == State::New) {
        states[variable] = State::Open;
        stack.insert(stack.end(), reads_[variable].rbegin(), reads_[variable].rend());
        continue;
      }
      if (std::exchange(states[variable], State::Done) == State::Open) order.push_back(variable);
      stack.pop_back();
    }
    return order;
  }

  // Fills `terms_`. Neither they nor the result read a defined input.
  Bdd conjoin_with_terms(const std::vector<Edge>& parts, std::vector<uint32_t> needed) {
    std::erase_if(needed, [&](uint32_t variable) { return !is_defined_input(variable); });
    std::vector<Edge> roots;
    roots.reserve(needed.size() + parts.size());
    for (const uint32_t variable : needed) roots.push_back(definitions_[variable]);
    roots.insert(roots.end(), parts.begin(), parts.end());
    const std::vector<Bdd> diagrams = translate(roots);
    Bdd all = bdds_.constant(true);
    for (size_t i = 0; i < roots.size(); ++i) {
      const Bdd diagram = bdds_.compose(diagrams[i], terms_);
      if (i < needed.size()) {
        terms_[places_[needed[i]]] = diagram;
      } else {
        all = all & diagram;
      }
    }
    return all;
  }

  // The diagram of a node is dropped after its last reader.
  std::vector<Bdd> translate(Edges roots) {
    const Aig& aig = cut_.aig;
    const std::vector<uint32_t> cone = aig.cone(roots, budget_);
    budget_.charge(4 * cone.size() + aig.size() / 8);
    std::vector<uint32_t> readers(aig.size());
    for (const Edge root : roots) ++readers[root.node()];
    for (const uint32_t node : cone) {
      if (aig.is_input(node)) continue;
      ++readers[aig.left(node).node()];
      ++readers[aig.right(node).node()];
    }
    std::vector<Bdd> images(aig.size());
    images[0] = bdds_.constant(false);
    const auto take = [&](Edge edge) {
      Bdd image = images[edge.node()].negated_if(edge.negated());
      if (--readers[edge.node()] == 0) images[edge.node()] = {};
      return image;
    };
    for (const uint32_t node : cone) {
      if (aig.is_input(node)) {
        images[node] = bdds_.variable(places_[aig.label(node)]);
      } else {
        const Bdd left = take(aig.left(node));
        images[node] = left & take(aig.right(node));
      }
    }
    std::vector<Bdd> diagrams(roots.size());
    std::transform(roots.begin(), roots.end(), diagrams.begin(), take);
    return diagrams;
  }

  const CutCircuit& cut_;
  const std::vector<uint32_t>& places_;
  Bdds& bdds_;
  Budget& budget_;
  // These two are by variable: the definition of a cut or from an equation, and its support.
  std::vector<Edge> definitions_;
  std::vector<std::vector<uint32_t>> reads_;
  // By place, what a defined input equals.
  std::vector<Bdd> terms_;
};

class DiagramSearch {
 public:
  DiagramSearch(const CutCircuit& cut, const std::function<uint64_t()>& next_turn, Budget& budget)
      : cut_(cut),
        next_turn_(next_turn),
        budget_(budget),
        places_(places_in_order(cut, budget)),
        bdds_(budget),
        was_defined_(places_.size()) {}

  // Throws `Paused` if it gets no further turn.
  DiagramVerdict run() {
    if (!start_turn()) return {DiagramVerdict::Kind::Unknown, {}};
    Bdd any = bdds_.constant(false);
    for (const Case& one : CaseSplitter(cut_.aig, budget_).split(cut_.root)) {
      const Bdd diagram = in_turns([&] { return diagram_of(one); });
      any = in_turns([&] { return any | diagram; });
    }
    Definitions cuts(cut_, places_, bdds_, budget_);
    for (uint32_t variable = places_.size(); variable-- > 0;) {
      if (cuts.is_cut(variable)) any = in_turns([&] { return cuts.replace_cut(any, variable); });
    }
    if (any.is_false()) return {DiagramVerdict::Kind::Unsatisfiable, {}};
    return {DiagramVerdict::Kind::Satisfiable, witness_of(any)};
  }

 private:
  bool start_turn() {
    const uint64_t work = next_turn_();
    bdds_.pause_at(budget_.work() + work);
    return work > 0;
  }

  // A step that is paused starts again.
  template <class Step>
  Bdd in_turns(Step step) {
    for (;;) {
      try {
        return step();
      } catch (const Bdds::Paused&) {
        if (!start_turn()) throw;
      }
    }
  }

  Bdd diagram_of(const Case& one) {
    Definitions definitions(cut_, places_, bdds_, budget_);
    Bdd diagram = definitions.diagram_of(one);
    for (uint32_t variable = 0; variable < places_.size(); ++variable) {
      if (definitions.is_defined_input(variable)) was_defined_[variable] = true;
    }
    return diagram;
  }

  // A path to true, without the inputs that the case it satisfies may need otherwise.
  [[nodiscard]] std::vector<DiagramVerdict::Value> witness_of(Bdd rest) const {
    std::vector<DiagramVerdict::Value> path;
    while (!rest.is_constant()) {
      const size_t variable = std::find(places_.begin(), places_.end(), rest.top()) - places_.begin();
      const bool is_true = rest.branch(false).is_false();
      if (!was_defined_[variable]) path.push_back({cut_.variables[variable].label, is_true});
      rest = rest.branch(is_true);
    }
    return path;
  }

  const CutCircuit& cut_;
  const std::function<uint64_t()>& next_turn_;
  Budget& budget_;
  std::vector<uint32_t> places_;
  Bdds bdds_;
  std::vector<bool> was_defined_;
};

}  // namespace

DiagramVerdict search_diagrams(const Aig& aig, Edge root, Edges functions, const std::function<uint64_t()>& next_turn,
                               Budget& budget) {
  const CutCircuit cut = cut_functions(aig, root, functions, budget);
  if (cut.variables.size() > Bdds::kMaxVariables) return {DiagramVerdict::Kind::Unknown, {}};
  try {
    return DiagramSearch(cut, next_turn, budget).run();
  } catch (const Bdds::Paused&) {
    return {DiagramVerdict::Kind::Unknown, {}};
  } catch (const Bdds::TooLarge&) {
    return {DiagramVerdict::Kind::Unknown, {}};
  }
}

}  // namespace herbrand::check
