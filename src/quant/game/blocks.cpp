#include "quant/game/blocks.hpp"

#include <algorithm>

#include "quant/projection/linear_system.hpp"
#include "quant/projection/projection.hpp"
#include "term/traversal.hpp"

namespace herbrand::game {
namespace {

// Of the operator of a term that is open or has a quantifier.
Fragment fragment_of_operator(const TermStore& terms, Term term) {
  const auto is_plain = [&](Sort sort) { return projection::is_plain(terms, sort); };
  const auto is_open = [&](Term arg) { return !terms.is_closed(arg); };
  switch (terms.kind(term)) {
    case Kind::Forall:
      return std::ranges::all_of(terms.binder(term).sorts, is_plain) ? Fragment::Linear : Fragment::Foreign;
    case Kind::Lambda: return Fragment::Foreign;
    case Kind::Var: return terms.has_bits(terms.sort(term)) ? Fragment::Interpreted : Fragment::Linear;
    case Kind::Not:
    case Kind::And:
    case Kind::Or:
    case Kind::Ite:
    case Kind::Eq:
    case Kind::Distinct: return Fragment::Linear;
    case Kind::Apply:
    case Kind::Construct:
    case Kind::Field:
    case Kind::Test: return Fragment::Functions;
    // A closed operand counts as a number: in the input it need not be a numeral yet.
    case Kind::Mul:
      return std::ranges::count_if(terms.args(term), is_open) <= 1 ? Fragment::Linear : Fragment::Interpreted;
    case Kind::RealDiv:
    case Kind::IntDiv:
    case Kind::Mod: return is_open(terms.arg(term, 1)) ? Fragment::Interpreted : Fragment::Linear;
    default: return projection::is_linear_operation(terms, term) ? Fragment::Linear : Fragment::Interpreted;
  }
}

}  // namespace

Block& Blocks::of(Term quantifier) {
  Block*& known = by_quantifier_[quantifier];
  if (known == nullptr) {
    environment_.budget.charge(50);
    known = &blocks_.emplace_back(
        Block{quantifier, environment_.terms.fresh_constant(SymbolKind::Internal, "claim", kBool)});
    by_proxy_.emplace(known->proxy, known);
  }
  return *known;
}

void Blocks::open(Block& block) {
  if (block.counterexample) return;
  TermStore& terms = environment_.terms;
  for (const Sort sort : terms.binder(block.quantifier).sorts) {
    environment_.budget.charge(30);
    block.variables.push_back(terms.fresh_constant(SymbolKind::Internal, "move", sort));
  }
  block.counterexample = terms.negate(environment_.rewriter.substitute(terms.body(block.quantifier), block.variables));
}

Term Blocks::abstract(Term formula, std::vector<Term>& proxies) {
  const TermStore& terms = environment_.terms;
  const auto shortcut = [&](Term term, uint32_t) {
    if (terms.kind(term) == Kind::Forall) return proxies.emplace_back(of(term).proxy);
    return terms.has_quantifier(term) ? Term() : term;
  };
  TransformCache cache;
  return transform(terms, formula, 0, cache, shortcut, count_binders(terms),
                   [&](Term term, uint32_t, Terms args) { return environment_.rewriter.with_args(term, args); });
}

Fragment fragment_of(const TermStore& terms, Terms formulas, Fragment enough) {
  Fragment worst = Fragment::Linear;
  HashSet<Term> seen;
  const auto enter = [&](Term term) {
    if (worst >= enough || (terms.is_closed(term) && !terms.has_quantifier(term))) return false;
    if (terms.kind(term) == Kind::Pattern || terms.kind(term) == Kind::NoPattern || !seen.insert(term).second)
      return false;
    worst = std::max(worst, fragment_of_operator(terms, term));
    return true;
  };
  for (const Term formula : formulas) walk(terms, formula, enter, [](Term) {});
  return worst;
}

}  // namespace herbrand::game
