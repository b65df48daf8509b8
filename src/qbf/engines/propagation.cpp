#include "qbf/engines/propagation.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include "qbf/engines/diagrams.hpp"
#include "qbf/engines/projection_rules.hpp"

namespace herbrand::qbf::engines {
namespace {

class Propagation : public Engine {
 public:
  explicit Propagation(CircuitTask task)
      : budget_(task.budget),
        certify_(task.certify),
        circuit_(std::move(task.circuit)),
        diagrams_(circuit_.aig, budget_),
        rules_(projection_rules(circuit_, budget_)),
        existentials_(prefix().set_count()),
        readers_(prefix().set_count()),
        allowed_(prefix().set_count(), diagrams_.bdds.constant(true)),
        functions_(prefix().variable_count()) {
    for (const BoolVar var : prefix().existentials()) existentials_[prefix().set_of(var)].push_back(var);
    add_subset_rules();
    std::vector<Edge> roots;
    for (uint32_t index = 0; index < rules_.size(); ++index) {
      const ProjectionRule& rule = rules_[index];
      for (const auto& [universal, term] : rule.terms) roots.push_back(term);
      roots.insert(roots.end(), rule.conditions.begin(), rule.conditions.end());
      for (const SetId set : rule.hidden) readers_[set].push_back(index);
      queue_.push_back(index);
    }
    is_queued_.assign(rules_.size(), true);
    number_variables(roots);
    diagrams_.plan(roots);
  }

  Outcome run() override {
    return diagrams_.run([this] { return step(); });
  }

  std::optional<Certificate> certificate() override {
    if (chosen_ < allowed_.size()) return std::nullopt;
    Certificate result(true, prefix().variable_count());
    for (const BoolVar var : prefix().existentials()) {
      result.functions[var] = diagrams_.circuit_of(functions_[var], visible(prefix().set_of(var)), result.aig);
    }
    return result;
  }

  void report(Statistics& statistics) const override { statistics["propagation.narrowings"] += narrowings_; }

 private:
  [[nodiscard]] const Prefix& prefix() const { return circuit_.prefix; }

  // The set's members, and the existentials of its subsets.
  [[nodiscard]] std::vector<BoolVar> visible(SetId set) const {
    std::vector<BoolVar> variables(prefix().members(set).begin(), prefix().members(set).end());
    for (const SetId subset : subsets(set)) {
      variables.insert(variables.end(), existentials_[subset].begin(), existentials_[subset].end());
    }
    return variables;
  }

  [[nodiscard]] std::vector<SetId> subsets(SetId set) const {
    std::vector<SetId> found;
    budget_.charge(4 * set);
    for (SetId other = 0; other <= set; ++other) {
      if (prefix().is_subset(other, set)) found.push_back(other);
    }
    return found;
  }

  // A set's values must leave some to each larger set.
  void add_subset_rules() {
    for (SetId set = 0; set < prefix().set_count(); ++set) {
      const std::vector<SetId> all = subsets(set);
      for (const SetId target : std::span(all).first(all.size() - 1)) {
        std::vector<SetId> hidden = all;
        std::erase_if(hidden, [&](SetId other) { return prefix().is_subset(other, target); });
        rules_.push_back({target, std::move(hidden), {}, {kFalseEdge}});
      }
    }
  }

  // For each diagram that a rule or a set needs, the variables that it may read.
  std::vector<std::vector<bool>> variables_of_diagrams() {
    std::vector<std::vector<bool>> uses(rules_.size() + prefix().set_count());
    auto next = uses.begin();
    const auto start_with = [&](SetId set) -> std::vector<bool>& {
      budget_.charge(prefix().variable_count() / 64 + prefix().universals().size());
      next->resize(prefix().variable_count());
      for (const BoolVar var : prefix().members(set)) (*next)[var] = true;
      return *next++;
    };
    for (const ProjectionRule& rule : rules_) {
      std::vector<bool>& used = start_with(rule.target);
      for (const SetId set : rule.hidden) {
        for (const BoolVar var : prefix().members(set)) used[var] = true;
      }
      std::vector<Edge> edges = rule.conditions;
      for (const auto& [universal, term] : rule.terms) {
        used[universal] = false;
        edges.push_back(term);
      }
      for (const BoolVar var : circuit_.aig.support(edges, budget_)) used[var] = true;
    }
    for (SetId set = 0; set < prefix().set_count(); ++set) start_with(set);
    return uses;
  }

