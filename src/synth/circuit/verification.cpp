#include "synth/circuit/verification.hpp"

#include <algorithm>
#include <map>

#include "synth/pausing.hpp"
#include "synth/symbolic/relation.hpp"

namespace herbrand::synth {
namespace {

using sat::Bdd;
using sat::Edge;
// A conjunction.
using Case = std::vector<Formula>;

constexpr size_t kMostCases = 2000;

// The conjuncts, where G (p | (a & b)) counts as G (p | a) and G (p | b) if only a and b are temporal.
std::vector<Formula> fine_conjuncts(Formulas& formulas, Formula formula, Budget& budget) {
  std::vector<Formula> found;
  for (const Formula conjunct : formulas.conjuncts(formula, budget)) {
    std::vector<Formula> disjuncts;
    if (formulas.is_always(conjunct) && formulas.op(formulas.right(conjunct)) == Op::Or) {
      disjuncts = formulas.operands(formulas.right(conjunct));
    }
    const auto is_temporal = [&](Formula f) { return formulas.is_temporal(f); };
    if (std::ranges::count_if(disjuncts, is_temporal) != 1) {
      found.push_back(conjunct);
      continue;
    }
    Formula& temporal = *std::ranges::find_if(disjuncts, is_temporal);
    for (const Formula part : formulas.conjuncts(temporal, budget)) {
      budget.charge(20 + disjuncts.size());
      temporal = part;
      found.push_back(formulas.always(formulas.any(disjuncts)));
    }
  }
  return found;
}

// Splits the widest disjunction, and then goes on inside its disjuncts only, so the cases do not multiply.
std::vector<Case> split_cases(Formulas& formulas, Formula formula, Budget& budget) {
  std::vector<Case> cases;
  for (std::vector<Case> open{{formula}}; !open.empty();) {
    Case parts = std::move(open.back());
    open.pop_back();
    const std::vector<Formula> conjuncts = formulas.conjuncts(parts.back(), budget);
    parts.pop_back();
    Formula widest;
    std::vector<Formula> negated_disjuncts(1);
    for (const Formula conjunct : conjuncts) {
      if (cases.size() + open.size() > kMostCases) break;
      std::vector<Formula> found = fine_conjuncts(formulas, ~conjunct, budget);
      if (found.size() <= negated_disjuncts.size()) continue;
      widest = conjunct;
      negated_disjuncts = std::move(found);
    }
    std::copy_if(conjuncts.begin(), conjuncts.end(), std::back_inserter(parts), [&](Formula f) { return f != widest; });
    for (const Formula negated : negated_disjuncts) {
      charge_or_pause(budget, 10 + parts.size());
      (widest ? open : cases).push_back(parts);
      if (widest) open.back().push_back(~negated);
    }
  }
  return cases;
}

// The runs of a circuit that satisfy a case.
struct Product {
  sat::Aig aig;
  // Those of the circuit, and then the obligations, whose next values are free.
  std::vector<Latch> latches;
  size_t circuit_latches = 0;
  uint32_t first_obligation = 0;  // its label
  uint32_t first_primed = 0;
  std::vector<Edge> constraints;
  // The first says that all eventualities that are asked for only finitely often are done.
  std::vector<Edge> fairness{sat::kTrueEdge};
  Edge first_step = sat::kTrueEdge;
};

class ProductBuilder {
 public:
  ProductBuilder(const Specification& specification, const sat::Circuit& circuit, Budget& budget)
      : specification_(specification), formulas_(*specification.formulas), circuit_(circuit), budget_(budget) {}

  Product build(const Case& parts) {
    std::vector<Formula> roots;
    roots.reserve(parts.size());
    for (const Formula f : parts) roots.push_back(formulas_.is_always(f) ? body(f) : f);
    list_subformulas(parts);
    copy_circuit();
    product_.first_primed = product_.first_obligation + now_.size();
    for (auto& [f, edge] : now_) edge = unfold(f);
    for (const auto& [f, label] : obligations_)
      product_.constraints.push_back(aig_.disjoin(~aig_.input(label), now_[f]));
    for (size_t i = 0; i < parts.size(); ++i) {
      if (!formulas_.is_always(parts[i])) {
        product_.first_step = aig_.conjoin(product_.first_step, now_[roots[i]]);
      } else {
        (formulas_.is_infinitely_often(parts[i]) ? product_.fairness : product_.constraints).push_back(now_[roots[i]]);
      }
    }
    return std::move(product_);
  }

