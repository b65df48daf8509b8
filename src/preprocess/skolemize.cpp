#include "preprocess/skolemize.hpp"

#include <algorithm>

#include "quant/lambda/abstraction.hpp"
#include "term/substitution.hpp"
#include "term/traversal.hpp"
#include "util/sorting.hpp"

namespace herbrand {

namespace {

constexpr uint32_t kMostDoublings = 3;
// In one formula. Shared subformulas under quantifiers are walked as a tree, so the others are left to the search.
constexpr uint32_t kMostNestedExistentials = 500;

// Below Mixed only variables are replaced. Dropped is for the patterns of an existential.
enum class Polarity : uint8_t { Positive, Negative, Mixed, Dropped };

struct Context {
  Polarity polarity;
  uint32_t doublings;
  uint32_t scope;

  static Context unpack(uint32_t word) { return {static_cast<Polarity>(word & 3), (word >> 2) & 3, word >> 4}; }
  [[nodiscard]] uint32_t pack() const { return static_cast<uint32_t>(polarity) | doublings << 2 | scope << 4; }
};

class Skolemizer {
 public:
  Skolemizer(Workspace& workspace, Existentials which)
      : rewriter_(workspace.rewriter),
        terms_(workspace.terms),
        budget_(workspace.budget),
        which_(which),
        scan_(terms_, budget_),
        equations_(terms_, workspace.derivation) {}

  Equations& equations() { return equations_; }

  Term run(Term formula) {
    nested_existentials_ = 0;
    return convert(formula, {Polarity::Positive, 0, 0});
  }

 private:
  Term convert(Term formula, Context context) {
    return transform(
        terms_, formula, context.pack(), cache_,
        [&](Term term, uint32_t word) { return shortcut(term, Context::unpack(word)); },
        [&](Term term, uint32_t word, uint32_t index) { return descend(term, Context::unpack(word), index).pack(); },
        [&](Term term, uint32_t word, Terms args) { return combine(term, Context::unpack(word), args); });
  }

  // Stands for the replacements of all variables in sight. Scope 0, with none, is that of every closed term.
  struct Scope {
    uint32_t kept_variables;
    bool is_identity;
  };
  // What a variable of the input becomes, as seen from under `kept_variables` variables of the result.
  struct Binding {
    Term value;
    uint32_t kept_variables;
  };

  Term shortcut(Term term, Context context) {
    if (context.polarity == Polarity::Dropped) return kTrue;
    if (context.polarity == Polarity::Mixed || !terms_.has_quantifier(term)) {
      return scopes_[context.scope].is_identity ? term : Term();
    }
    const bool is_equivalence = terms_.kind(term) == Kind::Eq && terms_.sort(terms_.arg(term, 0)) == kBool;
    const bool is_branching = terms_.kind(term) == Kind::Ite && terms_.has_quantifier(terms_.arg(term, 0));
    if (!(is_equivalence || is_branching) || context.doublings == kMostDoublings) return {};
    const Term then = terms_.arg(term, 1);
    const Term otherwise = is_branching ? terms_.arg(term, 2) : terms_.negate(then);
    ++context.doublings;
    const Term expansion = expand(terms_.arg(term, 0), then, otherwise, context.polarity);
    const Term result = convert(expansion, context);
    if (!equations_.are_kept()) return result;
    std::vector<Term> hints{expansion};
    for (uint32_t index = 0; index < terms_.free_limit(term); ++index) hints.push_back(value_of(index, context));
    return equations_.note(Rule::Expand, term, result, hints, equations_.find(expansion, result));
  }

  // An if-then-else that is a pair of clauses where it stands.
  Term expand(Term condition, Term then, Term otherwise, Polarity polarity) {
    const Term opposite = terms_.negate(condition);
    if (polarity == Polarity::Positive) {
      return rewriter_.make(
          Kind::And, {rewriter_.make(Kind::Or, {opposite, then}), rewriter_.make(Kind::Or, {condition, otherwise})});
    }
    return rewriter_.make(
        Kind::Or, {rewriter_.make(Kind::And, {condition, then}), rewriter_.make(Kind::And, {opposite, otherwise})});
  }

  Context descend(Term term, Context context, uint32_t index) {
    Context inner{polarity_below(term, context, index), context.doublings, context.scope};
    if (terms_.is_binder(term)) {
      if (index == 0)
        open_scopes_.push_back(is_removed(term, context) ? bind_witnesses(term, context) : bind(term, context));
      inner.scope = open_scopes_.back();
    }
    const Term child = terms_.arg(term, index);
    if (inner.polarity != Polarity::Dropped && !terms_.has_quantifier(child)) inner.polarity = Polarity::Mixed;
    if (inner.polarity == Polarity::Mixed) inner.doublings = 0;
    if (terms_.is_closed(child)) inner.scope = 0;
    return inner;
  }

  [[nodiscard]] Polarity polarity_below(Term term, Context context, uint32_t index) const {
    const Polarity polarity = context.polarity;
    if (polarity == Polarity::Mixed) return polarity;
    const bool is_nested = scopes_[context.scope].kept_variables > 0;
    if (is_nested && nested_existentials_ > kMostNestedExistentials) return Polarity::Mixed;
    switch (terms_.kind(term)) {
      case Kind::Not: return polarity == Polarity::Positive ? Polarity::Negative : Polarity::Positive;
      case Kind::And:
      case Kind::Or: return polarity;
      case Kind::Ite: return index == 0 ? Polarity::Mixed : polarity;
      case Kind::Forall:
        if (is_removed(term, context)) return index == 0 ? polarity : Polarity::Dropped;
        // A witness that depends on a function is better made after the function is known.
        if (lambda::binds_function(terms_, term)) return Polarity::Mixed;
        return index == 0 && polarity == Polarity::Positive && which_ == Existentials::All ? polarity : Polarity::Mixed;
      default: return Polarity::Mixed;
    }
  }

