#include "check/alethe/formulas.hpp"

#include <algorithm>

namespace herbrand::check::alethe {

Term Formulas::new_variable(Sort sort) {
  // A leaf even if it is a function, which `apply` would spell as a Lambda.
  const Symbol symbol = terms_.fresh_symbol(SymbolKind::Internal, "variable", {}, sort);
  const Term variable = terms_.operation(Kind::Apply, symbol.id, sort, {});
  variable_mask(variable);
  masks_[variable.id] = uint64_t{1} << (variable_count_++ % 64);
  return variable;
}

uint64_t Formulas::variable_mask(Term term) {
  while (masks_.size() <= term.id) {
    uint64_t mask = 0;
    for (const Term arg : terms_.args(Term(masks_.size()))) mask |= masks_[arg.id];
    masks_.push_back(mask);
  }
  return masks_[term.id];
}

std::vector<Term> Formulas::probes(std::span<const Sort> sorts, size_t first_position) {
  std::vector<Term> variables;
  for (const Sort sort : sorts) {
    Term& probe = probes_[pair_key(first_position + variables.size(), sort.id)];
    if (!probe) probe = new_variable(sort);
    variables.push_back(probe);
  }
  return variables;
}

Binding Formulas::binding(Term term) const {
  if (terms_.is_binder(term)) return terms_.kind(term) == Kind::Forall ? Binding::Forall : Binding::Lambda;
  if (is_written(terms_, term, Notation::Exists)) return Binding::Exists;
  return is_written(terms_, term, Notation::Choice) ? Binding::Choice : Binding::None;
}

Term Formulas::bind(Binding binding, std::span<const Sort> sorts, Term body) {
  if (binding == Binding::Lambda || sorts.empty()) return terms_.lambda(sorts, body);
  const Term universal = terms_.forall({{sorts.begin(), sorts.end()}}, body);
  if (binding == Binding::Forall) return universal;
  return written(terms_, binding == Binding::Exists ? Notation::Exists : Notation::Choice, {universal});
}

Term Formulas::abstract(Term term, Terms variables) {
  if (variable_mask(term) == 0) return term;
  Abstraction& known = abstractions_[{variables.begin(), variables.end()}];
  if (known.indices.empty()) {
    for (uint32_t i = 0; i < variables.size(); ++i) {
      known.mask |= variable_mask(variables[i]);
      known.indices[variables[i]] = i;
    }
  }
  return transform(
      terms_, term, 0, known.cache,
      [&](Term part, uint32_t) { return (variable_mask(part) & known.mask) == 0 ? part : Term(); },
      count_binders(terms_),
      [&](Term part, uint32_t bound, Terms args) {
        if (!args.empty()) return rebuild(part, args);
        const auto index = known.indices.find(part);
        return index == known.indices.end() ? part : terms_.var(bound + index->second, terms_.sort(part));
      });
}

Term Formulas::instantiate(Term body, Terms values) {
  TransformCache cache;
  return transform(
      terms_, body, 0, cache,
      [&](Term part, uint32_t bound) {
        if (terms_.free_limit(part) <= bound) return part;
        if (terms_.kind(part) != Kind::Var) return Term();
        const uint32_t index = terms_.payload(part);
        return index - bound < values.size() ? values[index - bound]
                                             : terms_.var(index - values.size(), terms_.sort(part));
      },
      count_binders(terms_), [&](Term part, uint32_t, Terms args) { return rebuild(part, args); });
}

Term Formulas::expand(Term body, Terms args) {
  std::vector<Term> call(args.begin(), args.end());
  call.push_back(body);
  Term& expansion = expansions_[call];
  if (!expansion) {
    expansion = instantiate(body, args);
    calls_[expansion].push_back(std::move(call));
  }
  return expansion;
}

std::span<const std::vector<Term>> Formulas::calls_of(Term expansion) const {
  const auto found = calls_.find(expansion);
  return found == calls_.end() ? std::span<const std::vector<Term>>() : found->second;
}

std::optional<std::vector<Term>> Formulas::renaming(Term binder, Term instance, Terms allowed) {
  struct Pair {
    Term pattern;
    Term term;
    uint32_t bound;
  };
  std::vector<Term> values(bound_sorts(binder).size());
  HashSet<Term> unused(allowed.begin(), allowed.end());
  TransformCache met;
  for (std::vector<Pair> pending{{body(binder), instance, 0}}; !pending.empty();) {
    const auto [pattern, term, bound] = pending.back();
    pending.pop_back();
    budget_.charge();
    if (terms_.free_limit(pattern) <= bound) {
      if (pattern != term) return std::nullopt;
    } else if (terms_.kind(pattern) == Kind::Var) {
      Term& value = values[terms_.payload(pattern) - bound];
      if (!value && terms_.sort(term) == terms_.sort(pattern) && unused.erase(term) > 0) value = term;
      if (value != term) return std::nullopt;
    } else if (const auto [entry, is_new] = met.emplace(pair_key(pattern.id, bound), term); is_new) {
      if (!have_one_operator(pattern, term)) return std::nullopt;
      const uint32_t inner = count_binders(terms_)(pattern, bound, 0);
      for (size_t i = 0; i < terms_.arity(term); ++i) {
        pending.push_back({terms_.arg(pattern, i), terms_.arg(term, i), inner});
      }
    } else if (entry->second != term) {
      return std::nullopt;
    }
  }
  return values;
}

bool Formulas::have_one_operator(Term a, Term b) const {
  return terms_.kind(a) == terms_.kind(b) && terms_.payload(a) == terms_.payload(b) &&
         terms_.sort(a) == terms_.sort(b) && terms_.arity(a) == terms_.arity(b);
}

Term Formulas::rebuild(Term like, Terms args) {
  budget_.charge(3 + args.size());
  if (!args.empty() && terms_.kind(args[0]) == Kind::Numeral) {
    const Rational& first = terms_.value(args[0]);
    if (terms_.kind(like) == Kind::ToReal) return terms_.numeral(first, kReal);
    if (is_written(terms_, like, Notation::Minus) && args.size() == 1) return terms_.numeral(-first, terms_.sort(like));
    if (terms_.kind(like) == Kind::RealDiv && terms_.kind(args[1]) == Kind::Numeral &&
        !terms_.value(args[1]).is_zero()) {
      return terms_.numeral(first / terms_.value(args[1]), kReal);
    }
  }
  return std::ranges::equal(args, terms_.args(like)) ? like : terms_.with_args(like, args);
}

Term Formulas::plain(Term term) {
  return map(term, plain_, [&](Term part, Terms args) {
    return terms_.kind(part) == Kind::Forall ? bind(Binding::Forall, bound_sorts(part), args[0]) : rebuild(part, args);
  });
}

Term Formulas::oriented(Term term) {
  return map(term, oriented_, [&](Term part, std::span<Term> args) {
    if (terms_.kind(part) == Kind::Eq && args[1] < args[0]) std::swap(args[0], args[1]);
    for (; is_written(terms_, part, Notation::Minus) && args.size() > 2; args = args.subspan(1)) {
      args[1] = written(terms_, Notation::Minus, args.first(2));
    }
    return rebuild(part, args);
  });
}

}  // namespace herbrand::check::alethe