 private:
  // Of G a, or of G F a.
  [[nodiscard]] Formula body(Formula f) const {
    return formulas_.right(formulas_.is_infinitely_often(f) ? formulas_.right(f) : f);
  }

  void list_subformulas(const Case& parts) {
    std::vector<std::pair<Formula, bool>> open;
    open.reserve(parts.size());
    for (const Formula f : parts) open.emplace_back(formulas_.is_always(f) ? body(f) : f, formulas_.is_always(f));
    while (!open.empty()) {
      charge_or_pause(budget_, 15);
      const auto [f, recurs] = open.back();
      open.pop_back();
      const bool is_new = now_.try_emplace(f).second;
      if (!(recurs ? recurring_.insert(f.id).second : is_new)) continue;
      if (formulas_.is_always(f)) {
        open.emplace_back(body(f), true);
      } else {
        for (const Formula g : formulas_.operands(f)) open.emplace_back(g, recurs || formulas_.op(f) == Op::Release);
      }
    }
  }

  void copy_circuit() {
    product_.first_obligation = specification_.signal_count;
    HashMap<uint32_t, Edge> next_of;
    for (const Latch& latch : circuit_.latches) {
      next_of[latch.label] = latch.next;
      product_.first_obligation = std::max(product_.first_obligation, latch.label + 1);
    }
    const auto copy = [&](Edge edge) {
      const auto note_latch = [&](uint32_t label) {
        if (next_of.contains(label)) product_.latches.push_back({label, next_of[label], {}});
        next_of.erase(label);
        return Edge();
      };
      return aig_.copy(circuit_.aig, {&edge, 1}, budget_, note_latch).front();
    };
    for (size_t k = 0; k < specification_.outputs.size(); ++k) {
      const Formula signal = formulas_.signal(specification_.outputs[k]);
      if (!now_.contains(signal) && !now_.contains(~signal)) continue;
      outputs_[specification_.outputs[k]] = copy(circuit_.outputs[k].function);
    }
    for (size_t& i = product_.circuit_latches; i < product_.latches.size(); ++i) {
      const Edge next = copy(product_.latches[i].next);
      product_.latches[i].next = next;
    }
  }

  // The formula must hold from the next step.
  Edge owed(Formula f) {
    const auto [entry, is_new] = obligations_.try_emplace(f, product_.first_obligation + obligations_.size());
    const Edge next = aig_.input(product_.first_primed + entry->second);
    if (is_new) product_.latches.push_back({entry->second, next, {}});
    return next;
  }

  // What it takes in this step for the formula to hold.
  Edge unfold(Formula f) {
    budget_.charge(15 * (1 + formulas_.operands(f).size()));
    const Op op = formulas_.op(f);
    if (op == Op::Signal) {
      const auto output = outputs_.find(formulas_.signal_of(f));
      return (output == outputs_.end() ? aig_.input(formulas_.signal_of(f)) : output->second) ^ f.is_odd();
    }
    if (op == Op::And || op == Op::Or) {
      Edge all = sat::kTrueEdge;
      for (const Formula operand : formulas_.operands(f)) all = aig_.conjoin(all, now_.at(operand) ^ (op == Op::Or));
      return all ^ (op == Op::Or);
    }
    if (op == Op::Next) return owed(formulas_.left(f));
    const Edge later = owed(f);
    const Edge right = now_.at(formulas_.is_always(f) ? body(f) : formulas_.right(f));
    if (op == Op::Until && !recurring_.contains(f.id)) {
      product_.fairness.front() = aig_.conjoin(product_.fairness.front(), ~later);
    } else if (op == Op::Until || formulas_.is_infinitely_often(f)) {
      product_.fairness.push_back(aig_.disjoin(~later, right));
    }
    if (formulas_.is_always(f)) return formulas_.is_infinitely_often(f) ? later : aig_.conjoin(right, later);
    const Edge left = now_.at(formulas_.left(f));
    return op == Op::Until ? aig_.disjoin(right, aig_.conjoin(left, later))
                           : aig_.conjoin(right, aig_.disjoin(left, later));
  }

