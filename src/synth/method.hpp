// The ways to decide a specification. Methods take turns, each for a slice of work.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "synth/automaton/automaton.hpp"
#include "synth/pausing.hpp"
#include "synth/specification.hpp"
#include "util/options.hpp"

namespace herbrand::synth {

class Method {
 public:
  virtual ~Method() = default;
  // Whether the method's specification is realizable. Throws Paused, after which it may be called again, or TooLarge.
  virtual bool decide() = 0;
  // Once, after that: a circuit for the specification, or else for its dual. It is not yet checked. Throws TooLarge.
  virtual sat::Circuit circuit() = 0;
};

// A specification with its universal co-Büchi automaton, which its methods share.
class Goal {
 public:
  explicit Goal(Specification specification) : specification_(std::move(specification)) {}

  [[nodiscard]] const Specification& specification() const { return specification_; }
  // Throws Paused and TooLarge.
  const Automaton& automaton(Budget& budget);

 private:
  Specification specification_;
  std::optional<Automaton> automaton_;
  bool is_too_large_ = false;
  uint64_t work_lost_ = 0;  // by the last try
};

// The arguments must outlive the method.
std::unique_ptr<Method> symbolic_game(const Specification& specification, Budget& budget);
// These two raise a bound for ever if there is no circuit, so the dual needs a method of its own.
std::unique_ptr<Method> antichain_game(Goal& goal, Budget& budget);
std::unique_ptr<Method> bounded_synthesis(std::string_view encoding, Goal& goal, const Options& options,
                                          Budget& budget);

}  // namespace herbrand::synth
