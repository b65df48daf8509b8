#include "engine/recfun/program.hpp"

#include <algorithm>
#include <map>

#include "engine/recfun/cases.hpp"
#include "engine/recfun/probe.hpp"
#include "term/substitution.hpp"
#include "term/traversal.hpp"

namespace herbrand::recfun {
namespace {

constexpr uint64_t kOverlapWork = 20'000;
constexpr size_t kMostCasesOfFunction = 64;

// A case in terms of the function's parameters.
struct Branch {
  Symbol symbol;
  std::vector<Guard> conditions;
  Term value;
};

// Which facts get the first chance to define a function, since a lemma can look like a case.
enum class Claim : uint8_t { WithPattern, Quantified, Ground };

Claim claim_of(const TermStore& terms, Term fact) {
  if (terms.kind(fact) != Kind::Forall) return Claim::Ground;
  const Term body = terms.body(fact);
  if (terms.arity(fact) != 2 || terms.kind(body) != Kind::Eq) return Claim::Quantified;
  const Term head = terms.arg(body, 0);
  const bool is_whole = terms.arg(terms.patterns(fact)[0], 0) == head &&
                        std::ranges::all_of(terms.args(head), [&](Term arg) { return terms.kind(arg) == Kind::Var; });
  return is_whole ? Claim::WithPattern : Claim::Quantified;
}

class BranchCollector {
 public:
  explicit BranchCollector(const SearchInput& input)
      : terms_(input.environment.terms),
        budget_(input.environment.budget),
        probe_(input.environment, input.options, "none") {}

  // Takes all cases of the fact, or none.
  bool take(Term fact, Claim claim) {
    std::vector<Branch> taken;
    for (const Case& read : read_cases(terms_, fact)) {
      const Symbol symbol = terms_.symbol(read.head);
      if (claim == Claim::Ground && !branches_.contains(symbol)) return false;
      if (claim != Claim::WithPattern && is_property(read)) return false;
      Branch branch = to_branch(read);
      const auto overlaps = [&](const Branch& other) { return other.symbol == symbol && may_overlap(branch, other); };
      if (!branch.value || std::ranges::any_of(taken, overlaps)) return false;
      if (const auto known = branches_.find(symbol); known != branches_.end()) {
        if (known->second.size() >= kMostCasesOfFunction || std::ranges::any_of(known->second, overlaps)) return false;
      }
      taken.push_back(std::move(branch));
    }
    for (const Branch& branch : taken) branches_[branch.symbol].push_back(branch);
    return !taken.empty();
  }

  std::vector<Function> functions() {
    std::vector<Function> result;
    for (const auto& [symbol, branches] : branches_) {
      Term body = branches.back().conditions.empty() ? Term() : call_of_rest(symbol);
      const Symbol rest = body ? terms_.symbol(body) : Symbol();
      for (size_t i = branches.size(); i-- > 0;) {
        const Term otherwise = body;
        body = branches[i].value;
        for (size_t j = branches[i].conditions.size(); j-- > 0;) {
          const auto [formula, holds] = branches[i].conditions[j];
          body = terms_.make(Kind::Ite, {formula, holds ? body : otherwise, holds ? otherwise : body});
        }
      }
      result.push_back({.symbol = symbol, .body = body, .rest = rest});
    }
    return result;
  }

 private:
  // As are f(x, y) = f(y, x) and p(x) => p(x + 1).
  bool is_property(const Case& read) {
    const auto is_call = [&](Term term) {
      return terms_.kind(term) == Kind::Apply && terms_.symbol(term) == terms_.symbol(read.head);
    };
    bool found = is_call(read.value) && std::ranges::is_permutation(terms_.args(read.value), terms_.args(read.head));
    HashSet<Term> seen;
    for (const Guard& guard : read.guards) {
      for_each_subterm(terms_, guard.formula, seen, [&](Term part) { found |= is_call(part); });
    }
    budget_.charge(10 + 3 * seen.size());
    return found;
  }

