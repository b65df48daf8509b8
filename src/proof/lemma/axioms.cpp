#include "proof/lemma/axioms.hpp"

namespace herbrand::proof::lemma {

Line choose_branch(Context& context, Term ite, bool condition, Term equality) {
  Proof& proof = context.proof;
  TermStore& terms = context.terms;
  const Term test = terms.arg(ite, 0);
  const Term other = context.ordered_equality(ite, terms.arg(ite, condition ? 2 : 1));
  const Term cases = terms.make(Kind::Ite, {test, condition ? equality : other, condition ? other : equality});
  const Term carrier = proof.equality(ite, ite);
  const Term both = terms.make(Kind::And, {carrier, cases});
  const Term otherwise = context.literal(test, !condition);
  const Line introduced = proof.add("ite_intro", {proof.equality(carrier, both)});
  return proof.resolve(
      {otherwise, equality},
      {proof.add(condition ? "ite_pos2" : "ite_pos1", {proof.negation(cases), otherwise, equality}),
       proof.add("and_pos", {proof.negation(both), cases}, {}, {context.integer(1)}),
       proof.add("equiv1", {proof.negation(carrier), both}, {introduced}), proof.add("eq_reflexive", {carrier})});
}

bool Axioms::is_within(Node node, uint32_t delay) {
  const bool is_near = closure_.distance(node) + delay <= context_.horizon;
  is_cut_short_ = is_cut_short_ || !is_near;
  return is_near;
}

bool Axioms::state(std::string_view rule, Clause clause, List<Term> args) {
  context_.spend(12);
  if (!stated_.insert(terms_.make(Kind::Pattern, clause))) return false;
  search_.require(proof_.add(rule, clause, {}, args), rank_);
  is_changed_ = true;
  return true;
}

bool Axioms::instantiate() {
  context_.spend(closure_.size());
  is_changed_ = is_cut_short_ = false;
  stores_.clear();
  for (Node node = 0; node < closure_.size(); ++node) {
    if (terms_.kind(closure_.term(node)) == Kind::Store && !closure_.args(node).empty()) stores_.push_back(node);
  }
  for (Node node = 0; node < closure_.size(); ++node) {
    rank_ = std::min(closure_.distance(node), context_.horizon);
    if (closure_.args(node).size() == terms_.arity(closure_.term(node))) instantiate(node);
  }
  rank_ = context_.horizon;
  if (!is_changed_) break_cycle();
  if (!is_changed_) separate_arrays();
  return is_changed_;
}

void Axioms::instantiate(Node node) {
  const Term term = closure_.term(node);
  const Kind kind = terms_.kind(term);
  if (kind != Kind::Ite && is_within(node)) decide_arguments(node);
  switch (kind) {
    case Kind::Ite:
      if (terms_.sort(term) != kBool && is_within(node, 1)) define_ite(term);
      break;
    case Kind::IntDiv:
    case Kind::Mod:
    case Kind::RealDiv:
      if (is_within(node)) define_division(node);
      break;
    case Kind::ToInt:
      if (is_within(node)) define_floor(term);
      break;
    case Kind::Bits: separate_words(node); break;
    case Kind::Select: define_read(node); break;
    case Kind::Store:
      if (closure_.next(node) != node) read(term, terms_.arg(term, 1));
      break;
    case Kind::ConstArray: read_constant(node); break;
    case Kind::Construct: unify(node); break;
    case Kind::Field:
    case Kind::Test: inspect(node); break;
    default: break;
  }
  if (terms_.kind(terms_.sort(term)) != SortKind::Datatype || closure_.root(node) != node) return;
  const bool is_record = terms_.info(terms_.sort(term)).constructors.size() == 1;
  if (constructor_of(node) == kAbsent && is_within(node, is_record ? 1 : 3)) split(term);
}

void Axioms::decide_arguments(Node node) {
  for (const Node arg : closure_.args(node)) {
    const Term formula = closure_.term(arg);
    if (terms_.sort(formula) != kBool || search_.value(formula) != Truth::Unknown) continue;
    search_.suggest(formula);
    is_changed_ = true;
  }
}

void Axioms::define_ite(Term ite) {
  if (!stated_.insert(ite)) return;
  is_changed_ = true;
  for (const bool condition : {true, false}) {
    context_.spend(40);
    const Term equality = context_.ordered_equality(ite, terms_.arg(ite, condition ? 1 : 2));
    search_.require(choose_branch(context_, ite, condition, equality), rank_);
  }
}

// The solver states most of this in clauses of their own; but for a numeral, it leaves the range of the remainder
// unsaid.
void Axioms::define_division(Node node) {
  const Term term = closure_.term(node);
  const Term dividend = terms_.arg(term, 0);
  const Term divisor = terms_.arg(term, 1);
  const bool is_real = terms_.kind(term) == Kind::RealDiv;
  const bool is_by_numeral = terms_.kind(divisor) == Kind::Numeral;
  if (is_by_numeral ? is_real || terms_.value(divisor).is_zero() : !is_within(node, 1)) return;
  const auto is_zero = [&] { return proof_.equality(divisor, terms_.numeral(0, terms_.sort(term))); };
  if (is_real) {
    state("real_div", {is_zero(), proof_.equality(dividend, terms_.make(Kind::Mul, {divisor, term}))});
    return;
  }
  const Term remainder = terms_.make(Kind::Mod, {dividend, divisor});
  confine_remainder(remainder);
  if (term == remainder && !is_within(node, 1)) return;
  const Term quotient = terms_.make(Kind::IntDiv, {dividend, divisor});
  if (!stated_.insert(quotient)) return;
  const Term whole = terms_.make(Kind::Add, {terms_.make(Kind::Mul, {divisor, quotient}), remainder});
  state("div_mod", {is_zero(), proof_.equality(dividend, whole)});
}

void Axioms::confine_remainder(Term remainder) {
  if (!stated_.insert(remainder)) return;
  const Term divisor = terms_.arg(remainder, 1);
  const Term zero = context_.integer(0);
  const Term is_zero = proof_.equality(divisor, zero);
  state("mod_range", {is_zero, terms_.make(Kind::Le, {zero, remainder})});
  const int sign = terms_.kind(divisor) == Kind::Numeral ? terms_.value(divisor).sign() : 0;
  if (sign != 0) state("la_generic", {proof_.negation(is_zero)}, {context_.integer(-sign)});
  const auto confine = [&](Term exception, Term magnitude) {
    state("mod_range", {exception, written(terms_, Notation::Less, {remainder, magnitude})});
    if (sign != 0) state("la_generic", {proof_.negation(exception)}, {context_.integer(1)});
  };
  if (sign >= 0) confine(terms_.make(Kind::Le, {divisor, zero}), divisor);
  if (sign <= 0) {
    confine(written(terms_, Notation::AtLeast, {divisor, zero}),
            sign < 0 ? context_.integer(-terms_.value(divisor)) : written(terms_, Notation::Minus, {divisor}));
  }
}

void Axioms::define_floor(Term term) {
  if (!stated_.insert(term)) return;
  const Term floor = terms_.make(Kind::ToReal, {term});
  const Term next = terms_.make(Kind::Add, {floor, terms_.numeral(1, kReal)});
  state("to_int_range", {terms_.make(Kind::Le, {floor, terms_.arg(term, 0)})});
  state("to_int_range", {written(terms_, Notation::Less, {terms_.arg(term, 0), next})});
}

void Axioms::separate_words(Node node) {
  const Term word = closure_.term(node);
  if (terms_.kind(terms_.sort(word)) != SortKind::BitVector) return;
  for (Node other = closure_.next(node); other != node; other = closure_.next(other)) {
    if (terms_.kind(closure_.term(other)) != Kind::Bits) continue;
    state("bitblast", {proof_.negation(context_.ordered_equality(word, closure_.term(other)))});
    return;
  }
}

}  // namespace herbrand::proof::lemma
