#include "proof/facts.hpp"

#include <algorithm>

#include "term/substitution.hpp"

namespace herbrand::proof {

Line Facts::prove(Step step) {
  std::vector<Step> due;
  const auto reach = [&](Step premise) {
    if (premise && reached_.insert(premise).second) due.push_back(premise);
  };
  reach(step);
  for (size_t i = 0; i < due.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows
    const Entry& entry = derivation_[due[i]];
    // An assertion is rewritten from its written form at once.
    if (entry.rule == Rule::Rewrite && entry.premises[0] && derivation_[entry.premises[0]].rule == Rule::Input)
      continue;
    for (const Step premise : entry.premises) reach(premise);
  }
  std::ranges::sort(due);
  for (const Step next : due) {
    const Entry& entry = derivation_[next];
    calculus_.budget.charge(10);
    if (!entry.subject) {
      const Line line = conclude(entry);
      lines_[next] = line;
    } else if (entry.rule != Rule::Resolve && terms_.is_closed(entry.subject)) {
      equation(next, entry.subject, rewriting_.top());
    }
  }
  return lines_.at(step);
}

// Whether the problem's text has a name for all in it. A frontend makes symbols of its own for some extensions.
bool Facts::can_be_named(Term formula) {
  bool is_fit = true;
  const auto enter = [&](Term term) {
    const Kind kind = terms_.kind(term);
    is_fit = is_fit && (kind != Kind::Apply || terms_.info(terms_.symbol(term)).kind == SymbolKind::Declared);
    return is_fit && !nameable_.contains(term);
  };
  walk(terms_, formula, enter, [&](Term term) {
    if (is_fit) nameable_.insert(term);
  });
  return is_fit;
}

Line Facts::assume(const Entry& input, Term wanted) {
  const Term given = written_(input.position);
  const Term formula = given ? given : input.conclusion;
  if (!can_be_named(formula)) return proof_.hole("extension", {wanted});
  const Line assumption = proof_.assume(formula);
  positions_.emplace(assumption, input.position);
  return calculus_.follow(assumption, rewriting_.settle(formula, wanted, rewriting_.top()));
}

Line Facts::conjunct(Term formula, Line conjunction) {
  const Term whole = proof_.formula(conjunction);
  const bool is_dual = terms_.kind(whole) == Kind::Not;
  const Terms parts = terms_.args(is_dual ? terms_.arg(whole, 0) : whole);
  const Term part = is_dual ? terms_.negate(formula) : formula;
  const Term index = terms_.numeral(std::ranges::find(parts, part) - parts.begin(), kInt);
  const Term literal = is_dual ? proof_.negation(part) : part;
  const Line line = proof_.add(is_dual ? "not_or" : "and", {literal}, {conjunction}, {index});
  return literal == formula
             ? line
             : proof_.resolve({formula}, {proof_.add("not_not", {proof_.negation(literal), formula}), line});
}

Line Facts::conclude(const Entry& entry) {
  const Term formula = entry.conclusion;
  if (entry.rule == Rule::Input) return assume(entry, formula);
  if (entry.rule == Rule::Rewrite && entry.premises[0] && derivation_[entry.premises[0]].rule == Rule::Input) {
    return assume(derivation_[entry.premises[0]], formula);
  }
  std::vector<Line> premises;
  for (const Step premise : entry.premises) {
    if (!premise) continue;
    const Entry& given = derivation_[premise];
    const Line line = !given.subject                ? lines_.at(premise)
                      : given.rule == Rule::Resolve ? definition(given, {})
                                                    : equation(premise, given.subject, rewriting_.top());
    if (line) premises.push_back(line);
  }
  if (entry.rule == Rule::Define) return functions_.encoded(formula, {});
  if (premises.empty() || !entry.premises[0]) return proof_.hole("preprocessing", {formula});
  switch (entry.rule) {
    case Rule::Replace:
      if (premises.size() == 2) return calculus_.follow(premises[0], premises[1]);
      [[fallthrough]];
    case Rule::Rewrite:
      return calculus_.follow(premises[0], rewriting_.settle(proof_.formula(premises[0]), formula, rewriting_.top()));
    case Rule::Conjunct: return conjunct(formula, premises[0]);
    case Rule::Consequence: return calculus_.lemma({formula}, premises, "preprocessing");
    case Rule::Unify: return moves_.unify(entry, premises[0], premises[1]);
    case Rule::Invert: return moves_.invert(entry, premises[0]);
    case Rule::Encode: return functions_.encoded(formula, premises[0]);
    case Rule::Instantiate:
      return proof_.resolve({formula},
                            {functions_.special_case(proof_.formula(premises[0]), entry.hints, formula), premises[0]});
    default: return proof_.hole("preprocessing", {formula}, premises);
  }
}

Line Facts::equation(Step step, Term subject, Scope& outer) {
  Scope& scope = terms_.is_closed(subject) && terms_.is_closed(derivation_[step].conclusion) ? rewriting_.top() : outer;
  const uint64_t key = pair_key(step.id, subject.id);
  if (const auto known = scope.equations.find(key); known != scope.equations.end()) return known->second;
  const Descent descent(depth_);
  const Entry& entry = derivation_[step];
  const Line line = descent.is_too_deep() ? rewriting_.hole("depth", subject, entry.conclusion, scope)
                                          : new_equation(entry, subject, scope);
  return scope.equations[key] = line;
}

Line Facts::equation_or_rewriting(Step step, Term subject, Term conclusion, Scope& scope) {
  return step ? equation(step, subject, scope) : rewriting_.settle(subject, conclusion, scope);
}

Line Facts::new_equation(const Entry& entry, Term subject, Scope& scope) {
  const Step premise = entry.premises.empty() ? Step() : entry.premises[0];
  const auto close = [&](Term term) { return rewriting_.close(term, scope); };
  switch (entry.rule) {
    case Rule::Solve:
      if (!terms_.is_closed(entry.conclusion) || !premise) break;
      return solved(proof_.equality(subject, entry.conclusion), lines_.at(premise));
    case Rule::Unfold: return unfold(entry, scope);
    case Rule::Congruence: {
      const Rewriting::Image image = arguments(entry, subject, scope);
      return calculus_.chain({image.line, rewriting_.settle(image.term, entry.conclusion, scope)});
    }
    case Rule::Chain: {
      std::vector<Line> links;
      for (const Step link : entry.premises)
        links.push_back(equation(link, links.empty() ? subject : derivation_[link].subject, scope));
      return calculus_.chain(links);
    }
    case Rule::Witness: {
      const Line chosen = calculus_.skolemize(subject, entry.hints, scope.values);
      const Term body = substitute(terms_, terms_.body(subject), entry.hints);
      return calculus_.chain({chosen, equation_or_rewriting(premise, body, entry.conclusion, scope)});
    }
    case Rule::Expand: {
      const Term expansion = substitute(terms_, entry.hints[0], entry.hints.subspan(1));
      return calculus_.chain({calculus_.equate(close(subject), close(expansion)),
                              equation_or_rewriting(premise, expansion, entry.conclusion, scope)});
    }
    case Rule::Reshape: return moves_.reshape(entry, scope);
    case Rule::Split: return moves_.split(subject, entry.conclusion, scope);
    case Rule::Pull: return moves_.pull(entry, scope);
    case Rule::Assign: return moves_.assign(entry, scope);
    case Rule::Project: return moves_.project(entry, scope);
    case Rule::Choose: return functions_.elimination_by_choice(entry, scope);
    case Rule::Specialize: return functions_.elimination(entry, scope);
    default: break;
  }
  return rewriting_.hole("bits", subject, entry.conclusion, scope);
}

// The subject with the premises' conclusions for its arguments.
Rewriting::Image Facts::arguments(const Entry& entry, Term subject, Scope& scope) {
  std::vector<Term> args(terms_.args(subject).begin(), terms_.args(subject).end());
  std::vector<Step> steps(args.size());
  std::span<const Step> rest = entry.premises;
  for (size_t i = 0; i < args.size() && !rest.empty(); ++i) {
    const Entry& next = derivation_[rest[0]];
    if (next.subject != terms_.arg(entry.subject, i) || next.rule == Rule::Resolve) continue;
    steps[i] = rest[0];
    args[i] = next.conclusion;
    rest = rest.subspan(1);
  }
  const Term image = terms_.with_args(subject, args);
  if (image == subject) return {image, {}};
  if (terms_.is_binder(subject)) {
    return {image, rewriting_.bind(subject, image, scope, [&](Scope& inner) {
              return steps[0] ? equation(steps[0], terms_.body(subject), inner) : Line();
            })};
  }
  std::vector<Line> lines(args.size());
  for (size_t i = 0; i < args.size(); ++i) {
    if (steps[i]) lines[i] = equation(steps[i], terms_.arg(subject, i), scope);
  }
  return {image, calculus_.congruence(rewriting_.close(subject, scope), rewriting_.close(image, scope), lines)};
}

Line Facts::unfold(const Entry& entry, Scope& scope) {
  const Entry& resolution = derivation_[entry.premises.back()];
  const Rewriting::Image call = arguments(entry, entry.subject, scope);
  const Term body = substitute(terms_, resolution.conclusion, terms_.args(call.term));
  const Line unfolded = definition(resolution, terms_.args(rewriting_.close(call.term, scope)));
  return calculus_.chain({call.line, unfolded, rewriting_.settle(body, entry.conclusion, scope)});
}

// The equality is the fact, solved for one of its terms.
Line Facts::solved(Term equality, Line fact) {
  const Term formula = proof_.formula(fact);
  if (formula == equality) return fact;
  const bool is_of_bits = is_about_bits(terms_, formula) && is_about_bits(terms_, equality);
  return is_of_bits ? calculus_.follow(fact, calculus_.equate(formula, equality))
                    : calculus_.lemma({equality}, {fact}, "preprocessing");
}

// Equates the symbol, at closed arguments, with its resolved body.
Line Facts::definition(const Entry& resolution, Terms args) {
  const Step solution = resolution.premises[0];
  const Entry& solving = derivation_[solution];
  Scope scope(args, rewriting_.top());
  const Line resolved = resolution.premises[1] ? equation(resolution.premises[1], resolution.subject, scope) : Line();
  if (args.empty()) return calculus_.chain({equation(solution, solving.subject, scope), resolved});
  if (terms_.kind(solving.subject) == Kind::Lambda) {
    const Line equality = equation(solution, solving.subject, scope);
    return calculus_.chain({functions_.application(equality, resolution.subject, scope), resolved});
  }

  std::vector<Term> values(args.size());
  std::vector<Term> parameters(args.size());
  for (uint32_t i = 0; i < args.size(); ++i) {
    const Term variable = terms_.arg(solving.subject, i);
    values[terms_.payload(variable)] = args[i];
    parameters[terms_.payload(variable)] = terms_.var(i, terms_.sort(variable));
  }
  const Line fact = lines_.at(solving.premises[0]);
  const Line instance = calculus_.instantiate(proof_.formula(fact), values);
  const Term body = substitute(terms_, solving.conclusion, parameters);
  const Term equality = proof_.equality(terms_.with_args(solving.subject, args), rewriting_.close(body, scope));
  const Line stated = proof_.resolve({proof_.clause(instance)[1]}, {instance, fact});
  return calculus_.chain({solved(equality, stated), rewriting_.settle(body, resolution.subject, scope), resolved});
}

}  // namespace herbrand::proof