  // Its value is none if the case has a variable that the head lacks.
  Branch to_branch(const Case& read) {
    Branch branch{terms_.symbol(read.head), {}, Term()};
    std::vector<Term> paths(terms_.free_limit(read.head));
    std::vector<std::pair<Term, Term>> parts;
    for (const Term arg : terms_.args(read.head)) parts.emplace_back(arg, terms_.var(parts.size(), terms_.sort(arg)));
    for (size_t i = 0; i < parts.size(); ++i) {
      const auto [pattern, path] = parts[i];
      if (terms_.kind(pattern) == Kind::Var) {
        paths[terms_.payload(pattern)] = path;
      } else if (terms_.kind(pattern) == Kind::Construct) {
        const Symbol constructor = terms_.symbol(pattern);
        branch.conditions.push_back({terms_.test(constructor, path), true});
        for (size_t j = 0; j < terms_.arity(pattern); ++j) {
          parts.emplace_back(terms_.arg(pattern, j), terms_.apply(terms_.info(constructor).selectors[j], {path}));
        }
      } else {
        branch.conditions.push_back({terms_.make(Kind::Eq, {path, pattern}), true});
      }
    }
    const auto over_parameters = [&](Term term) {
      budget_.charge(100);
      for (const Term variable : free_variables(terms_, term)) {
        if (terms_.payload(variable) >= paths.size() || !paths[terms_.payload(variable)]) return Term();
      }
      return substitute(terms_, term, paths);
    };
    for (const Guard& guard : read.guards) {
      branch.conditions.push_back({over_parameters(guard.formula), guard.holds});
      if (!branch.conditions.back().formula) return branch;
    }
    branch.value = over_parameters(read.value);
    return branch;
  }

  [[nodiscard]] bool clash(const Guard& a, const Guard& b) const {
    if (a.formula == b.formula) return a.holds != b.holds;
    return a.holds && b.holds && terms_.kind(a.formula) == Kind::Test && terms_.kind(b.formula) == Kind::Test &&
           terms_.arg(a.formula, 0) == terms_.arg(b.formula, 0);
  }

  bool may_overlap(const Branch& a, const Branch& b) {
    if (a.conditions.empty() || b.conditions.empty()) return true;
    budget_.charge(a.conditions.size() * b.conditions.size());
    for (const Guard& guard : a.conditions) {
      if (std::ranges::any_of(b.conditions, [&](const Guard& other) { return clash(guard, other); })) return false;
    }
    std::vector<Term> arguments;
    for (const Sort sort : terms_.info(a.symbol).domain) {
      arguments.push_back(terms_.fresh_constant(SymbolKind::Internal, "arg", sort));
    }
    std::vector<Term> both;
    for (const Branch* branch : {&a, &b}) {
      for (const auto [formula, holds] : branch->conditions) {
        both.push_back(substitute(terms_, holds ? formula : terms_.negate(formula), arguments));
      }
    }
    return !probe_.refutes(both, kOverlapWork);
  }

  Term call_of_rest(Symbol symbol) {
    const SymbolInfo& about = terms_.info(symbol);
    std::vector<Term> parameters;
    for (const Sort sort : about.domain) parameters.push_back(terms_.var(parameters.size(), sort));
    return terms_.apply(terms_.fresh_symbol(SymbolKind::Internal, "rest", about.domain, about.range), parameters);
  }

