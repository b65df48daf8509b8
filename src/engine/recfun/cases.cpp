#include "engine/recfun/cases.hpp"

#include <algorithm>

#include "term/traversal.hpp"

namespace herbrand::recfun {
namespace {

constexpr size_t kMostCaseParts = 256;
constexpr size_t kMostOtherAxioms = 20;

bool is_head(const TermStore& terms, Term term) {
  if (terms.kind(term) != Kind::Apply || terms.arity(term) == 0) return false;
  std::vector<Term> parts(terms.args(term).begin(), terms.args(term).end());
  for (size_t i = 0; i < parts.size(); ++i) {
    const Term part = parts[i];
    if (parts.size() > kMostCaseParts) return false;
    if (terms.kind(part) == Kind::Construct) {
      parts.insert(parts.end(), terms.args(part).begin(), terms.args(part).end());
    } else if (terms.kind(part) == Kind::Var ? std::ranges::count(parts, part) > 1 : !terms.is_atomic_value(part)) {
      return false;
    }
  }
  return true;
}

// Fills in the head and the value from the literal in `found.head`.
bool read_conclusion(const TermStore& terms, Case& found) {
  const Term literal = found.head;
  if (terms.kind(literal) == Kind::Eq) {
    const size_t side = terms.kind(terms.arg(literal, 0)) == Kind::Apply ? 0 : 1;
    found.head = terms.arg(literal, side);
    found.value = terms.arg(literal, 1 - side);
  } else {
    found.value = boolean(terms.kind(literal) != Kind::Not);
    if (found.value == kFalse) found.head = terms.arg(literal, 0);
  }
  return is_head(terms, found.head);
}

bool has_inductive_argument(const TermStore& terms, Term call) {
  return std::ranges::any_of(terms.args(call), [&](Term arg) {
    return terms.sort(arg) == kInt || terms.kind(terms.sort(arg)) == SortKind::Datatype;
  });
}

}  // namespace

std::vector<Case> read_cases(const TermStore& terms, Term formula) {
  while (terms.kind(formula) == Kind::Forall) formula = terms.body(formula);
  if (terms.has_quantifier(formula)) return {};
  std::vector<Case> cases;
  std::vector<Case> pending{{formula, Term(), {}}};
  for (size_t steps = 0; !pending.empty(); ++steps) {
    Case next = std::move(pending.back());
    pending.pop_back();
    const Terms args = terms.args(next.head);
    if (steps + args.size() > kMostCaseParts) return {};
    switch (terms.kind(next.head)) {
      case Kind::And:
        for (size_t i = args.size(); i-- > 0;) pending.push_back({args[i], Term(), next.guards});
        break;
      case Kind::Or:
        for (const Term arg : args.first(args.size() - 1)) next.guards.push_back({arg, false});
        pending.push_back({args.back(), Term(), next.guards});
        break;
      case Kind::Ite:
        for (const bool holds : {false, true}) {
          pending.push_back({args[holds ? 1 : 2], Term(), next.guards});
          pending.back().guards.push_back({args[0], holds});
        }
        break;
      default:
        if (!read_conclusion(terms, next)) return {};
        cases.push_back(std::move(next));
    }
  }
  return cases;
}

bool is_about_recursion(const TermStore& terms, const std::vector<Fact>& input) {
  std::vector<Case> cases;
  size_t others = 0;
  for (const Fact& fact : input) {
    if (!terms.has_quantifier(fact.formula)) continue;
    const std::vector<Case> read = read_cases(terms, fact.formula);
    if (read.empty() && ++others > kMostOtherAxioms) return false;
    cases.insert(cases.end(), read.begin(), read.end());
  }
  // Every cycle of calls has one to a function that is defined no earlier.
  HashSet<Symbol> defined_later;
  bool found = false;
  for (size_t i = cases.size(); i-- > 0 && !found;) {
    if (!has_inductive_argument(terms, cases[i].head)) continue;
    defined_later.insert(terms.symbol(cases[i].head));
    HashSet<Term> seen;
    for_each_subterm(terms, cases[i].value, seen, [&](Term part) {
      found |= terms.kind(part) == Kind::Apply && defined_later.contains(terms.symbol(part));
    });
  }
  return found;
}

}  // namespace herbrand::recfun
