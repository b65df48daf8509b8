// Looks for values that make formulas true, by filling just the holes that evaluation needs.
//
// One false result discards every value with the part that has been filled so far. The smallest values come first, or
// else random ones of random size, with restarts.
//
//   rev(l) != l:   l = ?  ->  cons(?, ?)  ->  cons(?, cons(?, nil))  ->  cons(0, cons(1, nil))
#pragma once

#include <vector>

#include "engine/recfun/machine.hpp"
#include "util/random.hpp"

namespace herbrand::recfun {

class Narrowing {
 public:
  enum class Order : uint8_t { Smallest, Random };
  enum class Outcome : uint8_t { Found, Exhausted, Paused };

  Narrowing(Environment environment, const Program& program, uint64_t seed);

  // Integers to try early, beside the small ones.
  void suggest(std::vector<int64_t> numbers) { suggested_ = std::move(numbers); }
  void start(Terms formulas, Order order);
  Outcome run(uint64_t work);

  // After Found.
  [[nodiscard]] std::vector<Term> open_operators() const { return machine_.open_operators(); }
  void build_model(Model& model);

 private:
  struct Choice {
    Machine::Ref hole;
    Machine::Mark mark;
    uint32_t size;      // of what was filled before
    uint32_t elements;  // of uninterpreted sorts, in use before
    uint32_t count;     // of its alternatives
    uint32_t first;
    uint32_t tried = 0;
  };

  void restart();
  void open_choice();
  bool advance();
  bool try_alternative(const Choice& choice, uint32_t index);

  TermStore& terms_;
  Budget& budget_;
  Machine machine_;
  Random random_;
  std::vector<int64_t> suggested_;
  Order order_ = Order::Smallest;
  Machine::Mark root_;
  std::vector<Choice> choices_;
  uint32_t size_ = 0;
  uint32_t elements_ = 0;
  uint32_t size_limit_ = 0;
  uint32_t largest_number_ = 0;
  bool was_cut_ = false;
  bool is_long_descent_ = false;
  uint64_t descent_work_ = 0;
  uint64_t short_work_ = 0;
  uint64_t long_work_ = 0;
};

}  // namespace herbrand::recfun
