// Lazy evaluation of compiled definitions on values with holes.
//
// Evaluation stops at the first hole that it needs. When that is filled it goes on where it was, and `undo` takes it
// back. A result holds for every way of filling the holes that are left. Each point of an uninterpreted function is a
// hole too. Numbers are machine words: overflow, like arrays and quantifiers, makes evaluation stuck.
//
//   sorted(cons(1, cons(0, ?)))  is  false          sorted(cons(0, ?))  is  blocked on ?
#pragma once

#include <functional>
#include <vector>

#include "engine/recfun/program.hpp"

namespace herbrand::recfun {

class Machine {
 public:
  using Ref = uint32_t;
  enum class Result : uint8_t { False, True, Blocked, Stuck };
  struct Mark {
    uint32_t cells = 0;
    uint32_t words = 0;
    uint32_t points = 0;
    uint32_t old_cells = 0;
    uint32_t set_words = 0;
  };
  // Gives the value of an uninterpreted function on values.
  using Oracle = std::function<Term(Term application)>;

  Machine(Environment environment, const Program& program);

  // Forgets all holes, and turns to the conjunction of these closed formulas.
  void load(Terms formulas);
  Result run();

  // After Blocked.
  [[nodiscard]] Ref blocker() const { return blocker_; }
  [[nodiscard]] Sort hole_sort(Ref hole) const { return Sort(cells_[hole].head); }
  // A truth value, a number, or the index of an element.
  void fill(Ref hole, int64_t number) { update(hole, {Tag::Number, 0, number}); }
  // Its fields are new holes.
  void fill(Ref hole, Symbol constructor);
  Mark mark();
  void undo(const Mark& mark);

  // The uninterpreted operators that evaluation has met, each as one of its applications.
  [[nodiscard]] std::vector<Term> open_operators() const;
  // Sets their points, with a default value in each hole.
  void write_points(Model& model);

  // Forgets what was loaded. The value of a call on values, or none if it is stuck or large.
  Term call(const Function& function, Terms values, const Oracle& oracle);

 private:
  static constexpr Ref kNoRef = UINT32_MAX;
  static constexpr Ref kBlocked = kNoRef - 1;
  static constexpr Ref kStuck = kNoRef - 2;
  static constexpr uint32_t kNoSlot = UINT32_MAX;

  enum class Tag : uint8_t { Number, Data, Hole, Thunk, Link };
  // head: the constructor of Data, the sort of a Hole, the code of a Thunk, or the target of a Link.
  // rest: a Number, or where the fields of Data or the frame of a Thunk start among the words.
  struct Cell {
    Tag tag;
    uint32_t head;
    int64_t rest;
  };
  struct Code {
    Term term;
    Kind kind;
    uint32_t first;  // of its operands
    uint32_t arity;
    uint32_t slot = kNoSlot;  // in the frame, for a term that is delayed or shared
    int64_t detail = 0;       // a number, a constructor, or the position of a function plus one
    uint32_t field = 0;
  };
  struct Routine {
    uint32_t root = 0;
    uint32_t frame_size = 0;
  };
  struct Point {
    Term like;
    uint32_t args;
    Ref value;
  };

  static bool is_value(Ref ref) { return ref < kStuck; }
  Routine compile(Term body, uint32_t parameters);
  Code translate(Term term);
  void reset();
  void refuel(int64_t fuel);
  void charge();

  Ref add(Cell cell);
  Ref number(int64_t value) { return value == 0 || value == 1 ? value : add({Tag::Number, 0, value}); }
  uint32_t allocate(uint32_t words);
  void update(Ref ref, Cell cell);
  [[nodiscard]] Ref follow(Ref ref) const;
  [[nodiscard]] uint32_t field_count(Ref data) const;
  [[nodiscard]] uint32_t operand(const Code& code, uint32_t index) const { return operands_[code.first + index]; }

  Ref delay(uint32_t at, uint32_t frame);
  uint32_t delay_operands(const Code& code, uint32_t frame, uint32_t size);
  Ref evaluate(uint32_t at, uint32_t frame);
  Ref force(Ref ref);
  Ref force_deeply(Ref ref);
  Ref compute(const Code& code, uint32_t frame);
  Ref apply_operator(const Code& code, uint32_t frame);
  template <class Operand>
  Ref junction(uint32_t count, Ref absorbing, Operand&& operand_value);
  Ref equal(Ref a, Ref b);
  Ref arithmetic(const Code& code, uint32_t frame);
  Ref open_point(const Code& code, uint32_t frame);

  Ref from_term(Term value);
  Term to_term(Ref ref, Sort sort, Values* defaults);
  Term to_application(const Point& point, Values* defaults);

  TermStore& terms_;
  Budget& budget_;
  const Program& program_;
  std::vector<Code> code_;
  std::vector<uint32_t> operands_;
  std::vector<Routine> routines_;
  size_t program_code_ = 0;
  size_t program_operands_ = 0;

  std::vector<Cell> cells_;  // the first two are the numbers 0 and 1, and so false and true
  std::vector<Ref> words_;
  std::vector<Point> points_;
  std::vector<std::pair<Ref, Cell>> old_cells_;
  std::vector<uint32_t> set_words_;
  Mark last_mark_;
  Ref root_ = 0;
  Ref blocker_ = 0;
  const Oracle* oracle_ = nullptr;
  int64_t fuel_ = 0;
  int64_t full_tank_ = 0;
  uint32_t depth_ = 0;
  uint32_t guesses_ = 0;  // how many blocked operands evaluation has gone past to get here
};

}  // namespace herbrand::recfun
