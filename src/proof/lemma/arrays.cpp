// The axioms of arrays.
#include "proof/lemma/axioms.hpp"

namespace herbrand::proof::lemma {

// The array is a Store or a ConstArray.
void Axioms::read(Term array, Term index) {
  const Term element = select(array, index);
  if (!stated_.insert(element)) return;
  const Terms args = terms_.args(array);
  if (terms_.kind(array) == Kind::ConstArray) {
    state("arrays_const", {proof_.equality(element, args[0])});
  } else if (args[1] == index) {
    state("arrays_idx", {proof_.equality(element, args[2])});
  } else {
    state("arrays_row", {proof_.equality(args[1], index), proof_.equality(element, select(args[0], index))});
  }
}

void Axioms::define_read(Node node) {
  const Node array = closure_.args(node)[0];
  const Node index = closure_.args(node)[1];
  const auto read_through = [&](Node write) {
    const Term term = closure_.term(write);
    const Node place = terms_.kind(term) == Kind::Store ? closure_.node(terms_.arg(term, 1)) : kAbsent;
    const bool is_hit = place != kAbsent && closure_.root(place) == closure_.root(index);
    if (is_hit || terms_.kind(term) == Kind::ConstArray || is_within(node, 1)) {
      read(term, closure_.term(is_hit ? place : index));
    }
  };
  Node member = array;
  do {
    context_.spend();
    const Kind kind = terms_.kind(closure_.term(member));
    if (kind == Kind::Store || kind == Kind::ConstArray) read_through(member);
    member = closure_.next(member);
  } while (member != array);

  // Upward, a read helps only where it can reach an array that equals another.
  context_.spend(stores_.size() / 4);
  for (const Node store : stores_) {
    if (closure_.root(closure_.args(store)[0]) != closure_.root(array)) continue;
    if (is_within(node, closure_.next(store) != store ? 1 : 2)) read_through(store);
  }
}

// Up to so many terms that the other axioms can tell apart.
std::vector<Term> Axioms::some_values(Sort sort, size_t count) {
  if (sort == kBool) return {kTrue, kFalse};
  std::vector<Term> values;
  for (int64_t number = 0; is_numeric(sort) && values.size() < count; ++number) {
    values.push_back(terms_.numeral(number, sort));
  }
  for (const Symbol constructor : terms_.info(sort).constructors) {
    if (values.size() < count && terms_.info(constructor).domain.empty()) values.push_back(terms_.apply(constructor));
  }
  return values;
}

// Two constant arrays that stores connect must agree at some index that is not written.
void Axioms::read_constant(Node node) {
  const Term array = closure_.term(node);
  const Sort sort = terms_.sort(array);
  for (Node other = 0; other < node; ++other) {
    const Term rival = closure_.term(other);
    if (terms_.kind(rival) != Kind::ConstArray || terms_.sort(rival) != sort) continue;
    if (closure_.root(other) == closure_.root(node)) return read(array, difference_of(array, rival));
    if (stores_.empty() || !is_within(node, 2)) continue;
    for (const Term index : some_values(terms_.index_sort(sort), stores_.size() + 1)) read(array, index);
  }
  context_.spend(node / 4);
}

Term Axioms::difference_of(Term a, Term b) {
  const Sort sort = terms_.index_sort(terms_.sort(a));
  const Term index = terms_.var(0, sort);
  const Term differ = proof_.negation(proof_.equality(select(a, index), select(b, index)));
  return written(terms_, Notation::Choice, {terms_.forall({{sort}}, differ)});
}

void Axioms::separate_arrays() {
  for (const auto& [atom, holds, rank] : search_.assignments()) {
    if (holds || terms_.kind(atom) != Kind::Eq) continue;
    const Term a = terms_.arg(atom, 0);
    const Term b = terms_.arg(atom, 1);
    if (terms_.kind(terms_.sort(a)) != SortKind::Array || !is_within(closure_.node(a), 2)) continue;
    const Term index = difference_of(a, b);
    rank_ = std::min(rank, context_.horizon);
    state("arrays_ext", {atom, proof_.negation(proof_.equality(select(a, index), select(b, index)))});
  }
}

}  // namespace herbrand::proof::lemma
