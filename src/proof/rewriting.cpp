#include "proof/rewriting.hpp"

#include <algorithm>

#include "proof/conversion.hpp"
#include "term/substitution.hpp"

namespace herbrand::proof {

Term Rewriting::close(Term term, Scope& scope) {
  if (terms_.is_closed(term)) return term;
  const auto shortcut = [&](Term part, uint32_t bound) {
    if (terms_.free_limit(part) <= bound) return part;
    return terms_.kind(part) == Kind::Var ? scope.values.at(terms_.payload(part) - bound) : Term();
  };
  return transform(terms_, term, 0, scope.closed, shortcut, count_binders(terms_),
                   [&](Term part, uint32_t, Terms args) {
                     calculus_.budget.charge(4);
                     return terms_.with_args(part, args);
                   });
}

Line Rewriting::hole(std::string_view kind, Term a, Term b, Scope& scope) {
  const Term equality = calculus_.proof.equality(close(a, scope), close(b, scope));
  return terms_.arg(equality, 0) == terms_.arg(equality, 1) ? Line() : calculus_.proof.hole(kind, {equality});
}

// A shared subterm is a part of one parent only, which keeps the work linear.
Rewriting::Place Rewriting::place_below(Term term, Place place, uint32_t index) {
  const auto opposite = [](Place junction) {
    return junction == kConjunct ? kDisjunct : junction == kDisjunct ? kConjunct : kAlone;
  };
  const auto place_of_arguments = [&](Term parent) {
    if (terms_.kind(parent) == Kind::And) return kConjunct;
    if (terms_.kind(parent) == Kind::Or || is_written(terms_, parent, Notation::Implies)) return kDisjunct;
    const bool is_multiple = terms_.kind(parent) == Kind::Mul && terms_.kind(terms_.arg(parent, 0)) == Kind::Numeral;
    const bool is_sum = terms_.kind(parent) == Kind::Add || is_written(terms_, parent, Notation::Minus);
    return is_sum || (is_multiple && terms_.arity(parent) == 2) ? kSummand : kAlone;
  };
  Place below = terms_.kind(term) == Kind::Not ? opposite(place) : place_of_arguments(term);
  if (index == 0 && is_written(terms_, term, Notation::Implies)) below = kConjunct;
  const Term child = terms_.arg(term, index);
  const bool is_negation = terms_.kind(child) == Kind::Not;
  const Term inner = is_negation ? terms_.arg(child, 0) : child;
  if (below == kAlone || place_of_arguments(inner) != (is_negation ? opposite(below) : below)) return kAlone;
  Term& absorber = absorbers_[child];
  if (!absorber) absorber = term;
  return absorber == term ? below : kAlone;
}

Line Rewriting::rewrite(Term term, Scope& scope) {
  if (terms_.is_closed(term) && &scope != &top_) return rewrite(term, top_);
  const auto shortcut = [&](Term part, uint32_t place) {
    if (terms_.arity(part) == 0) return part;
    if (place != kAlone) return Term();
    const Term image = normal(part);
    const uint64_t key = pair_key(part.id, kAlone);
    if (image == part || scope.rewritings.contains(key)) return image;
    const bool binds = terms_.is_binder(part) || is_written(terms_, part, Notation::Exists);
    const bool is_outer = terms_.is_closed(part) && &scope != &top_;
    if (!binds && !is_outer) return Term();
    const Line line = is_outer ? rewrite(part, top_) : rewrite_binder(part, scope);
    scope.rewritings[key] = line;
    return image;
  };
  const auto line_of = [&](Term part, uint32_t place) {
    const auto found = scope.rewritings.find(pair_key(part.id, place));
    return found == scope.rewritings.end() ? Line() : found->second;
  };
  const auto descend = [&](Term part, uint32_t place, uint32_t index) -> uint32_t {
    return place_below(part, static_cast<Place>(place), index);
  };
  const auto combine = [&](Term part, uint32_t place, Terms args) {
    calculus_.budget.charge(10);
    Term image = part;
    Line line;
    if (!std::ranges::equal(args, terms_.args(part))) {
      std::vector<Line> lines(args.size());
      for (uint32_t i = 0; i < args.size(); ++i) lines[i] = line_of(terms_.arg(part, i), descend(part, place, i));
      image = terms_.with_args(part, args);
      line = calculus_.congruence(close(part, scope), close(image, scope), lines);
    }
    if (place == kAlone) {
      line = calculus_.chain({line, step(image, normal(part), scope)});
      image = normal(part);
    }
    if (line) scope.rewritings[pair_key(part.id, place)] = line;
    return image;
  };
  transform(terms_, term, kAlone, scope.rewritten, shortcut, descend, combine);
  return line_of(term, kAlone);
}

Line Rewriting::settle(Term a, Term b, Scope& scope) {
  if (a == b) return {};
  if (normal(a) == b) return rewrite(a, scope);
  return calculus_.chain({rewrite(a, scope), step(normal(a), normal(b), scope), calculus_.flip(rewrite(b, scope))});
}

Line Rewriting::step(Term from, Term to, Scope& scope) {
  const std::optional<Line> line = bridge(from, to, scope);
  return line ? *line : calculus_.equate(close(from, scope), close(to, scope));
}

// The outermost binders of a term that the other does not have as outermost ones.
std::vector<Term> Rewriting::quantifiers_only_in(Term term, Term other) {
  HashSet<Term> seen;
  std::vector<Term> found;
  for (const Term root : {other, term}) {
    found.clear();
    const auto enter = [&](Term part) {
      if (!terms_.has_quantifier(part) || !seen.insert(part).second) return false;
      if (terms_.is_binder(part)) found.push_back(part);
      return !terms_.is_binder(part);
    };
    walk(terms_, root, enter, [](Term) {});
  }
  return found;
}

// The rewriter can reach two normal forms of one formula on different ways, and those may lie below binders.
std::optional<Line> Rewriting::bridge(Term a, Term b, Scope& scope) {
  const Term left = close(a, scope);
  const Term right = close(b, scope);
  if (left == right) return Line();
  const Descent descent(depth_);
  if (descent.is_too_deep()) return std::nullopt;
  if (const Term next = converted(terms_, a)) {
    return calculus_.chain({calculus_.by("beta", left, close(next, scope)), settle(next, b, scope)});
  }
  const auto have_same_variables = [&](Term first, Term second) {
    return terms_.is_binder(first) && terms_.kind(first) == terms_.kind(second) &&
           terms_.binder(first).sorts == terms_.binder(second).sorts;
  };
  if (have_same_variables(a, b)) {
    return bind(a, b, scope, [&](Scope& inner) { return settle(terms_.body(a), terms_.body(b), inner); });
  }
  if (const Line line = calculus_.try_equate(left, right)) return line;
  const auto equates_functions = [&](Term term) {
    return terms_.kind(term) == Kind::Eq && terms_.is_function(terms_.sort(terms_.arg(term, 0)));
  };
  if (equates_functions(a) && !equates_functions(b)) return expand_equality(a, b, scope);
  std::vector<Term> partners = quantifiers_only_in(b, a);
  std::vector<Line> premises;
  for (const Term quantifier : quantifiers_only_in(a, b)) {
    const auto partner =
        std::ranges::find_if(partners, [&](Term other) { return have_same_variables(quantifier, other); });
    if (partner == partners.end()) continue;
    if (const Line line = bridge(quantifier, *partner, scope).value_or(Line())) premises.push_back(line);
    partners.erase(partner);
  }
  if (premises.empty()) return std::nullopt;
  return calculus_.lemma({calculus_.proof.equality(left, right)}, premises, "rewrite");
}

Rewriting::Image Rewriting::pointwise(Term equality, Scope& scope) {
  const Term universal = agreement(terms_, equality);
  return {universal, calculus_.by("fun_ext", close(equality, scope), close(universal, scope))};
}

// The target says that the functions agree, and may keep their equality as a conjunct.
Line Rewriting::expand_equality(Term equality, Term target, Scope& scope) {
  const Image agreed = pointwise(equality, scope);
  if (terms_.kind(target) != Kind::And || terms_.arg(target, 0) != equality) {
    return calculus_.chain({agreed.line, settle(agreed.term, target, scope)});
  }
  const Term stated = rewriter_.pointwise_equal(terms_.arg(equality, 0), terms_.arg(equality, 1));
  return calculus_.lemma({calculus_.proof.equality(close(equality, scope), close(target, scope))},
                         {agreed.line, settle(agreed.term, stated, scope)}, "lambda");
}

Line Rewriting::rewrite_binder(Term term, Scope& scope) {
  const Descent descent(depth_);
  const Term target = normal(term);
  uint32_t links = 0;
  for (Term link = term; terms_.is_binder(link) && links <= Descent::kDeepest; link = terms_.body(link)) ++links;
  // Each link of a chain takes time in proportion to the rest of it.
  if (descent.is_too_deep() || links > Descent::kDeepest) return hole("depth", term, target, scope);
  if (!terms_.is_binder(term)) {
    const Term carrier = terms_.arg(term, 0);
    const Term counterexample = calculus_.proof.negation(terms_.body(carrier));
    const Term dual =
        calculus_.proof.negation(terms_.forall(terms_.binder(carrier), counterexample, terms_.patterns(carrier)));
    const Line definition = calculus_.by("connective_def", close(term, scope), close(dual, scope));
    return calculus_.chain({definition, settle(dual, target, scope)});
  }
  const Term body = normal(terms_.body(term));
  const bool keeps_shape = terms_.kind(target) == terms_.kind(term) && terms_.body(target) == body &&
                           terms_.binder(target).sorts == terms_.binder(term).sorts;
  const Term image = keeps_shape ? target : terms_.with_args(term, {&body, 1});
  const Line line = bind(term, image, scope, [&](Scope& inner) { return rewrite(terms_.body(term), inner); });
  if (keeps_shape) return line;
  const bool is_lambda = terms_.kind(term) == Kind::Lambda;
  return calculus_.chain({line, is_lambda ? step(image, target, scope) : reshape(image, target, scope)});
}

Rewriting::Image Rewriting::drop_unused(Term quantifier, Scope& scope) {
  const std::vector<Sort>& sorts = terms_.binder(quantifier).sorts;
  VariableScan scan(terms_, calculus_.budget);
  scan.start(sorts.size());
  scan.add(terms_.body(quantifier));
  if (scan.has_all()) return {quantifier, {}};
  const Term closed = close(quantifier, scope);
  const std::vector<Term> names = calculus_.variables.of(closed);
  Binder used;
  std::vector<Term> used_names;
  std::vector<Term> renaming(sorts.size());
  for (uint32_t i = 0; i < sorts.size(); ++i) {
    if (!scan.has(i)) continue;
    renaming[i] = terms_.var(used.sorts.size(), sorts[i]);
    used.sorts.push_back(sorts[i]);
    used_names.push_back(names[i]);
  }
  const Term body = substitute(terms_, terms_.body(quantifier), renaming, used.sorts.size());
  if (used.sorts.empty()) return {body, calculus_.by("qnt_rm_unused", closed, close(body, scope))};
  const Term reduced = terms_.forall(used, body);
  const Term named = calculus_.variables.renamed(close(reduced, scope), used_names, calculus_.variables.body(closed));
  return {reduced, calculus_.chain(
                       {calculus_.by("qnt_rm_unused", closed, named), calculus_.alike(named, close(reduced, scope))})};
}

// The rewriter puts the inner variables first, and the rule the outer ones.
Rewriting::Image Rewriting::join(Term quantifier, Scope& scope) {
  const Term inner = terms_.body(quantifier);
  Binder merged{terms_.binder(inner).sorts};
  const std::vector<Sort>& outer_sorts = terms_.binder(quantifier).sorts;
  merged.sorts.insert(merged.sorts.end(), outer_sorts.begin(), outer_sorts.end());
  const Term result = terms_.forall(merged, terms_.body(inner));

  Variables& variables = calculus_.variables;
  Proof& proof = calculus_.proof;
  const Term closed = close(quantifier, scope);
  const Term closed_inner = variables.body(closed);
  const std::vector<Term> inner_names = variables.of(terms_.binder(inner).sorts, variables.rank(closed) + 2);
  const Term body = inner_names == variables.of(closed_inner)
                        ? variables.body(closed_inner)
                        : substitute(terms_, terms_.body(closed_inner), inner_names);
  std::vector<Term> names = variables.of(closed);
  names.insert(names.end(), inner_names.begin(), inner_names.end());
  const Term joined = variables.named(names, body);
  std::rotate(names.begin(), names.begin() + outer_sorts.size(), names.end());
  const Term reordered = variables.named(names, body);
  const Line same_body = proof.add("refl", {proof.equality(body, body)});
  return {result, calculus_.chain({calculus_.by("qnt_join", closed, joined),
                                   proof.bind(proof.equality(joined, reordered), names, same_body),
                                   calculus_.alike(reordered, close(result, scope))})};
}

// The body is in normal form. The target may keep variables that only its patterns have.
Line Rewriting::reshape(Term quantifier, Term target, Scope& scope) {
  const Image dropped = drop_unused(quantifier, scope);
  VariableScan scan(terms_, calculus_.budget);
  scan.start(terms_.binder(quantifier).sorts.size());
  scan.add(terms_.body(quantifier));
  if (scan.found().empty()) return calculus_.chain({dropped.line, settle(dropped.term, target, scope)});
  if (terms_.kind(target) != Kind::Forall) return calculus_.chain({dropped.line, step(dropped.term, target, scope)});

  const Image goal = drop_unused(target, scope);
  const bool is_merged = terms_.kind(terms_.body(dropped.term)) == Kind::Forall &&
                         terms_.kind(goal.term) == Kind::Forall &&
                         terms_.binder(dropped.term).sorts.size() < terms_.binder(goal.term).sorts.size();
  const Image joined = is_merged ? join(dropped.term, scope) : Image{dropped.term, {}};
  const Image again = is_merged ? drop_unused(joined.term, scope) : Image{dropped.term, {}};
  return calculus_.chain(
      {dropped.line, joined.line, again.line, step(again.term, goal.term, scope), calculus_.flip(goal.line)});
}

}  // namespace herbrand::proof