  // Two universals that a rule equates share an index, unless some diagram needs both. Renaming is then free.
  std::vector<BoolVar> find_partners() {
    std::vector<BoolVar> partners(prefix().variable_count());
    std::vector<std::vector<bool>> uses;
    const auto is_renamed = [&](const auto& solved) { return circuit_.aig.is_input(solved.second.node()); };
    for (const ProjectionRule& rule : rules_) {
      if (!std::all_of(rule.terms.begin(), rule.terms.end(), is_renamed)) continue;
      for (const std::pair<BoolVar, Edge>& solved : rule.terms) {
        const BoolVar a = solved.first;
        const BoolVar b = circuit_.aig.label(solved.second.node());
        if (partners[a] != 0 || partners[b] != 0 || !prefix().is_universal(b)) continue;
        if (uses.empty()) uses = variables_of_diagrams();
        budget_.charge(uses.size());
        if (std::any_of(uses.begin(), uses.end(), [&](const auto& used) { return used[a] && used[b]; })) continue;
        partners[a] = b;
        partners[b] = a;
      }
    }
    return partners;
  }

  // In the order in which a walk of the circuit meets them, which keeps the inputs of a gate together.
  void number_variables(Edges roots) {
    const std::vector<BoolVar> partners = find_partners();
    std::vector<BoolVar> order;
    for (const uint32_t node : circuit_.aig.cone(roots, budget_)) {
      if (circuit_.aig.is_input(node)) order.push_back(circuit_.aig.label(node));
    }
    order.insert(order.end(), prefix().universals().begin(), prefix().universals().end());
    for (const BoolVar var : order) {
      diagrams_.index(var);
      if (partners[var] != 0) diagrams_.share_index(partners[var], var);
    }
  }

  Outcome step() {
    if (diagrams_.translate_one()) return Outcome::Paused;
    if (queue_.empty()) {
      if (chosen_ == 0 && prefers_true_) before_choices_ = allowed_;
      if (!choose(chosen_)) return fail();
      return ++chosen_ == allowed_.size() ? Outcome::True : Outcome::Paused;
    }
    const uint32_t index = queue_.front();
    const SetId target = rules_[index].target;
    const Bdd narrowed = target < chosen_ ? allowed_[target] : allowed_[target] & project(rules_[index]);
    const bool changed = narrowed != allowed_[target];
    if (changed && !has_values(target, narrowed)) return fail();
    queue_.pop_front();
    is_queued_[index] = false;
    if (changed) narrow(target, narrowed);
    return Outcome::Paused;
  }

  Outcome fail() {
    if (chosen_ == 0) return Outcome::False;
    if (!std::exchange(prefers_true_, false)) return Outcome::GaveUp;
    allowed_ = before_choices_;
    chosen_ = 0;
    queue_.clear();
    is_queued_.assign(rules_.size(), false);
    return Outcome::Paused;
  }

  void narrow(SetId set, const Bdd& allowed) {
    ++narrowings_;
    allowed_[set] = allowed;
    for (const uint32_t reader : readers_[set]) {
      if (!is_queued_[reader]) queue_.push_back(reader);
      is_queued_[reader] = true;
    }
  }

  // Whether each point has values. With subsets, their rules find out instead.
  bool has_values(SetId set, const Bdd& allowed) {
    return subsets(set).size() > 1 || diagrams_.bdds.exists(allowed, diagrams_.cube(existentials_[set])).is_true();
  }

  // The values of the target for which, whatever the other universals are, some allowed values of the hidden sets
  // avoid the violation. It is exact once those sets have been chosen.
  Bdd project(const ProjectionRule& rule) {
    sat::Bdds& bdds = diagrams_.bdds;
    const size_t index_count = prefix().universals().size() + prefix().existentials().size();
    budget_.charge(20 + (1 + rule.hidden.size()) * index_count / 8);
    std::vector<Bdd> terms(index_count);
    std::vector<BoolVar> hidden;
    for (const SetId set : rule.hidden)
      hidden.insert(hidden.end(), existentials_[set].begin(), existentials_[set].end());
    const Bdd hidden_cube = diagrams_.cube(hidden);
    std::vector<Bdd> violation;
    Bdd inner = bdds.constant(true);
    for (const Edge condition : rule.conditions) {
      const Bdd part = diagrams_.of(condition);
      if (bdds.exists(part, hidden_cube) == part && condition != kFalseEdge) {
        violation.push_back(part);
      } else {
        inner = inner & part;
      }
    }
    std::vector<Bdd> escape{~inner};
    for (const SetId set : rule.hidden) {
      std::fill(terms.begin(), terms.end(), Bdd());
      for (const auto& [universal, term] : rule.terms) {
        if (prefix().contains(set, universal)) terms[diagrams_.index(universal)] = diagrams_.of(term);
      }
      escape.push_back(rule.terms.empty() ? allowed_[set] : bdds.compose(allowed_[set], terms));
    }
    std::vector<bool> is_bound(index_count);
    for (const BoolVar var : hidden) is_bound[diagrams_.index(var)] = true;
    violation.insert(violation.begin(), ~conjoin_and_quantify(escape, is_bound));
    is_bound.assign(is_bound.size(), true);
    for (const BoolVar var : visible(rule.target)) is_bound[diagrams_.index(var)] = false;
    return ~conjoin_and_quantify(violation, is_bound);
  }

