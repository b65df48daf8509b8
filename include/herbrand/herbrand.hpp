// The C++ interface of Herbrand. See docs/library.md.
//
//   herbrand::Context context;
//   const auto x = context.constant("x", context.sort("Int"));
//   herbrand::Solver solver(context);
//   solver.add(context.apply(">", {x, context.value("3", x.sort())}));
//   if (solver.check() == herbrand::Answer::Sat) std::cout << solver.value(x).to_string();
//
// Sorts, terms and functions are cheap to copy, and keep their context alive. A context and its solvers may be used
// from several threads, but each solver by one at a time, except for `interrupt`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)
namespace herbrand_v1 {

// A call was wrong: the message says how. Nothing has changed.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

namespace detail {
struct Store;
struct Access;

class Handle {
 public:
  [[nodiscard]] std::size_t hash() const { return id_; }
  // Whether they are one and the same, as opposed to equal in a model.
  bool operator==(const Handle&) const = default;

 private:
  friend struct Access;
  std::shared_ptr<Store> store_;
  std::uint32_t id_ = 0;
};
}  // namespace detail

class Sort : public detail::Handle {
 public:
  [[nodiscard]] std::string to_string() const;
};

class Term : public detail::Handle {
 public:
  [[nodiscard]] Sort sort() const;
  // In SMT-LIB.
  [[nodiscard]] std::string to_string() const;
};

class Function : public detail::Handle {
 public:
  Term operator()(const std::vector<Term>& args) const;
};

class Context {
 public:
  Context();

  // Bool, Int, Real, RoundingMode, BitVec with a width, or FloatingPoint with two.
  Sort sort(const std::string& name, const std::vector<std::uint32_t>& indices = {});
  Sort array_sort(const Sort& index, const Sort& element);
  // Each of these three makes a new one, whatever its name.
  Sort declare_sort(const std::string& name);
  Function declare_function(const std::string& name, const std::vector<Sort>& domain, const Sort& range);
  Term constant(const std::string& name, const Sort& sort);

  // A number such as -7, 2.5 or 1/3, as an Int, a Real or a bit-vector.
  Term value(const std::string& number, const Sort& sort);
  Term constant_array(const Sort& index, const Term& element);
  // Any operator of SMT-LIB, such as "true", "+", "select", or "extract" with its indices.
  Term apply(const std::string& name, const std::vector<Term>& args, const std::vector<std::uint32_t>& indices = {});
  // These bind constants. A pattern is a list of terms.
  Term forall(const std::vector<Term>& constants, const Term& body,
              const std::vector<std::vector<Term>>& patterns = {});
  Term exists(const std::vector<Term>& constants, const Term& body,
              const std::vector<std::vector<Term>>& patterns = {});

 private:
  friend struct detail::Access;
  std::shared_ptr<detail::Store> store_;
};

enum class Answer : std::uint8_t { Sat, Unsat, Unknown };

class Solver {
 public:
  explicit Solver(const Context& context);
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  // Any option of the command line, such as "time-limit", "work-limit", "memory-limit" or "threads".
  void set_option(const std::string& name, const std::string& value);

  void add(const Term& formula);
  void push();
  void pop();
  Answer check(const std::vector<Term>& assumptions = {});
  // From any thread: a `check` that is running soon answers Unknown. A later one is not affected.
  void interrupt();

  // These describe the last check, until the assertions change.
  // In the model, or after Unknown in the candidate, if there is one.
  Term value(const Term& term);
  // After Unsat: assumptions that contradict the assertions. The option "minimal-unsat-cores" makes them fewer.
  [[nodiscard]] std::vector<Term> unsat_core() const;
  // After Unsat, if the option "produce-proofs" was set before the first check: an Alethe proof.
  std::string proof();
  [[nodiscard]] std::string reason_unknown() const;
  [[nodiscard]] std::map<std::string, std::uint64_t> statistics() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

std::string version();

}  // namespace herbrand_v1
#pragma GCC visibility pop

namespace herbrand {
using namespace herbrand_v1;
}
