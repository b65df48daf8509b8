// Conjectures equations: it lists terms by size, and pairs those that agree on a fixed set of random values.
//
// Larger terms are built only from the first term of each such class, so a law is not met again in every context.
//
//   size 3: append(x, nil) agrees with x      size 5: append(append(x, y), z) agrees with append(x, append(y, z))
#pragma once

#include <array>
#include <map>
#include <vector>

#include "engine/recfun/machine.hpp"
#include "engine/recfun/vocabulary.hpp"
#include "util/random.hpp"

namespace herbrand::recfun {

class Explorer {
 public:
  // It uses the functions that the goal depends on.
  Explorer(Vocabulary& vocabulary, const Facts& goal, uint64_t seed);

  // Looks at one more term. Returns the negation of a conjecture, or none.
  Term step();
  [[nodiscard]] bool is_finished() const { return size_ > kLargestTerm; }
  [[nodiscard]] uint32_t size() const { return size_; }

 private:
  static constexpr size_t kTests = 20;
  static constexpr uint32_t kLargestTerm = 9;
  static constexpr uint32_t kVariablesPerSort = 3;

  struct Class {
    Term term;
    std::array<Term, kTests> values;
  };
  // The terms of one operator with arguments of fixed sizes.
  struct Shape {
    Term like;
    std::vector<uint32_t> sizes;
  };

  void add_operator(Term like);
  void add_sort(Sort sort);
  void add_shapes(Shape& shape, uint32_t size_left);
  bool next_arguments();
  std::vector<uint32_t>& classes_of(Sort sort, uint32_t size) { return by_size_[{sort, size}]; }
  Term random_value(Sort sort, uint32_t size);
  Term value_of(Term like, Terms args);
  Term classify(const Class& candidate);
  bool has_variables_in_order(Term term);

  Vocabulary& vocabulary_;
  TermStore& terms_;
  Machine machine_;
  Random random_;
  Values defaults_;
  std::vector<Term> operators_;  // each as one of its applications
  std::vector<Sort> sorts_;
  std::vector<Class> classes_;
  IndexTable by_values_;
  std::map<std::pair<Sort, uint32_t>, std::vector<uint32_t>> by_size_;
  HashMap<Term, Term> results_;  // by application to values
  uint32_t size_ = 1;
  std::vector<Shape> shapes_;      // of this size, the current one last
  std::vector<uint32_t> choices_;  // for its arguments, as positions among the classes of their sort and size
};

}  // namespace herbrand::recfun
