#include "frontend/tlsf/values.hpp"

#include <algorithm>

#include "util/sorting.hpp"

namespace herbrand::tlsf {
namespace {

using enum Operator;
using synth::Formula;

constexpr int64_t kLargestRange = 1 << 20;

int64_t calculate(Operator op, int64_t a, int64_t b) {
  int64_t result = 0;
  bool overflows = false;
  if (op == Add) {
    overflows = __builtin_add_overflow(a, b, &result);
  } else if (op == Subtract) {
    overflows = __builtin_sub_overflow(a, b, &result);
  } else if (op == Multiply) {
    overflows = __builtin_mul_overflow(a, b, &result);
  } else {
    if (b == 0) throw ValueError("division by zero");
    const bool rounds_down = a % b != 0 && (a < 0) != (b < 0);
    result = op == Divide ? a / b - (rounds_down ? 1 : 0) : a % b + (rounds_down ? b : 0);
  }
  if (overflows || result == INT64_MIN) throw ValueError("the number is too large");
  return result;
}

}  // namespace

const ValueStore::Cell& ValueStore::cell(Value value, Operator op, const char* type) const {
  if (cells_[value].op != op) throw ValueError(std::string("expected ") + type);
  return cells_[value];
}

Formula ValueStore::as_formula(Value value) const {
  if (!cells_[value].formula)
    throw ValueError(op(value) == Bus ? "expected a formula, not a bus" : "expected a formula");
  return cells_[value].formula;
}

Value ValueStore::intern(Operator op, ValueList operands, int64_t number, Formula formula) {
  budget_.charge(10 + operands.size());
  std::vector<uint32_t> key = operands;
  key.insert(key.end(),
             {static_cast<uint32_t>(op), static_cast<uint32_t>(number), static_cast<uint32_t>(number >> 32)});
  const auto [found, is_new] = table_.try_emplace(std::move(key), cells_.size());
  if (is_new) cells_.push_back({op, std::move(operands), number, formula});
  return found->second;
}

Value ValueStore::valuations(const std::vector<std::string_view>& words) {
  ValueList rows;
  rows.reserve(words.size());
  for (const std::string_view word : words) {
    ValueList letters;
    letters.reserve(word.size());
    for (const char letter : word) letters.push_back(letter == '*' ? intern(Wildcard, {}) : truth(letter == '1'));
    rows.push_back(bus(std::move(letters)));
  }
  return intern(Valuations, std::move(rows));
}

Value ValueStore::set(ValueList members) {
  sort_distinct(members);
  return intern(Set, std::move(members));
}

Value ValueStore::range(int64_t first, int64_t step, int64_t last) {
  if (step == 0) throw ValueError("the first two members of a range must differ");
  const int64_t steps = calculate(Divide, calculate(Subtract, last, first), step);
  if (steps >= kLargestRange) throw ValueError("the range has more members than the limit of 1,048,576");
  ValueList members;
  for (int64_t i = 0; i <= steps; ++i) members.push_back(number(first + i * step));
  return set(std::move(members));
}

Value ValueStore::combine_sets(Operator op, const ValueList& sets) {
  if (sets.empty() && op == Intersection) throw ValueError("an intersection needs at least one set");
  ValueList members;
  for (size_t i = 0; i < sets.size(); ++i) {
    const ValueList& other = as_set(sets[i]);
    budget_.charge(other.size() + (op == Union ? 0 : members.size()));
    if (i == 0 || op == Union) {
      members.insert(members.end(), other.begin(), other.end());
    } else {
      std::erase_if(members, [&](Value v) { return std::ranges::binary_search(other, v) == (op == Difference); });
    }
  }
  return set(std::move(members));
}

Value ValueStore::arithmetic(Operator op, const ValueList& operands) {
  if (operands.empty()) return number(op == Multiply ? 1 : 0);
  int64_t result = as_number(operands.front());
  for (size_t i = 1; i < operands.size(); ++i) result = calculate(op, result, as_number(operands[i]));
  return number(result);
}

Value ValueStore::extreme(Operator op, Value set) {
  const ValueList& members = as_set(set);
  if (members.empty()) throw ValueError("the set is empty");
  budget_.charge(members.size());
  int64_t best = as_number(members.front());
  for (const Value v : members) best = op == Min ? std::min(best, as_number(v)) : std::max(best, as_number(v));
  return number(best);
}

Value ValueStore::equality(Value a, Value b) {
  if (op(a) == Valuations && op(b) == Bus) std::swap(a, b);
  if (op(a) != Bus || op(b) != Valuations) {
    const auto is_constant = [&](Value v) { return op(v) == Number || op(v) == Set || op(v) == Valuations; };
    if (op(a) != op(b) || !is_constant(a)) {
      throw ValueError("only numbers, sets, or a bus and a member of an enumeration can be compared");
    }
    return truth(a == b);
  }
  const ValueList signals = operands(a);
  ValueList cases = operands(b);
  for (Value& row : cases) {
    const ValueList letters = operands(row);
    if (letters.size() != signals.size()) throw ValueError("the bus and the enumeration differ in width");
    ValueList literals;
    for (size_t i = 0; i < signals.size(); ++i) {
      if (op(letters[i]) != Wildcard)
        literals.push_back(op(letters[i]) == True ? signals[i] : apply(Not, {signals[i]}));
    }
    row = apply(And, literals);
  }
  return apply(Or, cases);
}

Formula ValueStore::within(Operator op, int64_t first, int64_t last, Formula body) {
  if (first < 0 || last > static_cast<int64_t>(kDeepestNesting)) {
    throw ValueError("a number of steps must be from 0 to 1,000,000");
  }
  const bool flip = op == EventuallyWithin;
  if (last < first) return synth::kTruth ^ flip;
  Formula result = body ^ flip;
  for (int64_t i = first; i < last; ++i) {
    budget_.charge(30);
    result = formulas_.all({body ^ flip, formulas_.next(result)});
  }
  budget_.charge(15 * first);
  return formulas_.next(result, first) ^ flip;
}

Formula ValueStore::formula(Operator op, const ValueList& operands) {
  if (op >= NextBy && op <= EventuallyWithin) {
    return within(op, as_number(operands[0]), as_number(operands[op == NextBy ? 0 : 1]), as_formula(operands.back()));
  }
  std::vector<Formula> parts;
  parts.reserve(operands.size());
  for (const Value operand : operands) parts.push_back(as_formula(operand));
  switch (op) {
    case True:
    case And: return formulas_.all(parts);
    case False:
    case Or: return formulas_.any(parts);
    case Not: return ~parts[0];
    case Next: return formulas_.next(parts[0]);
    case Always: return formulas_.always(parts[0]);
    case Eventually: return formulas_.eventually(parts[0]);
    case Implies: return formulas_.implies(parts[0], parts[1]);
    case Iff: return formulas_.iff(parts[0], parts[1]);
    case WeakUntil: return formulas_.weak_until(parts[0], parts[1]);
    case Until: return formulas_.until(parts[0], parts[1]);
    case Release: return formulas_.release(parts[0], parts[1]);
    default: throw ValueError("a pattern can only be the guard of a case");
  }
}

Value ValueStore::apply(Operator op, const ValueList& operands, int64_t ends) {
  const auto at = [&](size_t i) { return as_number(operands[i]); };
  switch (op) {
    case Index:
      if (at(1) < 0 || at(1) >= std::ssize(as_bus(operands[0]))) {
        throw ValueError("the bus has no signal " + std::to_string(at(1)));
      }
      return as_bus(operands[0])[at(1)];
    case Set: return set(operands);
    case Range: return range(at(0), calculate(Subtract, at(1), at(0)), at(2));
    case Interval:
      return range(calculate(Add, at(0), ends & kOpenBelow), 1, calculate(Subtract, at(1), ends / kOpenAbove));
    case SizeOf: return number(std::ssize(as_bus(operands[0])));
    case Size: return number(std::ssize(as_set(operands[0])));
    case Min:
    case Max: return extreme(op, operands[0]);
    case Multiply:
    case Divide:
    case Remainder:
    case Add:
    case Subtract: return arithmetic(op, operands);
    case Difference:
    case Intersection:
    case Union: return combine_sets(op, operands);
    case Equal: return equality(operands[0], operands[1]);
    case Unequal: return apply(Not, {equality(operands[0], operands[1])});
    case Less: return truth(at(0) < at(1));
    case AtMost: return truth(at(0) <= at(1));
    case Greater: return truth(at(0) > at(1));
    case AtLeast: return truth(at(0) >= at(1));
    case Member: return truth(std::ranges::binary_search(as_set(operands[1]), operands[0]));
    default: {
      const Formula made = formula(op, operands);
      budget_.charge(20 + 2 * formulas_.operands(made).size());
      return intern(op, operands, 0, made);
    }
  }
}

}  // namespace herbrand::tlsf
