// Where an encoding puts its clauses.
#pragma once

#include <initializer_list>

#include "sat/literal.hpp"

namespace herbrand::sat {

class ClauseSink {
 public:
  virtual ~ClauseSink() = default;
  virtual Lit new_lit() = 0;
  // Keeps `new_lit` from handing out a variable below `count`.
  virtual void reserve_variables(uint32_t /*count*/) {}
  virtual void add_clause(Lits clause) = 0;
  void add_clause(std::initializer_list<Lit> clause) { add_clause(Lits(clause.begin(), clause.size())); }
};

}  // namespace herbrand::sat