  [[nodiscard]] bool is_removed(Term term, Context context) const {
    return terms_.kind(term) == Kind::Forall && context.polarity == Polarity::Negative &&
           (scopes_[context.scope].kept_variables == 0 || terms_.depth(term) <= kHighestSimplifiedQuantifier);
  }

  // These two push the bindings of a binder's variables, and return the scope of its body.
  uint32_t bind(Term binder, Context context) {
    const std::vector<Sort>& sorts = terms_.binder(binder).sorts;
    Scope scope = scopes_[context.scope];
    scope.kept_variables += sorts.size();
    for (size_t i = sorts.size(); i-- > 0;) bindings_.push_back({terms_.var(i, sorts[i]), scope.kept_variables});
    const auto [known, is_new] = inner_scopes_.try_emplace(pair_key(context.scope, sorts.size()), scopes_.size());
    if (is_new) scopes_.push_back(scope);
    return known->second;
  }

  uint32_t bind_witnesses(Term existential, Context context) {
    const std::vector<Term> args = universals_of(existential, context);
    std::vector<Sort> domain;
    domain.reserve(args.size());
    for (const Term arg : args) domain.push_back(terms_.sort(arg));
    const std::vector<Sort>& sorts = terms_.binder(existential).sorts;
    const uint32_t kept_variables = scopes_[context.scope].kept_variables;
    if (kept_variables > 0) ++nested_existentials_;
    for (size_t i = sorts.size(); i-- > 0;) {
      budget_.charge(20 + args.size());
      const Symbol witness = terms_.fresh_symbol(SymbolKind::Skolem, "sk", domain, sorts[i]);
      bindings_.push_back({terms_.apply(witness, args), kept_variables});
    }
    scopes_.push_back({kept_variables, false});
    return scopes_.size() - 1;
  }

  // The variables of the result on which the term depends, outermost first.
  std::vector<Term> universals_of(Term term, Context context) {
    std::vector<Term> universals;
    if (scopes_[context.scope].kept_variables == 0) return universals;
    scan_.start(terms_.free_limit(term));
    scan_.add(term);
    for (const uint32_t index : scan_.found()) {
      const Term value = value_of(index, context);
      const std::vector<Term> used = free_variables(terms_, value);
      universals.insert(universals.end(), used.begin(), used.end());
    }
    sort_distinct(universals, [&](Term a, Term b) { return terms_.payload(a) > terms_.payload(b); });
    return universals;
  }

  Term value_of(uint32_t index, Context context) {
    const Binding binding = bindings_[bindings_.size() - 1 - index];
    return rewriter_.shift(binding.value, scopes_[context.scope].kept_variables - binding.kept_variables);
  }

  Term combine(Term term, Context context, Terms args) {
    budget_.charge(4);
    if (terms_.kind(term) == Kind::Var) return value_of(terms_.payload(term), context);
    if (terms_.is_binder(term)) {
      if (is_removed(term, context) && equations_.are_kept()) note_witnesses(term, args[0]);
      bindings_.resize(bindings_.size() - terms_.binder(term).sorts.size());
      open_scopes_.pop_back();
      if (is_removed(term, context)) return args[0];
    }
    const Term result = std::ranges::equal(args, terms_.args(term)) ? term : rewriter_.with_args(term, args);
    return context.polarity == Polarity::Mixed ? result : equations_.note_congruence(term, args, result);
  }

  void note_witnesses(Term existential, Term result) {
    std::vector<Term> witnesses(terms_.binder(existential).sorts.size());
    for (size_t i = 0; i < witnesses.size(); ++i) witnesses[i] = bindings_[bindings_.size() - 1 - i].value;
    equations_.note(Rule::Witness, existential, result, witnesses, equations_.find(terms_.body(existential), result));
  }

  Rewriter& rewriter_;
  TermStore& terms_;
  Budget& budget_;
  Existentials which_;
  VariableScan scan_;
  Equations equations_;  // a subject stands for what its variables become
  TransformCache cache_;
  std::vector<Scope> scopes_{{0, true}};
  HashMap<uint64_t, uint32_t> inner_scopes_;  // by outer scope and number of kept variables added
  // Along the path from the root to the term at hand, innermost last.
  std::vector<uint32_t> open_scopes_;
  std::vector<Binding> bindings_;
  uint32_t nested_existentials_ = 0;
};

// Whether the formula is free of quantifiers, or is one universal over such a body: most axioms are.
bool is_plain(const TermStore& terms, Term formula) {
  return !terms.has_quantifier(terms.kind(formula) == Kind::Forall ? terms.body(formula) : formula);
}

}  // namespace

bool skolemize(Workspace& workspace, Existentials which) {
  Skolemizer skolemizer(workspace, which);
  return workspace.map_facts(skolemizer.equations(), [&](Term formula) {
    return is_plain(workspace.terms, formula) ? formula : skolemizer.run(formula);
  });
}

}  // namespace herbrand
