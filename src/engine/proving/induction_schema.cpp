#include "engine/proving/induction_schema.hpp"

#include <algorithm>

#include "engine/proving/argument.hpp"

namespace herbrand::proving {
namespace {

// The ways in which the variables of a hypothesis, Var 0 to Var n - 1, are less than the next n.
class WaysDown {
 public:
  WaysDown(TermStore& terms, std::span<const Sort> sorts) : terms_(terms), sorts_(sorts) {}

  void add(const recfun::Move& move, Terms smaller) {
    std::vector<Term> conditions;
    for (const uint32_t index : move.descent.order) {
      const Term lower = terms_.var(index, sorts_[index]);
      const Term upper = terms_.var(index + sorts_.size(), sorts_[index]);
      if (move.descent.base) {
        conditions = {terms_.negate(terms_.make(Kind::Le, {upper, move.descent.base})),
                      terms_.negate(terms_.make(Kind::Le, {upper, lower}))};
        break;
      }
      const Term part = select(upper, move.values[index], smaller[index], conditions);
      conditions.push_back(terms_.make(Kind::Eq, {lower, part}));
      if (part != upper) break;
    }
    const Term way = junction_of(terms_, Kind::And, conditions);
    if (std::ranges::find(ways_, way) == ways_.end()) ways_.push_back(way);
  }

  [[nodiscard]] Terms ways() const { return ways_; }

 private:
  // Takes `variable` apart as `whole` is taken apart to reach `part`, and appends the tests on the way.
  Term select(Term variable, Term whole, Term part, std::vector<Term>& tests) {
    struct Place {
      Term term;
      Term path;
      size_t parent;
    };
    std::vector<Place> places{{whole, variable, 0}};
    size_t at = 0;
    for (; places.at(at).term != part; ++at) {
      const Place place = places[at];
      if (terms_.kind(place.term) != Kind::Construct) continue;
      const std::vector<Symbol>& selectors = terms_.info(terms_.symbol(place.term)).selectors;
      for (size_t i = 0; i < selectors.size(); ++i) {
        places.push_back({terms_.arg(place.term, i), terms_.apply(selectors[i], {place.path}), at});
      }
    }
    for (size_t step = at; step != 0; step = places[step].parent) {
      const Place& parent = places[places[step].parent];
      tests.push_back(terms_.test(terms_.symbol(parent.term), parent.path));
    }
    return places[at].path;
  }

  TermStore& terms_;
  std::span<const Sort> sorts_;
  std::vector<Term> ways_;
};

}  // namespace

InductionSchema induction_schema(proof::Proof& proof, Term lemma, const recfun::Move& first) {
  TermStore& terms = proof.terms();
  const Binder& binder = terms.binder(lemma);
  InductionSchema schema{};
  WaysDown down(terms, binder.sorts);
  for (std::vector<const recfun::Move*> open{&first}; !open.empty();) {
    const recfun::Move& move = *open.back();
    open.pop_back();
    for (const auto& next : move.cases) open.push_back(next.get());
    for (const recfun::Use& use : move.uses) {
      if (use.source != recfun::Use::Source::Hypothesis) continue;
      schema.descent = move.descent;
      down.add(move, use.values);
    }
  }
  if (down.ways().empty()) return schema;
  const auto given = [&](Term condition) {
    return terms.forall(binder, terms.make(Kind::Or, {proof.negation(condition), terms.body(lemma)}));
  };
  schema.step = given(given(junction_of(terms, Kind::Or, down.ways())));
  std::vector<Term> positions;
  positions.reserve(schema.descent.order.size());
  for (const uint32_t index : schema.descent.order) positions.push_back(terms.numeral(int64_t{index}, kInt));
  schema.line = proof.add("induction", {proof.negation(schema.step), lemma}, {}, positions);
  return schema;
}

}  // namespace herbrand::proving
