// The candidate model of a branch on which every class of a bounded sort has an element, in a form that is fast to
// read.
//
// A function over bounded sorts and Bool is read from the E-graph, through a dense table that remembers the cells asked
// for. A cell that no term rests on has the default value, as in the Model, which is built only if a theory is needed.
//
//   structure.reset();  structure.read(structure.table_of(f(x, y)), {2, 0});  // 1, as f(e2, e0) = e1
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "quant/finite/universes.hpp"

namespace herbrand::quant {

class Structure {
 public:
  // For a bounded sort the number of an element, and for any other the id of the value's term.
  using Code = uint32_t;
  static constexpr Code kUndecided = Term().id;

  struct Table {
    struct Cell {
      uint32_t stamp = 0;
      Code code = 0;
    };
    Term application;
    Label label;
    uint32_t stamp = 0;
    std::vector<uint32_t> radices{};
    std::vector<Cell> cells{};  // none if there would be too many
  };

  Structure(ground::Solver& ground, Universes& universes);

  // To be called when the branch or the sizes have changed.
  void reset();
  // Null unless the term applies an uninterpreted symbol over bounded sorts and Bool.
  Table* table_of(Term term);
  // `args` are indices into `codes`.
  Code read(Table& table, std::span<const uint32_t> args, const std::vector<Code>& codes) {
    if (table.stamp != stamp_) refresh(table);
    size_t index = 0;
    for (size_t i = 0; i < args.size(); ++i) {
      if (codes[args[i]] >= table.radices[i]) return kUndecided;
      index = index * table.radices[i] + codes[args[i]];
    }
    if (table.cells.empty()) return look_up(table, args, codes);
    Table::Cell& cell = table.cells[index];
    if (cell.stamp != stamp_) cell = {stamp_, look_up(table, args, codes)};
    return cell.code;
  }

  Model& model();
  [[nodiscard]] Code encode(Term value) const;
  Term decode(Code code, Sort sort);

 private:
  void refresh(Table& table);
  Code look_up(const Table& table, std::span<const uint32_t> args, const std::vector<Code>& codes);

  ground::Solver& ground_;
  TermStore& terms_;
  Budget& budget_;
  EGraph& egraph_;
  Universes& universes_;
  std::deque<Table> tables_;
  HashMap<Symbol, Table*> table_by_symbol_;
  std::unique_ptr<Model> model_;
  std::vector<Node> roots_;
  uint32_t stamp_ = 1;
};

}  // namespace herbrand::quant