  const Specification& specification_;
  Formulas& formulas_;
  const sat::Circuit& circuit_;
  Budget& budget_;
  Product product_;
  sat::Aig& aig_ = product_.aig;
  std::map<Formula, Edge> now_;
  HashSet<uint32_t> recurring_;  // under a Release
  std::map<Formula, uint32_t> obligations_;
  std::map<uint32_t, Edge> outputs_;
};

class CycleSearch {
 public:
  CycleSearch(const Product& product, uint32_t signal_count, std::span<const uint32_t> order, Budget& budget)
      : signal_count_(signal_count),
        space_(product.aig, {product.latches, all_functions(product), {}, {}, product.first_primed, order}, budget),
        bdds_(space_.bdds()) {
    bdds_.pause_at(budget.slice_end());
    std::vector<Edge> roots = product.constraints;
    for (size_t i = 0; i < product.circuit_latches; ++i) roots.push_back(product.latches[i].next);
    std::vector<Bdd> parts = space_.build(roots);
    start_ = space_.build(product.first_step);
    for (const Latch& latch : product.latches) {
      if (latches_.size() < product.circuit_latches) {
        Bdd& part = parts[product.constraints.size() + latches_.size()];
        part = part ^ ~space_.next(latch.label);
      }
      start_ = start_ & ~space_.now(latch.label);
      latches_.push_back(latch.label);
    }
    relation_.emplace(space_, latches_, std::move(parts));
    fairness_ = space_.build(product.fairness);
    if (fairness_.size() > 1 && fairness_.front().is_true()) fairness_.erase(fairness_.begin());
  }

  [[nodiscard]] const Space& space() const { return space_; }

  // In the end each state of the hull is reached from a transition of each kind within it, so one can walk back until
  // a state recurs.
  std::optional<Lasso> find() {
    Bdd hull = reached_by(start_);
    for (size_t i = 0, unchanged = 0; unchanged < fairness_.size() && !hull.is_false(); ++i) {
      const Bdd smaller = reached_by(hull & fairness_[i % fairness_.size()]);
      unchanged = smaller == hull ? unchanged + 1 : 0;
      hull = smaller;
    }
    if (hull.is_false()) return {};
    std::vector<std::pair<Bdd, size_t>> visits;
    Bdd state = one_state(hull);
    const auto visit = [&] { return std::ranges::find(visits, state, [](const auto& entry) { return entry.first; }); };
    while (visit() == visits.end()) {
      visits.emplace_back(state, backward_steps_.size());
      for (const Bdd& fair : fairness_) state = walk_back(state, hull & fair);
    }
    backward_steps_.erase(backward_steps_.begin(), backward_steps_.begin() + visit()->second);
    const size_t period = backward_steps_.size();
    walk_back(state, start_);
    return Lasso{{backward_steps_.rbegin(), backward_steps_.rend()}, backward_steps_.size() - period};
  }

 private:
  static std::vector<Edge> all_functions(const Product& product) {
    std::vector<Edge> functions = product.constraints;
    functions.insert(functions.end(), product.fairness.begin(), product.fairness.end());
    functions.push_back(product.first_step);
    return functions;
  }

  Bdd reached_by(const Bdd& transitions) {
    return relation_->reachable(relation_->image(transitions), bdds_.constant(true));
  }

  // The labels that are true in one solution.
  std::vector<uint32_t> one_solution(Bdd function) {
    std::vector<uint32_t> labels;
    while (!function.is_constant()) {
      const bool value = function.branch(false).is_false();
      if (value) labels.push_back(space_.label_of(function.top()));
      function = function.branch(value);
    }
    std::sort(labels.begin(), labels.end());
    return labels;
  }

