#include "preprocess/macros.hpp"

#include <algorithm>

#include "preprocess/formulas.hpp"
#include "preprocess/replacer.hpp"
#include "term/traversal.hpp"

namespace herbrand {

namespace {

// In subterms, with other macros expanded: the factor by which the problem can grow.
constexpr size_t kLargestMacro = 300;

class MacroExpander {
 public:
  explicit MacroExpander(Workspace& workspace)
      : workspace_(workspace), terms_(workspace.terms), replacer_(workspace, [this](Symbol, Term resolved) {
          workspace_.budget.charge(kLargestMacro / 4);
          return is_small(terms_, resolved, kLargestMacro);
        }) {}

  bool run() {
    std::vector<Term> heads;
    for (const Fact fact : workspace_.facts()) heads.push_back(propose(fact));
    if (std::ranges::none_of(heads, [](Term head) { return bool(head); })) return false;
    const std::vector<Fact> facts = workspace_.take_facts();
    bool changed = false;
    for (size_t i = 0; i < facts.size(); ++i) {
      if (const Term body = heads[i] ? replacer_.resolve(heads[i]).term : Term()) {
        workspace_.define(terms_.symbol(heads[i]), body);
        changed = true;
      } else {
        workspace_.add(replacer_.replace(facts[i]));
      }
    }
    return changed;
  }

 private:
  struct Usage {
    uint32_t open_applications = 0;
    bool is_in_pattern = false;
  };

  // Returns the application that the fact defines, if any.
  Term propose(Fact fact) {
    if (terms_.kind(fact.formula) != Kind::Forall || has_patterns(terms_, fact.formula)) return {};
    const size_t count = terms_.binder(fact.formula).sorts.size();
    const Term body = terms_.body(fact.formula);
    const Term atom = atom_of(terms_, body);
    const bool holds = atom == body;
    if (is_head(atom, count)) return try_definition(atom, boolean(holds), fact.reason) ? atom : Term();
    if (terms_.kind(atom) != Kind::Eq || (!holds && terms_.sort(terms_.arg(atom, 0)) != kBool)) return {};
    std::vector<Term> heads = unknowns_of(terms_, atom);
    std::erase_if(heads, [&](Term unknown) { return !is_head(unknown, count); });
    // A function is mostly defined by those declared before it.
    std::ranges::stable_sort(heads, [&](Term a, Term b) { return terms_.symbol(a) > terms_.symbol(b); });
    for (const Term head : heads) {
      const Term value = solve_for(workspace_.rewriter, atom, head);
      if (try_definition(head, holds ? value : terms_.negate(value), fact.reason)) return head;
    }
    return {};
  }

  // Whether the term applies a function to each of `count` variables once.
  [[nodiscard]] bool is_head(Term term, size_t count) const {
    if (terms_.kind(term) != Kind::Apply || terms_.arity(term) != count) return false;
    if (!std::ranges::all_of(terms_.args(term), [&](Term arg) { return terms_.kind(arg) == Kind::Var; })) return false;
    std::vector<Term> args(terms_.args(term).begin(), terms_.args(term).end());
    std::ranges::sort(args);
    return std::ranges::adjacent_find(args) == args.end();
  }

  bool try_definition(Term head, Term value, Step reason) {
    const Symbol symbol = terms_.symbol(head);
    if (replacer_.is_proposed(symbol)) return false;
    if (usages_.empty()) survey();
    const Usage usage = usages_[symbol.id];
    if (usage.is_in_pattern || (usage.open_applications > 1 && !can_be_pattern(value, terms_.arity(head))))
      return false;
    std::vector<Term> parameters(terms_.arity(head));
    for (uint32_t i = 0; i < parameters.size(); ++i) {
      const Term variable = terms_.arg(head, i);
      parameters[terms_.payload(variable)] = terms_.var(i, terms_.sort(variable));
    }
    replacer_.propose(symbol, workspace_.rewriter.substitute(value, parameters),
                      workspace_.derivation.solve(head, value, reason));
    return true;
  }

  bool can_be_pattern(Term value, size_t count) {
    size_t variables = 0;
    bool is_matchable = terms_.kind(value) != Kind::Var;
    seen_.clear();
    const auto enter = [&](Term term) {
      workspace_.budget.charge();
      if (!is_matchable || terms_.is_closed(term) || !seen_.insert(term)) return false;
      const Kind kind = terms_.kind(term);
      if (kind == Kind::Var) ++variables;
      is_matchable = kind == Kind::Var || kind == Kind::Apply || kind == Kind::Select || kind == Kind::Field;
      return is_matchable;
    };
    walk(terms_, value, enter, [](Term) {});
    return is_matchable && variables == count;
  }

  void survey() {
    usages_.resize(terms_.symbol_count());
    std::vector<Term> patterns;
    seen_.clear();
    const auto count_open = [&](Term term) {
      workspace_.budget.charge();
      if (terms_.kind(term) == Kind::Forall) {
        patterns.insert(patterns.end(), terms_.patterns(term).begin(), terms_.patterns(term).end());
      }
      if (terms_.is_closed(term) && !terms_.has_quantifier(term)) return false;
      if (terms_.kind(term) == Kind::Apply) ++usages_[terms_.symbol(term).id].open_applications;
      return seen_.insert(term);
    };
    for (const Fact fact : workspace_.facts()) walk(terms_, fact.formula, count_open, [](Term) {});
    seen_.clear();
    const auto mark_named = [&](Term term) {
      if (terms_.kind(term) == Kind::Apply) usages_[terms_.symbol(term).id].is_in_pattern = true;
      return seen_.insert(term);
    };
    for (const Term pattern : patterns) walk(terms_, pattern, mark_named, [](Term) {});
  }

  Workspace& workspace_;
  TermStore& terms_;
  Replacer replacer_;
  std::vector<Usage> usages_;  // by symbol, surveyed when first needed
  TermSet seen_;
};

}  // namespace

bool expand_macros(Workspace& workspace) { return MacroExpander(workspace).run(); }

}  // namespace herbrand