  // Each bound variable goes with the last part that reads it.
  Bdd conjoin_and_quantify(const std::vector<Bdd>& parts, std::vector<bool> is_bound) {
    sat::Bdds& bdds = diagrams_.bdds;
    std::vector<std::vector<uint32_t>> last_read(parts.size());
    for (size_t i = parts.size(); i-- > 0;) {
      for (const uint32_t index : bdds.support(parts[i])) {
        if (is_bound[index]) last_read[i].push_back(index);
        is_bound[index] = false;
      }
    }
    Bdd result = bdds.constant(true);
    for (size_t i = 0; i < parts.size(); ++i) result = bdds.and_exists(result, parts[i], bdds.cube(last_read[i]));
    return result;
  }

  // Narrows the set to functions. Returns false if the choices for its subsets leave some point without values.
  bool choose(SetId set) {
    sat::Bdds& bdds = diagrams_.bdds;
    const std::vector<BoolVar>& variables = existentials_[set];
    // Entry i allows the first i variables the values that the others can complete.
    std::vector<Bdd> completable(variables.size() + 1, allowed_[set]);
    for (size_t i = variables.size(); i-- > 0;) {
      completable[i] = bdds.exists(completable[i + 1], diagrams_.variable(variables[i]));
    }
    Bdd earlier = bdds.constant(true);
    for (const SetId subset : subsets(set)) {
      if (subset != set) earlier = earlier & allowed_[subset];
    }
    if (!(earlier & ~completable[0]).is_false()) return false;
    const bool is_last = set + 1 == allowed_.size();
    if (is_last && !certify_) return true;
    Bdd graph = bdds.constant(true);
    for (size_t i = 0; i < variables.size(); ++i) {
      const Bdd variable = diagrams_.variable(variables[i]);
      const Bdd may_be_true = bdds.restrict(completable[i + 1], variable);
      const Bdd may_be_false = bdds.restrict(completable[i + 1], ~variable);
      Bdd& function = functions_[variables[i]];
      if (is_last) {
        // Nothing depends on this choice, so it may as well be small.
        function = bdds.restrict(may_be_true, may_be_true ^ may_be_false);
      } else {
        function = prefers_true_ ? may_be_true : ~may_be_false;
        graph = graph & ~(variable ^ function);
      }
    }
    if (!is_last) narrow(set, graph);
    return true;
  }

  Budget& budget_;
  bool certify_;
  Circuit circuit_;
  Diagrams diagrams_;
  std::vector<ProjectionRule> rules_;
  // These four are by set. A diagram reads what is `visible` to its set.
  std::vector<std::vector<BoolVar>> existentials_;
  std::vector<std::vector<uint32_t>> readers_;
  std::vector<Bdd> allowed_;
  std::vector<Bdd> before_choices_;
  std::vector<Bdd> functions_;
  std::deque<uint32_t> queue_;
  std::vector<bool> is_queued_;
  // The sets before this one have functions.
  SetId chosen_ = 0;
  bool prefers_true_ = true;
  uint64_t narrowings_ = 0;
};

}  // namespace

std::unique_ptr<Engine> propagation(CircuitTask task) {
  constexpr uint32_t kMostSets = 64;
  // Making their rules cannot pause.
  constexpr size_t kMostConstraints = 10'000;
  const Prefix& prefix = task.circuit.prefix;
  if (prefix.set_count() == 0 || prefix.set_count() > kMostSets) return nullptr;
  if (prefix.universals().size() + prefix.existentials().size() > sat::Bdds::kMaxVariables) return nullptr;
  if (conjuncts(task.circuit.aig, task.circuit.matrix, task.budget).size() > kMostConstraints) return nullptr;
  return std::make_unique<Propagation>(std::move(task));
}

}  // namespace herbrand::qbf::engines
