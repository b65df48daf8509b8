#include "proof/lemma/junctions.hpp"

#include <algorithm>

namespace herbrand::proof::lemma {

Line constant_line(Context& context, Term constant) {
  return context.proof.add(constant == kTrue ? "true" : "false", {context.literal(constant, constant == kTrue)});
}

bool Junctions::is_junction(Term atom) const {
  return terms_.kind(atom) == Kind::And || terms_.kind(atom) == Kind::Or || is_written(terms_, atom, Notation::Implies);
}

bool Junctions::is_conjunction(Signed formula) const {
  return is_junction(formula.atom) && (terms_.kind(formula.atom) == Kind::And) == formula.value;
}

bool Junctions::value_of_argument(Term junction, uint32_t position) const {
  return terms_.kind(junction) == Kind::And || (terms_.kind(junction) == Kind::Written && position == 0);
}

Signed Junctions::conjunct(Term junction, uint32_t position) const {
  return strip_negations(terms_, terms_.arg(junction, position), value_of_argument(junction, position));
}

Line Junctions::elimination(Term junction, uint32_t position) {
  const bool is_and = terms_.kind(junction) == Kind::And;
  const Term clause[] = {context_.literal(junction, !is_and),
                         context_.literal(terms_.arg(junction, position), value_of_argument(junction, position))};
  if (terms_.kind(junction) == Kind::Written) {
    return context_.proof.add(position == 0 ? "implies_neg1" : "implies_neg2", Terms(clause));
  }
  return context_.proof.add(is_and ? "and_pos" : "or_neg", Terms(clause), {}, {context_.integer(position)});
}

Line Junctions::introduction(Term junction) {
  const Kind kind = terms_.kind(junction);
  literals_.assign(1, context_.literal(junction, kind == Kind::And));
  for (uint32_t position = 0; position < terms_.arity(junction); ++position) {
    literals_.push_back(context_.literal(terms_.arg(junction, position), !value_of_argument(junction, position)));
  }
  return context_.proof.add(kind == Kind::And ? "and_neg" : kind == Kind::Or ? "or_pos" : "implies_pos", literals_);
}

// Leaves in `inner_` the junctions and constants that lie above the wanted conjuncts, parents first.
bool Junctions::flatten(Signed root) {
  for (TermSet& seen : seen_) seen.clear();
  inner_.assign(1, root.atom);
  for (size_t next = 0; next < inner_.size(); ++next) {
    const Term junction = inner_[next];
    context_.spend(12 * terms_.arity(junction));
    for (uint32_t position = 0; position < terms_.arity(junction); ++position) {
      const Signed part = conjunct(junction, position);
      if (!seen_[part.value ? 1 : 0].insert(part.atom)) continue;
      if (wanted_[part.value ? 1 : 0].contains(part.atom)) {
        --missing_count_;
      } else if (is_conjunction(part) || part.atom == boolean(part.value)) {
        inner_.push_back(part.atom);
      } else {
        return false;
      }
    }
  }
  return missing_count_ == 0;
}

// Whether it is a constant, or is of this kind and has no negation that `flatten` has looked through.
bool Junctions::is_plain(Term junction, Kind kind) const {
  if (terms_.kind(junction) != kind) return terms_.is_atomic_value(junction);
  return std::ranges::none_of(terms_.args(junction), [&](Term arg) {
    if (terms_.kind(arg) != Kind::Not) return false;
    return terms_.kind(terms_.arg(arg, 0)) == Kind::Not || terms_.is_atomic_value(terms_.arg(arg, 0));
  });
}

void Junctions::cite_all(Terms taken_apart, Terms put_together) {
  for (const Term part : put_together) {
    premises_.push_back(is_junction(part) ? introduction(part) : constant_line(context_, part));
  }
  for (size_t i = taken_apart.size(); i-- > 0;) {
    for (uint32_t position = 0; position < terms_.arity(taken_apart[i]); ++position) {
      premises_.push_back(elimination(taken_apart[i], position));
    }
  }
}

Line Junctions::equate(Term a, Term b) {
  const bool value = is_conjunction(strip_negations(terms_, a));
  const Signed source = strip_negations(terms_, a, value);
  const Signed target = strip_negations(terms_, b, value);
  if (!is_conjunction(source) || source == target || terms_.is_atomic_value(target.atom)) return {};
  bool is_opened = is_conjunction(target);
  for (uint32_t position = 0; position < terms_.arity(source.atom); ++position) {
    is_opened = is_opened && conjunct(source.atom, position) != target;
  }
  for (TermSet& wanted : wanted_) wanted.clear();
  missing_count_ = 0;
  for (uint32_t position = 0; position < (is_opened ? terms_.arity(target.atom) : 1); ++position) {
    const Signed part = is_opened ? conjunct(target.atom, position) : target;
    if (wanted_[part.value ? 1 : 0].insert(part.atom)) ++missing_count_;
  }
  if (!flatten(source)) return {};

  Proof& proof = context_.proof;
  const Term equality = proof.equality(a, b);
  const Kind kind = terms_.kind(a);
  if ((kind == Kind::And || kind == Kind::Or) && is_opened && is_plain(b, kind) &&
      std::ranges::all_of(inner_, [&](Term part) { return is_plain(part, kind); })) {
    return proof.add("aci_simp", {equality});
  }
  const auto both_are = [&](bool common) {
    const Term clause[] = {equality, context_.literal(a, !common), context_.literal(b, !common)};
    return proof.add(common ? "equiv_neg1" : "equiv_neg2", Terms(clause));
  };
  const Terms opened(&target.atom, is_opened ? 1 : 0);
  premises_.assign(1, both_are(value));
  cite_all(inner_, opened);
  const Line forward = proof.resolve({equality, context_.literal(a, !value)}, premises_);
  premises_.clear();
  cite_all(opened, inner_);
  premises_.insert(premises_.end(), {both_are(!value), forward});
  return proof.resolve({equality}, premises_);
}

}  // namespace herbrand::proof::lemma
