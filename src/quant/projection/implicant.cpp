#include "quant/projection/implicant.hpp"

namespace herbrand::projection {

// Disjunctions wait, since what is forced may satisfy them.
void Implicant::add(Terms formulas) {
  pending_.assign(formulas.rbegin(), formulas.rend());
  while (!pending_.empty() || !disjunctions_.empty()) {
    budget_.charge(8);
    const bool is_forced = !pending_.empty();
    std::vector<Term>& source = is_forced ? pending_ : disjunctions_;
    const Term formula = source.back();
    source.pop_back();
    if (is_forced) {
      expand(formula);
    } else {
      choose_disjunct(formula);
    }
  }
}

bool Implicant::follow(Term formula) {
  const bool value = holds(formula);
  pending_.push_back(value ? formula : terms_.negate(formula));
  return value;
}

void Implicant::expand(Term formula) {
  if (formula == kTrue || !implied_.insert(formula).second) return;
  if (!dependence_.has_variable(formula)) return literals_.push_back(formula);
  const bool negated = terms_.kind(formula) == Kind::Not;
  const Term inner = negated ? terms_.arg(formula, 0) : formula;
  const Kind kind = terms_.kind(inner);
  const Terms args = terms_.args(inner);
  if (kind == (negated ? Kind::And : Kind::Or)) {
    disjunctions_.push_back(formula);
  } else if (kind == Kind::And || kind == Kind::Or) {
    for (const Term arg : args) pending_.push_back(negated ? terms_.negate(arg) : arg);
  } else if (kind == Kind::Eq && terms_.sort(args[0]) == kBool) {
    for (const Term arg : args) follow(arg);
  } else if (kind == Kind::Ite) {
    follow(args[follow(args[0]) ? 1 : 2]);
  } else if (kind == Kind::Distinct) {
    expand_distinct(args, negated);
  } else if (const Term resolved = resolve_cases(inner); resolved != inner) {
    pending_.push_back(negated ? terms_.negate(resolved) : resolved);
  } else {
    literals_.push_back(formula);
  }
}

void Implicant::expand_distinct(Terms args, bool negated) {
  for (size_t i = 0; i < args.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      budget_.charge(4);
      if (negated && model_.evaluate(args[j]) != model_.evaluate(args[i])) continue;
      follow(rewriter_.equal(args[j], args[i]));
      if (negated) return;
    }
  }
}

// The flags of dependence happen to be the order of preference: the fewer conditions on parameters, the better.
void Implicant::choose_disjunct(Term formula) {
  const bool negated = terms_.kind(formula) == Kind::Not;
  Term best;
  for (const Term arg : terms_.args(negated ? terms_.arg(formula, 0) : formula)) {
    budget_.charge(4);
    const Term disjunct = negated ? terms_.negate(arg) : arg;
    if (implied_.contains(disjunct)) return;
    if ((!best || dependence_.of(disjunct) < dependence_.of(best)) && holds(disjunct)) best = disjunct;
  }
  pending_.push_back(best);
}

Term Implicant::resolve_cases(Term atom) {
  enum Place : uint8_t { Top, Argument, Skipped };
  const auto shortcut = [&](Term term, uint32_t place) {
    if (place == Skipped || !dependence_.has_variable(term)) return term;
    if (place == Argument && terms_.sort(term) == kBool) return boolean(follow(term));
    return terms_.arity(term) == 0 ? term : Term();
  };
  const auto descend = [&](Term term, uint32_t, uint32_t index) -> uint32_t {
    return terms_.kind(term) != Kind::Ite || index == (holds(terms_.arg(term, 0)) ? 1 : 2) ? Argument : Skipped;
  };
  return transform(terms_, atom, Top, resolved_, shortcut, descend, [&](Term term, uint32_t, Terms args) {
    budget_.charge(6 + args.size());
    if (terms_.kind(term) == Kind::Ite) return args[follow(args[0]) ? 1 : 2];
    if (terms_.kind(term) == Kind::Select) return resolve_read(args[0], args[1]);
    return std::ranges::equal(args, terms_.args(term)) ? term : rewriter_.with_args(term, args);
  });
}

Term Implicant::resolve_read(Term array, Term index) {
  while (terms_.kind(array) == Kind::Store && (dependence_.has_variable(array) || dependence_.has_variable(index))) {
    budget_.charge(8);
    if (follow(rewriter_.equal(terms_.arg(array, 1), index))) return terms_.arg(array, 2);
    array = terms_.arg(array, 0);
  }
  return rewriter_.make(Kind::Select, {array, index});
}

}  // namespace herbrand::projection