  TermStore& terms_;
  Budget& budget_;
  Probe probe_;
  std::map<Symbol, std::vector<Branch>> branches_;
};

using CallGraph = std::vector<std::vector<uint32_t>>;

// Appends the unvisited nodes that `root` reaches, each after those that it was the first to reach.
void append_reached(const CallGraph& graph, uint32_t root, std::vector<bool>& visited, std::vector<uint32_t>& out) {
  if (visited[root]) return;
  visited[root] = true;
  std::vector<std::pair<uint32_t, size_t>> stack{{root, 0}};
  while (!stack.empty()) {
    auto& [node, next] = stack.back();
    if (next == graph[node].size()) {
      out.push_back(node);
      stack.pop_back();
    } else if (const uint32_t target = graph[node][next++]; !visited[target]) {
      visited[target] = true;
      stack.emplace_back(target, 0);
    }
  }
}

// The reason for the negated instance, at these witnesses, of the universals that the fact negates.
Step explain_witnesses(TermStore& terms, Derivation& derivation, const Fact& fact, Terms witnesses, Term instance) {
  std::vector<Term> universals{terms.arg(fact.formula, 0)};
  while (terms.kind(terms.body(universals.back())) == Kind::Forall) universals.push_back(terms.body(universals.back()));
  Step inner;
  for (; !universals.empty(); universals.pop_back()) {
    const size_t count = terms.binder(universals.back()).sorts.size();
    inner = derivation.equate(Rule::Witness, universals.back(), instance, {&inner, inner ? 1U : 0U},
                              witnesses.first(count));
    witnesses = witnesses.subspan(count);
  }
  const Term denial = terms.negate(instance);
  const Step equation = derivation.equate(Rule::Congruence, fact.formula, denial, {&inner, 1});
  return derivation.derive(Rule::Replace, denial, {fact.reason, equation});
}

}  // namespace

Program::Program(const SearchInput& input) : terms_(input.environment.terms) {
  BranchCollector collector(input);
  for (const Claim claim : {Claim::WithPattern, Claim::Quantified, Claim::Ground}) {
    for (const Fact& fact : input.problem.facts) {
      if (claim_of(terms_, fact.formula) != claim) continue;
      input.environment.budget.charge(20);
      (collector.take(fact.formula, claim) ? defining_facts_ : assertions_).push_back(fact.formula);
    }
  }
  functions_ = collector.functions();
  number_functions();
  find_groups();
  std::ranges::stable_sort(functions_, {}, &Function::group);
  number_functions();
}

bool Program::has_recursion() const { return std::ranges::any_of(functions_, &Function::is_recursive); }

void Program::number_functions() {
  positions_.assign(terms_.symbol_count(), kUndefined);
  for (size_t i = 0; i < functions_.size(); ++i) positions_[functions_[i].symbol.id] = i;
}

// Kosaraju's algorithm.
void Program::find_groups() {
  const size_t count = functions_.size();
  CallGraph callees(count);
  CallGraph callers(count);
  for (uint32_t i = 0; i < count; ++i) {
    HashSet<Term> seen;
    for_each_subterm(terms_, functions_[i].body, seen, [&](Term part) {
      if (const Function* called = callee(part)) {
        callees[i].push_back(position(*called));
        callers[position(*called)].push_back(i);
      }
    });
  }
  std::vector<bool> visited(count);
  std::vector<uint32_t> order;
  for (uint32_t i = count; i-- > 0;) append_reached(callers, i, visited, order);
  visited.assign(count, false);
  for (uint32_t group = 0; group < count; ++group) {
    std::vector<uint32_t> members;
    append_reached(callees, order[count - 1 - group], visited, members);
    for (const uint32_t member : members) {
      functions_[member].group = group;
      functions_[member].is_recursive = members.size() > 1 || std::ranges::count(callees[member], member) > 0;
    }
  }
}

Problem open_goals(Environment environment, Derivation& derivation, const std::vector<Fact>& input) {
  TermStore& terms = environment.terms;
  Problem problem;
  HashSet<Term> seen;
  std::vector<Fact> pending(input.rbegin(), input.rend());
  while (!pending.empty()) {
    const Fact fact = pending.back();
    pending.pop_back();
    environment.budget.charge(5);
    if (!seen.insert(fact.formula).second) continue;
    const bool negated = terms.kind(fact.formula) == Kind::Not;
    Term inner = negated ? terms.arg(fact.formula, 0) : fact.formula;
    if (terms.kind(inner) == (negated ? Kind::Or : Kind::And)) {
      for (size_t i = terms.arity(inner); i-- > 0;) {
        const Term conjunct = negated ? terms.negate(terms.arg(inner, i)) : terms.arg(inner, i);
        pending.push_back({conjunct, derivation.derive(Rule::Conjunct, conjunct, {fact.reason})});
      }
    } else if (negated && terms.kind(inner) == Kind::Forall) {
      std::vector<Term> witnesses;  // the variable with the highest index first
      for (; terms.kind(inner) == Kind::Forall; inner = terms.body(inner)) {
        const std::vector<Sort>& sorts = terms.binder(inner).sorts;
        for (size_t i = sorts.size(); i-- > 0;) {
          witnesses.push_back(terms.fresh_constant(SymbolKind::Skolem, "sk", sorts[i]));
        }
      }
      std::ranges::reverse(witnesses);
      const size_t known = terms.size();
      const Term instance = substitute(terms, inner, witnesses);
      pending.push_back({terms.negate(instance), explain_witnesses(terms, derivation, fact, witnesses, instance)});
      environment.budget.charge(10 * (terms.size() - known));
    } else {
      problem.facts.push_back(fact);
    }
  }
  return problem;
}

}  // namespace herbrand::recfun
