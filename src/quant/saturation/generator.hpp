// The generating inferences of the superposition calculus between a new active clause and all active ones.
//
// Only eligible literals take part: one selected negative literal, or else the maximal ones. Of an equation only a side
// that is not the smaller one does. Both conditions are checked again on the instance.
// Beyond that, an axiom that concludes X = Y is resolved with ground disequations, which the order would never allow.
//
//   f(X, e) = X   and   not p(f(g(Y), Y))    give    not p(g(e))
#pragma once

#include <functional>
#include <vector>

#include "quant/saturation/position_index.hpp"
#include "quant/saturation/unifier.hpp"

namespace herbrand::saturation {

class Generator {
 public:
  // Takes a conclusion, its rule and its parents.
  using Consumer = std::function<void(Cells, Inference, ClauseIds)>;

  Generator(const Alphabet& alphabet, Order& order, Budget& budget, Consumer consumer);

  // Files the clause, which must stay in place, and draws its conclusions.
  void add(const ActiveClause& given);
  // Whether an active unit contradicts some instance of this one, or it contradicts itself. The consumer may ask.
  bool is_contradicted(Flat unit);
  // How many inferences a literal would have with the active clauses, roughly.
  size_t count_partners(const Literal& literal);
  // While the consumer runs: that of the conclusion, with the first parent in bank 0.
  Unifier& unifier() { return unifier_; }

 private:
  template <class Visit>
  static void for_each_target(const Literal& literal, Visit visit);
  template <class Visit>
  static void for_each_source(const Literal& literal, Visit visit);
  void find_targets(const Literal& equation, Flat side);
  void find_sources(Flat term);

  void file(const ActiveClause& given);
  void use_extensionality(const ActiveClause& given);
  void resolve_extensionality(const Position& axiom, const Position& disequation);
  void resolve(const Position& given, const Position& partner);
  void superpose(const Position& source, const Position& target);
  void resolve_equality(const ActiveClause& clause, const Literal& literal);
  void factor(const ActiveClause& clause, const Literal& literal, const Literal& other);
  void factor_equations(const ActiveClause& clause, const Literal& literal, const Literal& other);

  bool still_leads(const Position& position, uint32_t bank);
  bool stays_maximal(const Position& position, uint32_t bank);
  void append_others(const ActiveClause& clause, const Literal& left_out, uint32_t bank);
  void conclude(Inference rule, ClauseId first, ClauseId second = {});

  const Alphabet& alphabet_;
  Order& order_;
  Budget& budget_;
  Consumer consumer_;
  PositionIndex targets_;  // atoms and subterms
  PositionIndex sources_;  // sides of positive equations; a variable is filed under its equality
  PositionIndex units_;
  std::vector<Position> extensionalities_;
  std::vector<Position> disequations_;  // the ground, eligible ones
  bool has_foreground_ = false;
  Unifier unifier_;
  std::vector<Position> found_;
  std::vector<Position> opposites_;
  Buffer conclusion_;
  Buffer first_;
  Buffer second_;
};

}  // namespace herbrand::saturation
