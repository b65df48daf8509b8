#include "proof/variables.hpp"

#include <algorithm>

#include "term/substitution.hpp"
#include "term/traversal.hpp"

namespace herbrand::proof {

std::vector<Term> Variables::of(std::span<const Sort> sorts, uint32_t rank) {
  std::vector<Term> variables;
  variables.reserve(sorts.size());
  std::vector<uint64_t> key(2);
  for (const Sort sort : sorts) {
    const auto index = static_cast<uint32_t>(variables.size());
    key = {pair_key(rank, index), sort.id};
    Term& variable = by_name_[key];
    if (!variable) {
      // A symbol of a function sort would be a Lambda.
      const uint32_t payload = static_cast<uint32_t>(Notation::Variable) | by_name_.size() << 8;
      variable = terms_.is_function(sort) ? terms_.operation(Kind::Written, payload, sort, {})
                                          : terms_.fresh_constant(SymbolKind::Internal, "v", sort);
      names_[variable] = {rank, index};
    }
    variables.push_back(variable);
  }
  return variables;
}

Term Variables::body(Term binder) {
  Term& body = bodies_[binder];
  if (!body) body = substitute(terms_, terms_.body(binder), of(binder));
  return body;
}

Term Variables::named(Terms variables, Term body) {
  std::vector<Term> args{body};
  args.insert(args.end(), variables.begin(), variables.end());
  return written(terms_, Notation::Named, args);
}

Term Variables::renamed(Term binder, Terms variables, Term body) {
  if (std::ranges::equal(of(binder), variables)) {
    bodies_[binder] = body;
    return binder;
  }
  return terms_.kind(binder) == Kind::Forall ? named(variables, body) : binder;
}

uint32_t Variables::rank(Term term) {
  const auto enter = [&](Term part) {
    if (ranks_.get(part) != 0) return false;
    if (!is_written(terms_, part, Notation::Named)) return true;
    uint32_t least = UINT32_MAX;
    for (const Term variable : terms_.args(part).subspan(1)) least = std::min(least, name(variable).rank);
    ranks_[part] = least;
    return false;
  };
  walk(terms_, term, enter, [&](Term part) {
    uint32_t highest = name(part).rank + 1;
    // Patterns are not printed.
    const Terms args = terms_.args(part).first(terms_.is_binder(part) ? 1 : terms_.arity(part));
    for (const Term arg : args) highest = std::max(highest, ranks_.get(arg));
    ranks_[part] = highest;
  });
  return ranks_.get(term) - 1;
}

}  // namespace herbrand::proof
