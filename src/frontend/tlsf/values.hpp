// What TLSF expressions evaluate to: numbers, sets, buses, members of enumerations, and formulas.
//
// Equal values are one handle. A formula keeps the shape in which it was written, since patterns can look at that.
#pragma once

#include <stdexcept>
#include <vector>

#include "frontend/tlsf/expression.hpp"
#include "synth/ltl/formula.hpp"

namespace herbrand::tlsf {

using Value = uint32_t;
using ValueList = std::vector<Value>;

// The evaluator adds the place.
class ValueError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class ValueStore {
 public:
  ValueStore(synth::Formulas& formulas, Budget& budget) : formulas_(formulas), budget_(budget) {}

  Value number(int64_t number) { return intern(Operator::Number, {}, number); }
  Value truth(bool truth) { return apply(truth ? Operator::True : Operator::False, {}); }
  Value signal(uint32_t index, synth::Formula formula) { return intern(Operator::Signal, {}, index, formula); }
  Value bus(ValueList signals) { return intern(Operator::Bus, std::move(signals)); }
  // Words of 0, 1 and *, with a letter for each signal of a bus.
  Value valuations(const std::vector<std::string_view>& words);
  // `ends` is that of an Interval.
  Value apply(Operator op, const ValueList& operands, int64_t ends = 0);

  [[nodiscard]] Operator op(Value value) const { return cells_[value].op; }
  [[nodiscard]] const ValueList& operands(Value value) const { return cells_[value].operands; }
  // These throw if the value is of another type.
  [[nodiscard]] int64_t as_number(Value value) const { return cell(value, Operator::Number, "a number").number; }
  [[nodiscard]] const ValueList& as_set(Value value) const { return cell(value, Operator::Set, "a set").operands; }
  [[nodiscard]] const ValueList& as_bus(Value value) const { return cell(value, Operator::Bus, "a bus").operands; }
  [[nodiscard]] synth::Formula as_formula(Value value) const;

 private:
  struct Cell {
    Operator op;
    ValueList operands;
    int64_t number;
    synth::Formula formula;
  };

  [[nodiscard]] const Cell& cell(Value value, Operator op, const char* type) const;
  Value intern(Operator op, ValueList operands, int64_t number = 0, synth::Formula formula = {});
  Value set(ValueList members);
  Value range(int64_t first, int64_t step, int64_t last);
  Value combine_sets(Operator op, const ValueList& sets);
  Value arithmetic(Operator op, const ValueList& operands);
  Value extreme(Operator op, Value set);
  Value equality(Value a, Value b);
  synth::Formula formula(Operator op, const ValueList& operands);
  synth::Formula within(Operator op, int64_t first, int64_t last, synth::Formula body);

  synth::Formulas& formulas_;
  Budget& budget_;
  std::vector<Cell> cells_;
  HashMap<std::vector<uint32_t>, Value> table_;
};

}  // namespace herbrand::tlsf
