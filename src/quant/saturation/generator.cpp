#include "quant/saturation/generator.hpp"

#include <algorithm>
#include <utility>

namespace herbrand::saturation {
namespace {

constexpr PositionIndex::Wanted kUnifiable = PositionIndex::Wanted::Unifiable;
constexpr size_t kLongestExtensionality = 8;
constexpr size_t kMostExtensionalities = 8;

// The literal X = Y of a clause that says when two things are equal, and not just that a function is injective.
const Literal* conclusion_of_extensionality(const ActiveClause& clause) {
  if (clause.literals.size() < 3 || clause.literals.size() > kLongestExtensionality) return nullptr;
  const Literal* found = nullptr;
  for (const Literal& literal : clause.literals) {
    const Flat atom = literal.cells;
    if (!atom->is_equation()) continue;
    if (atom->is_negative() || found != nullptr || count_variables(cells_of(atom)) != 2 || atom->size() != 3) {
      return nullptr;
    }
    found = &literal;
  }
  return found;
}

}  // namespace

Generator::Generator(const Alphabet& alphabet, Order& order, Budget& budget, Consumer consumer)
    : alphabet_(alphabet),
      order_(order),
      budget_(budget),
      consumer_(std::move(consumer)),
      targets_(budget),
      sources_(budget),
      units_(budget),
      unifier_(budget) {}

// The subterms that an equation may replace.
template <class Visit>
void Generator::for_each_target(const Literal& literal, Visit visit) {
  for (const Flat argument : arguments_of(literal.cells)) {
    if (literal.cells->is_equation() && !literal.may_lead(argument)) continue;
    for (const Cell& cell : cells_of(argument)) {
      if (!cell.is_variable()) visit(&cell);
    }
  }
}

// The sides that may be replaced by the other.
template <class Visit>
void Generator::for_each_source(const Literal& literal, Visit visit) {
  if (!literal.cells->is_equation() || literal.cells->is_negative()) return;
  for (const Flat side : arguments_of(literal.cells)) {
    if (literal.may_lead(side)) visit(side);
  }
}

void Generator::find_targets(const Literal& equation, Flat side) {
  found_.clear();
  if (!side->is_variable()) return targets_.find(side->head(), side, kUnifiable, found_);
  budget_.charge(alphabet_.size());
  for (Head head = 0; number_of(head) < alphabet_.size(); head += 4) {
    if (alphabet_[head].equality == equation.cells->head()) targets_.find(head, side, kUnifiable, found_);
  }
}

void Generator::find_sources(Flat term) {
  found_.clear();
  sources_.find(term->head(), term, kUnifiable, found_);
  sources_.find(alphabet_[term->head()].equality, term, kUnifiable, found_);
}

size_t Generator::count_partners(const Literal& literal) {
  found_.clear();
  if (!literal.cells->is_equation()) targets_.find(literal.cells->head() ^ kNegated, literal.cells, kUnifiable, found_);
  size_t count = found_.size();
  for_each_target(literal, [&](Flat term) {
    find_sources(term);
    count += found_.size();
  });
  for_each_source(literal, [&](Flat side) {
    find_targets(literal, side);
    count += found_.size();
  });
  return count;
}

// The clause is filed as a target before it acts as a source, and as a source last, so it meets itself once.
void Generator::add(const ActiveClause& given) {
  if (given.literals.size() == 1) {
    units_.insert(given.cells[0].head(), {given.cells.data(), given.literals.data(), &given});
  }
  use_extensionality(given);
  has_foreground_ |= !given.is_background;
  if (!has_foreground_) return file(given);
  for (const Literal& literal : given.literals) {
    if (!literal.is_eligible) continue;
    const Flat atom = literal.cells;
    for_each_target(literal, [&](Flat term) {
      find_sources(term);
      for (const Position& source : found_) superpose(source, {term, &literal, &given});
      targets_.insert(term->head(), {term, &literal, &given});
    });
    if (!atom->is_equation()) {
      found_.clear();
      targets_.find(atom->head() ^ kNegated, atom, kUnifiable, found_);
      for (const Position& partner : found_) resolve({atom, &literal, &given}, partner);
      targets_.insert(atom->head(), {atom, &literal, &given});
    } else if (atom->is_negative()) {
      resolve_equality(given, literal);
    }
    if (atom->is_negative()) continue;
    for (const Literal& other : given.literals) {
      if (&other == &literal || other.cells->head() != atom->head()) continue;
      if (atom->is_equation()) {
        factor_equations(given, literal, other);
      } else if (!other.is_eligible || &literal < &other) {
        factor(given, literal, other);
      }
    }
  }
  for (const Literal& literal : given.literals) {
    if (!literal.is_eligible) continue;
    for_each_source(literal, [&](Flat side) {
      find_targets(literal, side);
      for (const Position& target : found_) superpose({side, &literal, &given}, target);
      sources_.insert((side->is_variable() ? literal.cells : side)->head(), {side, &literal, &given});
    });
  }
}

void Generator::file(const ActiveClause& given) {
  for (const Literal& literal : given.literals) {
    const Flat atom = literal.cells;
    if (!literal.is_eligible) continue;
    if (!atom->is_equation()) targets_.insert(atom->head(), {atom, &literal, &given});
    for_each_target(literal, [&](Flat term) { targets_.insert(term->head(), {term, &literal, &given}); });
    for_each_source(literal, [&](Flat side) {
      if (!side->is_variable()) sources_.insert(side->head(), {side, &literal, &given});
    });
  }
}

bool Generator::is_contradicted(Flat unit) {
  const auto meets_unit = [&](Flat literal) {
    opposites_.clear();
    units_.find(literal->head() ^ kNegated, literal, kUnifiable, opposites_);
    return std::ranges::any_of(opposites_, [&](const Position& other) {
      return unifier_.unify_arguments({literal, 0}, {other.term, 1});
    });
  };
  if (meets_unit(unit)) return true;
  if (!unit->is_equation()) return false;
  if (unit->is_negative() && unifier_.unify({left_of(unit), 0}, {right_of(unit), 0})) return true;
  first_.clear();
  first_.push(*unit);
  first_.append(cells_of(right_of(unit)));
  first_.append(cells_of(left_of(unit)));
  return meets_unit(first_.begin());
}

void Generator::use_extensionality(const ActiveClause& given) {
  const auto is_gone = [](const Position& position) { return !position.clause->is_active; };
  std::erase_if(extensionalities_, is_gone);
  for (const Literal& literal : given.literals) {
    const Flat atom = literal.cells;
    if (!literal.is_eligible || !atom->is_equation() || !atom->is_negative()) continue;
    if (count_variables(cells_of(atom)) > 0) continue;
    disequations_.push_back({atom, &literal, &given});
    for (const Position& axiom : extensionalities_) resolve_extensionality(axiom, disequations_.back());
  }
  const Literal* conclusion = given.is_input ? conclusion_of_extensionality(given) : nullptr;
  if (conclusion == nullptr || extensionalities_.size() == kMostExtensionalities) return;
  extensionalities_.push_back({conclusion->cells, conclusion, &given});
  budget_.charge(disequations_.size());
  std::erase_if(disequations_, is_gone);
  for (const Position& disequation : disequations_) resolve_extensionality(extensionalities_.back(), disequation);
}

void Generator::resolve_extensionality(const Position& axiom, const Position& disequation) {
  if (axiom.term->head() != (disequation.term->head() ^ kNegated)) return;
  if (!unifier_.unify_arguments({axiom.term, 0}, {disequation.term, 1})) return;
  conclusion_.clear();
  append_others(*axiom.clause, *axiom.literal, 0);
  append_others(*disequation.clause, *disequation.literal, 1);
  conclude(Inference::Resolution, axiom.clause->id, disequation.clause->id);
}

void Generator::resolve(const Position& given, const Position& partner) {
  if (given.clause->is_background && partner.clause->is_background) return;
  if (!unifier_.unify_arguments({given.term, 0}, {partner.term, 1})) return;
  if (!stays_maximal(given, 0) || !stays_maximal(partner, 1)) return;
  conclusion_.clear();
  append_others(*given.clause, *given.literal, 0);
  append_others(*partner.clause, *partner.literal, 1);
  conclude(Inference::Resolution, given.clause->id, partner.clause->id);
}

void Generator::superpose(const Position& source, const Position& target) {
  if (source.clause->is_background && (target.clause->is_background || source.term->is_variable())) return;
  if (!unifier_.unify({source.term, 0}, {target.term, 1})) return;
  if (!still_leads(source, 0) || !still_leads(target, 1)) return;
  if (!stays_maximal(source, 0) || !stays_maximal(target, 1)) return;
  conclusion_.clear();
  const Banked filler{source.literal->side_opposite(source.term), 0};
  unifier_.append_replacing({target.literal->cells, 1}, target.term, filler, conclusion_);
  append_others(*target.clause, *target.literal, 1);
  append_others(*source.clause, *source.literal, 0);
  conclude(Inference::Superposition, source.clause->id, target.clause->id);
}

void Generator::resolve_equality(const ActiveClause& clause, const Literal& literal) {
  if (!unifier_.unify({left_of(literal.cells), 0}, {right_of(literal.cells), 0})) return;
  conclusion_.clear();
  append_others(clause, literal, 0);
  conclude(Inference::EqualityResolution, clause.id);
}

void Generator::factor(const ActiveClause& clause, const Literal& literal, const Literal& other) {
  if (!unifier_.unify_arguments({literal.cells, 0}, {other.cells, 0})) return;
  conclusion_.clear();
  append_others(clause, other, 0);
  conclude(Inference::Factoring, clause.id);
}

// From s = t or s = u, concludes t != u or s = u.
void Generator::factor_equations(const ActiveClause& clause, const Literal& literal, const Literal& other) {
  for_each_source(literal, [&](Flat side) {
    for (const Flat other_side : arguments_of(other.cells)) {
      const Position position{side, &literal, &clause};
      if (!unifier_.unify({side, 0}, {other_side, 0}) || !still_leads(position, 0) || !stays_maximal(position, 0))
        continue;
      conclusion_.clear();
      const uint32_t start = conclusion_.open();
      unifier_.append({literal.side_opposite(side), 0}, conclusion_);
      unifier_.append({other.side_opposite(other_side), 0}, conclusion_);
      conclusion_.close(start, literal.cells->head() | kNegated);
      append_others(clause, literal, 0);
      conclude(Inference::EqualityFactoring, clause.id);
    }
  });
}

// Whether the instance of the side that holds the position can be greater than that of the other.
bool Generator::still_leads(const Position& position, uint32_t bank) {
  const Literal& literal = *position.literal;
  if (!literal.cells->is_equation() || literal.sides != Relation::Incomparable) return true;
  first_.clear();
  unifier_.append({literal.side_at(position.term), bank}, first_);
  unifier_.append({literal.side_opposite(position.term), bank}, first_);
  budget_.charge(2 + first_.cells().size() / 2);
  if (first_.has_overflowed()) return false;
  const Flat own = first_.begin();
  return !same(own, after(own)) && !order_.is_greater(after(own), own);
}

bool Generator::stays_maximal(const Position& position, uint32_t bank) {
  if (!position.clause->has_rivals) return true;
  first_.clear();
  unifier_.append({position.literal->cells, bank}, first_);
  for (const Literal& rival : position.clause->literals) {
    if (!rival.is_eligible || &rival == position.literal) continue;
    second_.clear();
    unifier_.append({rival.cells, bank}, second_);
    budget_.charge(2 + second_.cells().size() / 2);
    if (first_.has_overflowed() || second_.has_overflowed()) return false;
    if (order_.compare_literals(second_.begin(), first_.begin()) == Relation::Greater) return false;
  }
  return true;
}

void Generator::append_others(const ActiveClause& clause, const Literal& left_out, uint32_t bank) {
  for (const Literal& literal : clause.literals) {
    if (&literal != &left_out) unifier_.append({literal.cells, bank}, conclusion_);
  }
}

void Generator::conclude(Inference rule, ClauseId first, ClauseId second) {
  budget_.charge(2 + conclusion_.cells().size() / 2);
  const std::array<ClauseId, 2> parents{first, second};
  if (!conclusion_.has_overflowed()) consumer_(conclusion_.cells(), rule, ClauseIds(parents).first(parent_count(rule)));
}

}  // namespace herbrand::saturation
