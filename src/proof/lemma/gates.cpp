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
    case Kind::And:
    case Kind::Or:
    case Kind::Ite: return true;
    case Kind::Eq: return terms_.sort(terms_.arg(atom, 0)) == kBool;
    case Kind::Distinct:
      return !value || terms_.arity(atom) <= kWidestUnfoldedDistinct || terms_.sort(terms_.arg(atom, 0)) == kBool;
    default: return is_written(terms_, atom, Notation::Implies) || is_written(terms_, atom, Notation::Xor);
  }
}

void Search::define(Lit lit, std::string_view rule, Clause clause) {
  add(context_.proof.add(rule, clause), atoms_[lit / 2].rank, Role::Defining);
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
  if (kind == Kind::And || kind == Kind::Or) return unfold_junction(lit);
  if (kind == Kind::Distinct) return unfold_distinct(lit);

  const auto no = [&](Term formula) { return context_.proof.negation(formula); };
  const Term head = context_.literal(gate, !holds);
  const Term a = terms_.arg(gate, 0);
  const Term b = terms_.arg(gate, 1);
  if (kind == Kind::Ite) {
    define(lit, holds ? "ite_pos1" : "ite_neg1", {head, a, context_.literal(terms_.arg(gate, 2), holds)});
    define(lit, holds ? "ite_pos2" : "ite_neg2", {head, no(a), context_.literal(b, holds)});
  } else if (is_written(terms_, gate, Notation::Implies)) {
    if (holds) return define(lit, "implies_pos", {head, no(a), b});
    define(lit, "implies_neg1", {head, a});
    define(lit, "implies_neg2", {head, no(b)});
  } else if ((kind == Kind::Eq) == holds) {
    define(lit, holds ? "equiv_pos1" : "xor_neg1", {head, a, no(b)});
    define(lit, holds ? "equiv_pos2" : "xor_neg2", {head, no(a), b});
  } else {
    define(lit, holds ? "xor_pos1" : "equiv_neg2", {head, a, b});
    define(lit, holds ? "xor_pos2" : "equiv_neg1", {head, no(a), no(b)});
  }
}

void Search::unfold_junction(Lit lit) {
  const bool holds = lit % 2 == 1;
  const Term gate = numbers_[lit / 2];
  const Terms args = terms_.args(gate);
  if ((terms_.kind(gate) == Kind::Or) == holds) {
    parts_.assign(1, context_.literal(gate, !holds));
    for (const Term arg : args) parts_.push_back(context_.literal(arg, holds));
    return define(lit, holds ? "or_pos" : "and_neg", parts_);
  }
  const uint32_t rank = atoms_[lit / 2].rank;
  for (uint32_t position = 0; position < args.size(); ++position) {
    const Lit part = intern(args[position], rank + 1);
    lits_.assign({lit ^ 1, holds ? part : part ^ 1});
    store(Line(), rank, Role::Implied);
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
  if (stored.line) return stored.line;
  const Term gate = numbers_[occurrences_[stored.first].lit / 2];
  const bool is_and = terms_.kind(gate) == Kind::And;
  const Term part = context_.literal(terms_.arg(gate, stored.position), is_and);
  stored.line = context_.proof.add(is_and ? "and_pos" : "or_neg", {context_.literal(gate, !is_and), part}, {},
                                   {context_.integer(stored.position)});
  return stored.line;
}

}  // namespace herbrand::proof::lemma
