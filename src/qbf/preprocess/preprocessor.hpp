// Simplifies a QBF or DQBF by the passes of `passes.hpp`, in rounds, and can pause between them.
//
// When the rounds have settled it tries expansion: a universal is expanded and the result simplified, again and again
// while that stays small. The attempt is kept as far as it made the formula smaller, or removed a block.
#pragma once

#include <optional>

#include "qbf/certificate.hpp"
#include "qbf/preprocess/history.hpp"
#include "qbf/preprocess/matrix.hpp"
#include "util/statistics.hpp"

namespace herbrand::qbf::simplify {

// The certificates that must be carried back.
enum class Carry : uint8_t {
  Nothing,
  Skolem,
  // Herbrand functions too, unless expansion or the dependency scheme has something to do.
  BothIfFree,
  Both,
};

class Preprocessor {
 public:
  // The formula is normal, and outlives this.
  Preprocessor(const Formula& original, Carry carry, Budget& budget);

  // Returns whether it has finished; otherwise the slice is over.
  bool run();
  // Once it has finished: normal, with its gates.
  [[nodiscard]] const Formula& result() const { return formula_; }
  // Whether Herbrand functions can be carried over the steps so far, if they were asked for.
  [[nodiscard]] bool keeps_herbrand() const { return history_.keeps_herbrand(); }
  // Turns a certificate of the result into a closed one of the original. Returns false if it cannot.
  bool carry_back(Certificate& certificate, Budget& budget) const;
  void report(Statistics& statistics) const;

 private:
  enum class Stage : uint8_t { Rounds, Expansion, Finished };

  void run_pass();
  void end_round();
  void begin_expansion();
  void expand();
  void finish();
  [[nodiscard]] bool is_propositional() const;
  [[nodiscard]] uint64_t work_per_pass() const;

  const Formula& original_;
  Carry carry_;
  Budget& budget_;
  History history_;
  Stage stage_ = Stage::Rounds;
  Formula formula_;
  // Within a round.
  std::optional<Matrix> matrix_;
  size_t next_pass_ = 0;
  uint32_t rounds_ = 0;
  uint64_t work_ = 0;

  // The best formula so far, with the size of its history, while expansion is tried.
  std::optional<Formula> best_;
  size_t best_history_ = 0;
  size_t size_before_expansion_ = 0;
};

}  // namespace herbrand::qbf::simplify
