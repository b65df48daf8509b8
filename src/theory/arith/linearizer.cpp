#include "theory/arith/linearizer.hpp"

#include <algorithm>

namespace herbrand::arith {

void Linearizer::translate(Node node) {
  Affine result;
  if (is_linear(egraph_.kind(node))) {
    add(sum_, egraph_.term(node), 1);
    result = simplex_.intern(sum_);
  } else {
    result = {simplex_.add_variable(egraph_.sort(node) == kInt), 1, 0};
  }
  if (result.var != kNoVar) {
    if (result.var >= nodes_.size()) nodes_.resize(result.var + 1);
    nodes_[result.var].push_back(node);
  }
  affines_.push_back(std::move(result));
  if (node.id >= index_.size()) index_.resize(egraph_.size(), 0);
  index_[node.id] = affines_.size();
}

// In a normal form this recursion is at most four deep.
void Linearizer::add(Sum& sum, Term term, const Rational& factor) {
  switch (terms_.kind(term)) {
    case Kind::Numeral: sum.add_constant(terms_.value(term), factor); break;
    case Kind::Scale: add(sum, terms_.arg(term, 1), factor * terms_.value(terms_.arg(term, 0))); break;
    case Kind::Add:
    case Kind::ToReal:
      for (const Term part : terms_.args(term)) add(sum, part, factor);
      break;
    default: sum.add(affine(egraph_.node(term)).var, factor);
  }
}

Affine Linearizer::difference(Term a, Term b, const Rational& factor) {
  add(sum_, a, 1);
  add(sum_, b, -factor);
  return simplex_.intern(sum_);
}

Term Linearizer::zero_bound(const Affine& affine, Side side) {
  if (affine.var == kNoVar) return boolean(!is_beyond(affine.offset, side, Delta()));
  const Rational point = -affine.offset / affine.scale;
  return through(affine.scale, side) == kUpper ? at_most(affine.var, point) : at_least(affine.var, point);
}

// sign * var <= limit
Term Linearizer::compare(Var var, Rational sign, Rational limit) {
  const Sort sort = simplex_.is_integer(var) ? kInt : kReal;
  std::vector<std::pair<Term, Rational>> parts;
  for (const auto& [original, coefficient] : simplex_.is_slack(var) ? simplex_.definition(var) : Form{{var, 1}}) {
    const Term factor = egraph_.term(nodes_[original][0]);
    parts.emplace_back(terms_.sort(factor) == sort ? factor : terms_.make(Kind::ToReal, {factor}), coefficient);
  }
  std::ranges::sort(parts, {}, &std::pair<Term, Rational>::first);

  bool negated = false;
  if (sort == kReal) {
    sign /= parts[0].second.abs();
    limit /= parts[0].second.abs();
  } else {
    limit = limit.floor();
    negated = parts[0].second.sign() != sign.sign();
    if (negated) {
      sign = -sign;
      limit = -limit - 1;
    }
  }
  std::vector<Term> monomials;
  for (auto& [factor, coefficient] : parts) {
    coefficient *= sign;
    monomials.push_back(coefficient.is_one() ? factor
                                             : terms_.make(Kind::Scale, {terms_.numeral(coefficient, sort), factor}));
  }
  const Term sum = monomials.size() == 1 ? monomials[0] : terms_.make(Kind::Add, monomials);
  const Term atom = terms_.make(Kind::Le, {sum, terms_.numeral(limit, sort)});
  return negated ? terms_.negate(atom) : atom;
}

}  // namespace herbrand::arith
