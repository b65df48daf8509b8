#include "proof/lemma/search.hpp"

#include <algorithm>
#include <utility>

namespace herbrand::proof::lemma {

void Search::clear() {
  numbers_.clear();
  atoms_.clear();
  clauses_.clear();
  occurrences_.clear();
  trail_.clear();
  assignments_.clear();
  level_starts_.clear();
  due_.clear();
  suggestions_.clear();
  refutation_ = Line();
}

Search::Lit Search::intern(Signed literal, uint32_t rank) {
  const Term atom = literal.atom;
  uint32_t number = numbers_.find(atom);
  if (number == kAbsent) {
    number = numbers_.add(atom);
    atoms_.push_back({.rank = rank, .is_folded = {is_gate(atom, false), is_gate(atom, true)}});
    if (terms_.is_atomic_value(atom)) {
      const Lit holding = 2 * number + (atom == kTrue ? 1 : 0);
      store(constant_line(context_, atom), {holding}, 0, Role::Implied);
    }
  }
  return 2 * number + (literal.value ? 1 : 0);
}

Truth Search::value(Term formula) const {
  const auto [atom, is_positive] = strip_negations(terms_, formula);
  const uint32_t number = numbers_.find(atom);
  return number == kAbsent ? Truth::Unknown : value(2 * number + (is_positive ? 1 : 0));
}

void Search::suppose_false(Term literal) {
  const Lit lit = intern(literal, 0);
  if (value(lit) == Truth::Unknown) return assign(lit ^ 1, kAbsent);
  if (value(lit) == Truth::False) return;
  Proof& proof = context_.proof;
  const Term atom = numbers_[lit / 2];
  refutation_ = proof.add("not_not", {proof.negation(proof.negation(proof.negation(atom))), atom});
}

void Search::add(Line line, uint32_t rank, Role role) {
  lits_.clear();
  for (const Term literal : context_.proof.clause(line)) lits_.push_back(intern(literal, rank + 1));
  store(line, lits_, rank, role);
}

void Search::store(Line line, List<Lit> lits, uint32_t rank, Role role) {
  context_.spend(4 + 2 * lits.size());
  const uint32_t index = clauses_.size();
  Stored clause{line, rank, role, static_cast<uint32_t>(occurrences_.size())};
  for (const Lit lit : lits) {
    uint32_t& last = atoms_[lit / 2].last_occurrence[lit % 2];
    if (last != kAbsent && last >= clause.first) continue;
    occurrences_.push_back({lit, index, last});
    last = occurrences_.size() - 1;
    ++clause.size;
    if (value(lit) != Truth::False) ++clause.open_count;
    if (value(lit) == Truth::True) ++clause.true_count;
  }
  clauses_.push_back(clause);
  if (clause.open_count <= 1) due_.push_back(index);
}

void Search::assign(Lit lit, uint32_t reason) {
  Atom& atom = atoms_[lit / 2];
  atom.value = truth_of(lit % 2 == 1);
  atom.level = level_starts_.size();
  atom.reason = reason;
  trail_.push_back(lit);
  assignments_.push_back({numbers_[lit / 2], lit % 2 == 1, atom.rank});
  uint64_t work = 2;
  for (uint32_t at = atom.last_occurrence[lit % 2]; at != kAbsent; at = occurrences_[at].previous, ++work) {
    ++clauses_[occurrences_[at].clause].true_count;
  }
  for (uint32_t at = atom.last_occurrence[1 - lit % 2]; at != kAbsent; at = occurrences_[at].previous, ++work) {
    if (--clauses_[occurrences_[at].clause].open_count <= 1) due_.push_back(occurrences_[at].clause);
  }
  context_.spend(work);
}

void Search::decide(Lit lit) {
  level_starts_.push_back(trail_.size());
  assign(lit, kAbsent);
}

// A clause that came late may be unit below the level at which it propagated, so those of undone literals are due.
void Search::backtrack(uint32_t level) {
  for (; trail_.size() > level_starts_[level]; trail_.pop_back()) {
    const Lit lit = trail_.back();
    Atom& atom = atoms_[lit / 2];
    atom.value = Truth::Unknown;
    for (uint32_t at = atom.last_occurrence[lit % 2]; at != kAbsent; at = occurrences_[at].previous) {
      Stored& clause = clauses_[occurrences_[at].clause];
      if (--clause.true_count == 0 && clause.open_count == 1) due_.push_back(occurrences_[at].clause);
    }
    for (uint32_t at = atom.last_occurrence[1 - lit % 2]; at != kAbsent; at = occurrences_[at].previous) {
      if (++clauses_[occurrences_[at].clause].open_count == 1) due_.push_back(occurrences_[at].clause);
    }
  }
  assignments_.resize(trail_.size());
  level_starts_.resize(level);
  suggestions_.clear();
}

// The first, unless it is an equality: in an axiom that is the exception, and to decide it only breeds conflicts.
Search::Lit Search::open_literal(const Stored& clause) const {
  Lit chosen = 0;
  for (const Occurrence& at : literals(clause)) {
    if (value(at.lit) != Truth::Unknown) continue;
    chosen = at.lit;
    if (chosen % 2 == 0 || terms_.kind(numbers_[chosen / 2]) != Kind::Eq) break;
  }
  return chosen;
}

bool Search::propagate() {
  if (refutation_) return false;
  for (size_t next = 0; next < due_.size(); ++next) {
    const uint32_t index = due_[next];
    const Stored& clause = clauses_[index];
    if (clause.true_count > 0 || clause.open_count > 1) continue;
    if (clause.open_count == 1) {
      assign(open_literal(clause), index);
    } else if (!analyze(index)) {
      return false;
    }
  }
  due_.clear();
  return true;
}

// Resolves down to one literal of the highest level; at level 0, down to the goal.
bool Search::analyze(uint32_t conflict) {
  uint32_t level = 0;
  for (const Occurrence& at : literals(clauses_[conflict])) level = std::max(level, atoms_[at.lit / 2].level);
  uint32_t pending = 0;
  const auto resolve_with = [&](uint32_t clause) {
    chain_.cite(line_of(clause));
    context_.spend(clauses_[clause].size);
    for (const Occurrence& at : literals(clauses_[clause])) {
      Atom& atom = atoms_[at.lit / 2];
      if (atom.is_marked || value(at.lit) == Truth::True) continue;
      atom.is_marked = true;
      if (atom.level == level) ++pending;
    }
  };
  chain_.start();
  resolve_with(conflict);
  uint32_t second_level = 0;
  for (size_t i = trail_.size(); i-- > 0;) {
    Atom& atom = atoms_[trail_[i] / 2];
    if (!std::exchange(atom.is_marked, false)) continue;
    if (atom.level == level && atom.reason != kAbsent && (level == 0 || pending > 1)) {
      --pending;
      resolve_with(atom.reason);
      continue;
    }
    chain_.conclude(context_.literal(assignments_[i].atom, !assignments_[i].value));
    if (atom.level < level) second_level = std::max(second_level, atom.level);
  }
  const Line line = chain_.finish();
  if (level == 0) {
    refutation_ = line;
    return false;
  }
  backtrack(second_level);
  if (line != clauses_[conflict].line) learn(line);
  return true;
}

// Unfolds the connectives of the least rank, or satisfies a clause of a lesser one.
bool Search::take_step() {
  for (; !suggestions_.empty(); suggestions_.pop_back()) {
    if (value(suggestions_.back()) != Truth::Unknown) continue;
    decide(suggestions_.back());
    return true;
  }
  context_.spend(1 + (trail_.size() + clauses_.size()) / 8);
  uint32_t gate_rank = kAbsent;
  for (const Lit lit : trail_) {
    if (atoms_[lit / 2].is_folded[lit % 2]) gate_rank = std::min(gate_rank, atoms_[lit / 2].rank);
  }
  const Stored* nearest = nullptr;
  uint32_t rank = gate_rank;
  for (const Stored& clause : clauses_) {
    if (clause.true_count > 0 || clause.role == Role::Implied || clause.rank >= rank) continue;
    if (clause.role == Role::Defining && value(occurrences_[clause.first].lit) != Truth::False) continue;
    nearest = &clause;
    rank = clause.rank;
  }
  is_cut_short_ = rank != kAbsent;
  if (rank > context_.horizon) return false;
  if (nearest != nullptr) {
    decide(open_literal(*nearest));
    return true;
  }
  for (const Lit lit : trail_) {
    if (atoms_[lit / 2].is_folded[lit % 2] && atoms_[lit / 2].rank == rank) unfold(lit);
  }
  return true;
}

bool Search::advance() {
  while (propagate()) {
    if (!take_step()) return true;
  }
  return false;
}

}  // namespace herbrand::proof::lemma
