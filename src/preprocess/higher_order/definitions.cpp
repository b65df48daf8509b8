#include "preprocess/higher_order/definitions.hpp"

#include <algorithm>

#include "preprocess/formulas.hpp"
#include "preprocess/replacer.hpp"
#include "quant/lambda/abstraction.hpp"

namespace herbrand {
namespace {

// In subterms, with the other definitions unfolded.
constexpr size_t kLargestDefinition = 4000;
// Applications of functions nest, and each level multiplies the copies of an argument under binders.
constexpr size_t kLargestFunctionDefinition = 16;
// Beyond its parameters. Such a definition only renames, and triggers cannot see through it.
constexpr size_t kLargestAlias = 2;

// A definition, with the two sides that its fact has.
struct StatedDefinition : Definition {
  Term head{};
  Term value{};
  std::vector<Term> parameters{};  // for the variables of a universal
};

class Unfolder {
 public:
  explicit Unfolder(Workspace& workspace)
      : workspace_(workspace),
        terms_(workspace.terms),
        rewriter_(workspace.rewriter),
        replacer_(workspace, [this](Symbol, Term resolved) { return is_small_enough(resolved); }) {}

  void run() {
    std::vector<Fact> facts = workspace_.take_facts();
    std::vector<StatedDefinition> definitions(facts.size());
    for (size_t i = 0; i < facts.size(); ++i) {
      const StatedDefinition& definition = definitions[i] = definition_in(facts[i].formula);
      if (!definition.symbol) continue;
      defined_.insert(definition.symbol);
      if (!is_unfolded(definition)) continue;
      replacer_.propose(definition.symbol, definition.body,
                        workspace_.derivation.solve(definition.head, definition.value, facts[i].reason));
    }
    for (size_t i = 0; i < facts.size(); ++i) {
      const Symbol symbol = definitions[i].symbol;
      if (symbol && replacer_.is_proposed(symbol)) {
        if (const Term body = replacer_.resolve(head_of(symbol)).term) {
          workspace_.define(symbol, body);
          continue;
        }
      }
      if (symbol && !terms_.info(symbol).domain.empty() && workspace_.options.unfold != "none") {
        facts[i].formula = on_demand(definitions[i]);
        const Terms parameters = definitions[i].parameters;
        facts[i].reason = workspace_.derivation.derive(parameters.empty() ? Rule::Rewrite : Rule::Instantiate,
                                                       facts[i].formula, {facts[i].reason}, parameters);
      }
      workspace_.add(replacer_.replace(facts[i]));
    }
  }

 private:
  Term head_of(Symbol symbol) { return terms_.apply(symbol, terms_.variables(terms_.info(symbol).domain)); }

  bool is_small_enough(Term body) {
    const bool multiplies = terms_.sort(body) != kBool && !terms_.is_closed(body) && terms_.has_quantifier(body);
    const size_t limit = multiplies ? kLargestFunctionDefinition : kLargestDefinition;
    return lambda::size_of({terms_, rewriter_, workspace_.budget}, body, limit) < limit;
  }

  bool is_alias(Definition definition) {
    const size_t most = terms_.info(definition.symbol).domain.size() + kLargestAlias;
    return !terms_.has_quantifier(definition.body) &&
           lambda::size_of({terms_, rewriter_, workspace_.budget}, definition.body, most + 1) <= most;
  }

  bool is_unfolded(Definition definition) {
    const SymbolInfo& info = terms_.info(definition.symbol);
    const std::string& wanted = workspace_.options.unfold;
    if (wanted == "all" || info.domain.empty()) return true;
    if (wanted == "none" || info.range != kBool) return false;
    return wanted == "predicates" || is_alias(definition) ||
           std::ranges::any_of(info.domain, [&](Sort sort) { return sort == kBool || terms_.is_function(sort); });
  }

  Term on_demand(Definition definition) {
    const Term head = head_of(definition.symbol);
    const Term pattern = terms_.make(Kind::Pattern, {head});
    return rewriter_.forall({terms_.info(definition.symbol).domain}, rewriter_.equal(head, definition.body),
                            {&pattern, 1});
  }

  StatedDefinition definition_in(Term formula) {
    const bool is_universal = terms_.kind(formula) == Kind::Forall;
    if (is_universal && has_patterns(terms_, formula)) return {};
    const Term literal = is_universal ? terms_.body(formula) : formula;
    const Term atom = atom_of(terms_, literal);
    if (terms_.kind(atom) != Kind::Eq) return {};
    const Sort sort = terms_.sort(terms_.arg(atom, 0));
    if (sort != kBool && (atom != literal || is_universal == terms_.is_function(sort))) return {};
    for (const size_t side : {1, 0}) {
      const Term head = terms_.arg(atom, side);
      const Term value = atom == literal ? terms_.arg(atom, 1 - side) : terms_.negate(terms_.arg(atom, 1 - side));
      StatedDefinition found = is_universal ? by_parameters(terms_.binder(formula).sorts.size(), head, value)
                                            : StatedDefinition{{lambda::bare_symbol(terms_, head), value}, head, value};
      if (!found.symbol || defined_.contains(found.symbol)) continue;
      if (terms_.info(found.symbol).kind == SymbolKind::Count) continue;
      if (terms_.is_function(sort)) found.body = rewriter_.body_of(value);
      return found;
    }
    return {};
  }

  // If the head applies a symbol to each of `count` variables, some of them functions.
  StatedDefinition by_parameters(size_t count, Term head, Term value) {
    if (terms_.kind(head) != Kind::Apply || terms_.arity(head) != count || !terms_.is_higher_order(head)) return {};
    std::vector<Term> parameters(count);
    for (uint32_t i = 0; i < count; ++i) {
      const Term variable = terms_.arg(head, i);
      if (terms_.kind(variable) != Kind::Var || parameters[terms_.payload(variable)]) return {};
      parameters[terms_.payload(variable)] = terms_.var(i, terms_.sort(variable));
    }
    return {{terms_.symbol(head), rewriter_.substitute(value, parameters)}, head, value, parameters};
  }

  Workspace& workspace_;
  TermStore& terms_;
  Rewriter& rewriter_;
  Replacer replacer_;
  HashSet<Symbol> defined_;
};

}  // namespace

void unfold_definitions(Workspace& workspace) { Unfolder(workspace).run(); }

}  // namespace herbrand
