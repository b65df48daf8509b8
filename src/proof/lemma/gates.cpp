// The clauses that define the connectives, as Alethe spells them.
#include "proof/lemma/search.hpp"

namespace herbrand::proof::lemma {
namespace {

// What two connectives share can mostly stay an atom, so it is unfolded this much later.
constexpr uint32_t kDelayOfShared = 3;

}  // namespace

Term pairwise_distinct(Context& context, Term distinct) {
  const Terms args = context.terms.args(distinct);
  if (args.size() > 2 && context.terms.sort(args[0]) == kBool) return kFalse;
  std::vector<Term> pairs;
  for (size_t i = 0; i < args.size(); ++i) {
    context.spend(4 * args.size());
    for (const Term other : args.subspan(i + 1)) {
      pairs.push_back(context.proof.negation(context.ordered_equality(args[i], other)));
    }
  }
  return pairs.size() == 1 ? pairs[0] : context.terms.make(Kind::And, pairs);
}

bool Search::is_gate(Term atom, bool value) const {
  switch (terms_.kind(atom)) {
    case Kind::Ite: return true;
    case Kind::Eq: return terms_.sort(terms_.arg(atom, 0)) == kBool;
    case Kind::Distinct:
      return !value || terms_.arity(atom) <= kWidestUnfoldedDistinct || terms_.sort(terms_.arg(atom, 0)) == kBool;
    default: return junctions_.is_junction(atom) || is_written(terms_, atom, Notation::Xor);
  }
}

void Search::define(Lit lit, Line line) {
  add(line, atoms_[lit / 2].rank, Role::Defining);
  note_parent(numbers_[lit / 2]);
}

// Of the clause that was stored last.
void Search::note_parent(Term gate) {
  for (const Occurrence& at : literals(clauses_.back()).subspan(1)) {
    Atom& atom = atoms_[at.lit / 2];
    if (!atom.parent) atom.parent = gate;
    if (atom.parent == gate || atom.is_shared || !(atom.is_folded[0] || atom.is_folded[1])) continue;
    atom.is_shared = true;
    atom.rank += kDelayOfShared;
  }
}

void Search::unfold(Lit lit) {
  const bool holds = lit % 2 == 1;
  atoms_[lit / 2].is_folded[lit % 2] = false;
  const Term gate = numbers_[lit / 2];
  const Kind kind = terms_.kind(gate);
  if (junctions_.is_junction(gate)) return unfold_junction(lit);
  if (kind == Kind::Distinct) return unfold_distinct(lit);

  const auto no = [&](Term formula) { return context_.proof.negation(formula); };
  const auto state = [&](std::string_view rule, Term first, Term second) {
    define(lit, context_.proof.add(rule, {context_.literal(gate, !holds), first, second}));
  };
  const Term a = terms_.arg(gate, 0);
  const Term b = terms_.arg(gate, 1);
  if (kind == Kind::Ite) {
    state(holds ? "ite_pos1" : "ite_neg1", a, context_.literal(terms_.arg(gate, 2), holds));
    state(holds ? "ite_pos2" : "ite_neg2", no(a), context_.literal(b, holds));
  } else if ((kind == Kind::Eq) == holds) {
    state(holds ? "equiv_pos1" : "xor_neg1", a, no(b));
    state(holds ? "equiv_pos2" : "xor_neg2", no(a), b);
  } else {
    state(holds ? "xor_pos1" : "equiv_neg2", a, b);
    state(holds ? "xor_pos2" : "equiv_neg1", no(a), no(b));
  }
}

void Search::unfold_junction(Lit lit) {
  const Term gate = numbers_[lit / 2];
  if (!junctions_.is_conjunction({gate, lit % 2 == 1})) return define(lit, junctions_.introduction(gate));
  const uint32_t rank = atoms_[lit / 2].rank;
  for (uint32_t position = 0; position < terms_.arity(gate); ++position) {
    store(Line(), {lit ^ 1, intern(junctions_.conjunct(gate, position), rank + 1)}, rank, Role::Implied);
    clauses_.back().position = position;
    note_parent(gate);
  }
}

void Search::unfold_distinct(Lit lit) {
  Proof& proof = context_.proof;
  const bool holds = lit % 2 == 1;
  const Term gate = numbers_[lit / 2];
  const Term pairs = pairwise_distinct(context_, gate);
  const Line equality = proof.add("distinct_elim", {proof.equality(gate, pairs)});
  learn(proof.add(holds ? "equiv1" : "equiv2", {context_.literal(gate, !holds), context_.literal(pairs, holds)},
                  {equality}));
}

Line Search::line_of(uint32_t clause) {
  Stored& stored = clauses_[clause];
  if (!stored.line) stored.line = junctions_.elimination(numbers_[occurrences_[stored.first].lit / 2], stored.position);
  return stored.line;
}

}  // namespace herbrand::proof::lemma
