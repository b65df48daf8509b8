#include "quant/enumerative/domains.hpp"

#include <algorithm>

#include "term/traversal.hpp"
#include "util/sorting.hpp"

namespace herbrand::quant {

uint32_t Domains::make_domain() {
  domains_.emplace_back();
  return shared_.add(1);
}

uint32_t Domains::at_position(Position position) {
  const auto [entry, is_new] = by_position_.try_emplace(pair_key(position.label.id, position.index), domains_.size());
  if (is_new) domains_[make_domain()].positions.push_back(position);
  return entry->second;
}

void Domains::unite(uint32_t a, uint32_t b) {
  a = shared_.find(a);
  b = shared_.find(b);
  if (a == b) return;
  if (domains_[a].size() < domains_[b].size()) std::swap(a, b);
  shared_.merge_into(a, b);
  Domain& kept = domains_[a];
  const Domain& lost = domains_[b];
  kept.positions.insert(kept.positions.end(), lost.positions.begin(), lost.positions.end());
  kept.terms.insert(kept.terms.end(), lost.terms.begin(), lost.terms.end());
  kept.round = 0;
}

void Domains::add(const Quantifier& quantifier) {
  const TermStore& terms = context_.terms;
  const auto first = static_cast<uint32_t>(domains_.size());
  first_domain_.push_back(first);
  for (uint32_t i = 0; i < quantifier.variable_count(); ++i) make_domain();
  const auto note = [&](Term term, uint32_t bound, Terms) {
    const Kind kind = terms.kind(term);
    context_.budget.charge(10);
    if (kind == Kind::Eq || kind == Kind::Le) add_comparison(first, bound, term);
    const bool is_function =
        kind == Kind::Apply || (kind >= Kind::Select && kind <= Kind::Test) || (kind >= Kind::Mul && kind <= Kind::Mod);
    for (uint32_t i = 0; is_function && i < terms.arity(term); ++i) {
      const Term arg = terms.arg(term, i);
      const Position position{context_.egraph.label_of(term), kind == Kind::Mul ? i % 2 : i};
      if (terms.is_closed(arg)) {
        domains_[shared_.find(at_position(position))].terms.push_back(arg);
      } else if (terms.kind(arg) == Kind::Var && terms.payload(arg) >= bound) {
        unite(first + terms.payload(arg) - bound, at_position(position));
      }
    }
    return term;
  };
  TransformCache cache;
  transform(
      terms, terms.body(quantifier.term), 0, cache,
      [&](Term term, uint32_t bound) { return terms.free_limit(term) <= bound ? term : Term(); }, count_binders(terms),
      note);
}

void Domains::add_comparison(uint32_t first_domain, uint32_t bound, Term atom) {
  TermStore& terms = context_.terms;
  Rewriter& rewriter = context_.rewriter;
  const auto is_own = [&](Term term) { return terms.kind(term) == Kind::Var && terms.payload(term) >= bound; };
  const auto domain_of = [&](Term variable) { return shared_.find(first_domain + terms.payload(variable) - bound); };
  const Terms sides = terms.args(atom);
  if (is_own(sides[0]) && is_own(sides[1])) return unite(domain_of(sides[0]), domain_of(sides[1]));
  if (!is_numeric(terms.sort(sides[0]))) {
    for (const size_t i : {0, 1}) {
      if (is_own(sides[i]) && terms.is_closed(sides[1 - i]))
        domains_[domain_of(sides[i])].terms.push_back(sides[1 - i]);
    }
    return;
  }
  const Term difference = rewriter.subtract(sides[0], sides[1]);
  std::vector<Term> open;
  for (const Term monomial : monomials_of(terms, difference)) {
    if (!terms.is_closed(monomial)) open.push_back(monomial);
  }
  if (open.empty() || !std::ranges::all_of(open, [&](Term monomial) { return is_own(factor_of(terms, monomial)); }))
    return;
  if (open.size() == 2) unite(domain_of(factor_of(terms, open[0])), domain_of(factor_of(terms, open[1])));
  if (open.size() > 1) return;
  const Term variable = factor_of(terms, open[0]);
  const Rational coefficient = variable == open[0] ? Rational(1) : terms.value(terms.arg(open[0], 0));
  if (terms.sort(variable) == kInt && !coefficient.abs().is_one()) return;
  const Term boundary = rewriter.scale(coefficient.inverse(), rewriter.subtract(open[0], difference));
  std::vector<Term>& known = domains_[domain_of(variable)].terms;
  known.push_back(boundary);
  if (terms.kind(atom) == Kind::Le)
    known.push_back(rewriter.add(boundary, terms.numeral(coefficient.sign(), terms.sort(variable))));
}

Nodes Domains::of(const Quantifier& quantifier, uint32_t variable) {
  const EGraph& egraph = context_.egraph;
  const Sort sort = quantifier.sorts[variable];
  Domain& domain = domains_[shared_.find(first_domain_[quantifier.id] + variable)];
  if (sort == kBool) return representatives_.of_sort(sort);
  if (domain.round != round_) {
    domain.round = round_;
    domain.nodes.clear();
    const auto add = [&](Node node) {
      const Node known = representatives_.of_class(node);
      domain.nodes.push_back(known ? known : node);
    };
    for (const Position& position : domain.positions) {
      context_.budget.charge(egraph.active_with(position.label).size());
      for (const Node node : egraph.active_with(position.label)) {
        if (egraph.is_matchable(node) && egraph.is_canonical(node)) add(egraph.arg(node, position.index));
      }
    }
    for (const Term term : domain.terms) add(context_.ground.encoding().node(term, 1));
    context_.budget.charge(5 * domain.nodes.size());
    sort_distinct(domain.nodes, [&](Node a, Node b) { return representatives_.is_simpler(a, b); });
  }
  return domain.nodes.empty() ? representatives_.of_sort(sort).first(1) : Nodes(domain.nodes);
}

}  // namespace herbrand::quant