  Bdd one_state(const Bdd& states) {
    const std::vector<uint32_t> high = one_solution(states);
    Bdd state = bdds_.constant(true);
    for (const uint32_t label : latches_) {
      state = state & space_.now(label).negated_if(!std::binary_search(high.begin(), high.end(), label));
    }
    return state;
  }

  // Records a shortest path to the state that begins with one of the transitions, and returns where it begins.
  Bdd walk_back(Bdd state, const Bdd& transitions) {
    std::vector<Bdd> rings{transitions, relation_->image(transitions)};
    for (Bdd reached = rings.back(); (rings.back() & state).is_false(); reached = reached | rings.back()) {
      rings.push_back(relation_->image(rings.back()) & ~reached);
    }
    for (size_t i = rings.size() - 1; i-- > 0;) {
      const Bdd source = one_state(relation_->preimage(state, rings[i]));
      std::vector<uint32_t>& step = backward_steps_.emplace_back();
      step = one_solution(relation_->transitions(source, state, rings[i]));
      std::erase_if(step, [&](uint32_t label) { return label >= signal_count_; });
      state = source;
    }
    return state;
  }

  uint32_t signal_count_;
  Space space_;
  sat::Bdds& bdds_;
  std::vector<uint32_t> latches_;
  std::optional<Relation> relation_;
  Bdd start_;
  std::vector<Bdd> fairness_;
  std::vector<std::vector<uint32_t>> backward_steps_;
};

Formula without_constant_outputs(const Specification& specification, const sat::Circuit& circuit, Budget& budget) {
  Formulas& formulas = *specification.formulas;
  HashMap<uint32_t, bool> values;
  for (size_t k = 0; k < circuit.outputs.size(); ++k) {
    const Edge function = circuit.outputs[k].function;
    if (function.is_constant()) values[specification.outputs[k]] = function == sat::kTrueEdge;
  }
  const auto value = [&](Formula f) {
    const bool is_known = formulas.op(f) == Op::Signal && values.contains(formulas.signal_of(f));
    return is_known ? Formula::constant(values[formulas.signal_of(f)] != f.is_odd()) : Formula();
  };
  return values.empty() ? specification.formula : formulas.replace(specification.formula, value, budget);
}

}  // namespace

std::optional<Lasso> find_violation(const Specification& specification, const sat::Circuit& circuit, Budget& budget) {
  std::vector<uint32_t> order;
  const Formula formula = without_constant_outputs(specification, circuit, budget);
  for (const Case& parts : split_cases(*specification.formulas, ~formula, budget)) {
    charge_or_pause(budget, 1000);
    const Product product = ProductBuilder(specification, circuit, budget).build(parts);
    CycleSearch search(product, specification.signal_count, order, budget);
    if (std::optional<Lasso> lasso = search.find()) return lasso;
    std::vector<uint32_t> sifted = search.space().order(product.first_obligation);
    if (2 * sifted.size() > order.size()) order = std::move(sifted);
  }
  return {};
}

// The outputs must be those that all inputs false would give.
bool is_moore(const Specification& specification, const sat::Circuit& circuit, Budget& budget) {
  if (circuit.outputs.empty()) return true;
  sat::Circuit twin = circuit;
  const auto silenced = [&](uint32_t label) { return label < specification.signal_count ? sat::kFalseEdge : Edge(); };
  Edge agrees = sat::kTrueEdge;
  for (const sat::Circuit::Output& output : circuit.outputs) {
    const Edge silent = twin.aig.compose(output.function, silenced, budget);
    agrees = twin.aig.conjoin(agrees, twin.aig.equivalence(output.function, silent));
  }
  if (agrees == sat::kTrueEdge) return true;
  twin.outputs.front().function = agrees;
  Specification agreement = specification;
  agreement.formula = agreement.formulas->always(agreement.formulas->signal(specification.outputs.front()));
  return !find_violation(agreement, twin, budget);
}

bool implements(const Specification& specification, const sat::Circuit& circuit, Budget& budget) {
  return (!specification.is_moore || is_moore(specification, circuit, budget)) &&
         !find_violation(specification, circuit, budget);
}

}  // namespace herbrand::synth
