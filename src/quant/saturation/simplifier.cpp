#include "quant/saturation/simplifier.hpp"

#include <algorithm>
#include <utility>

namespace herbrand::saturation {
namespace {

// Equations up to the size of X * (Y * Z) = Y * (X * Z) are what ordered rewriting needs to sort a product.
constexpr uint32_t kLargestAcAxiom = 11;

bool is_positive_equation(Cells clause) {
  return is_unit(clause) && clause[0].is_equation() && !clause[0].is_negative();
}

bool have_same_atom(Flat a, Flat b) {
  if (*a != *b && *a != b->negated()) return false;
  return same_arguments(a, b) || (a->is_equation() && same(left_of(a), right_of(b)) && same(right_of(a), left_of(b)));
}

// Greater for a term with more symbols, and blind to the names of variables.
uint64_t shape_key(Flat term) {
  uint64_t symbols = 0;
  uint32_t hash = 0;
  for (const Cell cell : cells_of(term)) {
    symbols += cell.is_variable() ? 0 : 1;
    hash = hash * 0x9E3779B1U + (cell.is_variable() ? 1 : cell.code());
  }
  return symbols << 32 | hash;
}

}  // namespace

Simplifier::Simplifier(Alphabet& alphabet, Order& order, Budget& budget, Observer* observer)
    : alphabet_(alphabet),
      order_(order),
      budget_(budget),
      observer_(observer),
      demodulator_(alphabet, order, budget, observer),
      units_(budget),
      others_(budget),
      unifier_(budget),
      has_unoriented_equation_(observer != nullptr) {}

void Simplifier::add(ClauseId id, Cells clause) {
  (is_unit(clause) ? units_ : others_).add(id, clause);
  if (!is_positive_equation(clause)) return;
  const Flat equation = clause.data();
  demodulator_.add(id, equation);
  if (observer_ == nullptr) notice_ac_axiom(equation);
  has_unoriented_equation_ |= order_.compare(left_of(equation), right_of(equation)) == Relation::Incomparable;
}

void Simplifier::remove(ClauseId id, Cells clause) {
  (is_unit(clause) ? units_ : others_).remove(id, clause);
  if (is_positive_equation(clause)) demodulator_.remove(id);
}

bool Simplifier::simplify(Cells clause, Effort effort) {
  helpers_.clear();
  current_->assign(clause);
  for (Verdict verdict = Verdict::Changed; verdict == Verdict::Changed;) {
    budget_.charge(4 + result().size() / 3);
    if (!current_->has_overflowed()) demodulator_.normalize(*current_, helpers_);
    if (current_->has_overflowed() || remove_trivial_literals() == Verdict::Redundant) return false;
    verdict = resolve_variable_equation();
  }
  for (Verdict verdict = Verdict::Changed; verdict == Verdict::Changed;) {
    verdict = subsume(units_);
    if (verdict == Verdict::Same && has_unoriented_equation_) verdict = subsume_in_context();
    if (verdict == Verdict::Same && effort == Effort::All && !is_unit(result())) verdict = subsume(others_);
    if (verdict == Verdict::Redundant) return false;
  }
  sort_literals();
  return true;
}

Truth Simplifier::truth_of_atom(Flat literal) {
  if (!literal->is_equation()) {
    bool holds = false;
    return alphabet_.compares_numerals(literal, holds) ? truth_of(holds) : Truth::Unknown;
  }
  const Flat left = left_of(literal);
  const Flat right = right_of(literal);
  if (same(left, right)) return Truth::True;
  if (left->is_variable() || right->is_variable()) return Truth::Unknown;
  if (left->head() != right->head()) {
    const auto is_constructor = [&](Flat side) { return alphabet_[side->head()].meaning == Meaning::Constructor; };
    return is_constructor(left) && is_constructor(right) ? Truth::False : Truth::Unknown;
  }
  // Hashes may collide, so they serve only to delete a clause.
  const bool may_be_ac_tautology =
      has_ac_symbol_ && !literal->is_negative() && left->size() == right->size() && literal->size() > kLargestAcAxiom;
  return may_be_ac_tautology && hash_modulo_ac(left) == hash_modulo_ac(right) ? Truth::True : Truth::Unknown;
}

uint64_t Simplifier::hash_modulo_ac(Flat term) const {
  if (term->size() == 1) return hash_step(1, term->code());
  const Letter& letter = alphabet_[term->head()];
  uint64_t hash = term->head();
  if (letter.is_associative && letter.is_commutative) {
    for (Flat part = term; part != after(term);) {
      if (part->head() == term->head()) {
        ++part;
      } else {
        hash += hash_modulo_ac(part);
        part = after(part);
      }
    }
  } else {
    for (const Flat argument : arguments_of(term)) hash = hash_step(hash, hash_modulo_ac(argument));
  }
  return hash_step(hash, 2);
}

// The variables are numbered as they occur, so each axiom has few spellings.
void Simplifier::notice_ac_axiom(Flat equation) {
  if (equation[1].is_variable() || alphabet_[equation[1].head()].arity != 2) return;
  const Head head = equation[1].head();
  const auto is_spelled = [&](std::string_view pattern) {
    return std::ranges::equal(cells_of(equation).subspan(1), pattern, [&](Cell cell, char letter) {
      return letter == '*' ? cell.head() == head : cell == Cell::variable(letter - '0');
    });
  };
  Letter& letter = alphabet_[head];
  letter.is_commutative |= is_spelled("*01*10");
  letter.is_associative |= is_spelled("**012*0*12") || is_spelled("*0*12**012");
  has_ac_symbol_ |= letter.is_commutative && letter.is_associative;
}

Simplifier::Verdict Simplifier::remove_trivial_literals() {
  kept_.clear();
  bool has_removed = false;
  for (const Flat literal : Row(result())) {
    const Truth truth = truth_of_atom(literal);
    if (truth == truth_of(!literal->is_negative())) return Verdict::Redundant;
    const auto twin = std::ranges::find_if(kept_, [&](Flat other) { return have_same_atom(literal, other); });
    if (twin != kept_.end() && **twin != *literal) return Verdict::Redundant;
    if (truth == Truth::Unknown && twin == kept_.end()) {
      kept_.push_back(literal);
    } else {
      has_removed = true;
    }
  }
  budget_.charge(kept_.size() * kept_.size() / 16);
  if (!has_removed) return Verdict::Same;
  spare_->clear();
  for (const Flat literal : kept_) spare_->append(cells_of(literal));
  std::swap(current_, spare_);
  return Verdict::Changed;
}

Simplifier::Verdict Simplifier::resolve_variable_equation() {
  for (const Flat literal : Row(result())) {
    if (!literal->is_equation() || !literal->is_negative()) continue;
    const Flat left = left_of(literal);
    const Flat right = right_of(literal);
    if ((!left->is_variable() && !right->is_variable()) || !unifier_.unify({left, 0}, {right, 0})) continue;
    spare_->clear();
    for (const Flat other : Row(result())) {
      if (other != literal) unifier_.append({other, 0}, *spare_);
    }
    if (observer_ != nullptr) observer_->substituted(unifier_);
    std::swap(current_, spare_);
    return Verdict::Changed;
  }
  return Verdict::Same;
}

void Simplifier::remove_literal(Flat unwanted) {
  spare_->clear();
  for (const Flat literal : Row(result())) {
    if (literal != unwanted) spare_->append(cells_of(literal));
  }
  std::swap(current_, spare_);
}

void Simplifier::note_helper(ClauseId id, const Subsumer& subsumer) {
  helpers_.push_back(id);
  if (observer_ != nullptr) observer_->cut(id, subsumer.match());
}

Simplifier::Verdict Simplifier::subsume(Subsumer& subsumer) {
  const Subsumption found = subsumer.find(result());
  if (!found.by) return Verdict::Same;
  note_helper(found.by, subsumer);
  if (found.cut == nullptr) return Verdict::Redundant;
  remove_literal(found.cut);
  return Verdict::Changed;
}

// Where the sides of an equation differ in one subterm only, a unit may say that those two are equal.
Simplifier::Verdict Simplifier::subsume_in_context() {
  for (const Flat literal : Row(result())) {
    if (!literal->is_equation()) continue;
    for (Flat left = left_of(literal), right = right_of(literal); left->head() == right->head();) {
      const Flat end = after(left);
      uint32_t differences = 0;
      for (Flat a = left + 1, b = right + 1; a != end; a = after(a), b = after(b)) {
        if (same(a, b)) continue;
        ++differences;
        left = a;
        right = b;
      }
      if (differences != 1 || (left->is_variable() && right->is_variable())) break;
      spare_->clear();
      const uint32_t start = spare_->open();
      spare_->append(cells_of(left));
      spare_->append(cells_of(right));
      spare_->close(start, alphabet_[(left->is_variable() ? right : left)->head()].equality);
      const Subsumption found = units_.find(spare_->cells());
      if (!found.by || found.cut != nullptr) continue;
      note_helper(found.by, units_);
      if (!literal->is_negative()) return Verdict::Redundant;
      remove_literal(literal);
      return Verdict::Changed;
    }
  }
  return Verdict::Same;
}

void Simplifier::sort_literals() {
  keyed_.clear();
  for (const Flat literal : Row(result())) {
    Keyed entry{0, literal, false};
    if (literal->is_equation()) {
      const uint64_t left = shape_key(left_of(literal));
      const uint64_t right = shape_key(right_of(literal));
      entry = {left + right + literal->head(), literal, left < right};
    } else if (!is_unit(result())) {
      entry.key = shape_key(literal);
    }
    const auto is_less = [&](const Keyed& other) { return other.key < entry.key; };
    keyed_.insert(std::ranges::find_if(keyed_, is_less), entry);
  }
  spare_->clear();
  for (const auto& [key, literal, is_reversed] : keyed_) {
    if (is_reversed) {
      spare_->push(*literal);
      spare_->append(cells_of(right_of(literal)));
      spare_->append(cells_of(left_of(literal)));
    } else {
      spare_->append(cells_of(literal));
    }
  }
  std::swap(current_, spare_);
  renaming_.apply(*current_);
  if (observer_ != nullptr) observer_->renamed(renaming_);
  budget_.charge(2 + result().size() / 3);
}

}  // namespace herbrand::saturation
