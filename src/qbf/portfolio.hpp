// The engines of one thread, which take turns with each other and with the preprocessor.
//
// The next turn goes to whoever has had the least work for its share, and turns grow longer. Preprocessing helps on
// most formulas and hides the structure of some, so engines start on the given formula and others join on the
// simplified one. An answer that lacks its certificate is kept, and the other engines go on.
//
//   shares 3 and 1:  after 4 million units of work, the first has had about 3 million
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "qbf/engine.hpp"
#include "qbf/preprocess/preprocessor.hpp"
#include "qbf/solver.hpp"

namespace herbrand::qbf {

class Portfolio {
 public:
  // The engines are dealt out to `count` portfolios in turn. Where they are too few, they repeat with other seeds.
  struct Seat {
    uint32_t index;
    uint32_t count;
  };

  // The formula is normal, with its gates. All that is referred to outlives this.
  Portfolio(const Formula& formula, const Options& options, Budget& budget, Certify certify, Seat seat);

  Outcome run();

  [[nodiscard]] Truth truth() const { return truth_; }
  // Whether it has the answer, and a certificate if that needs one.
  [[nodiscard]] bool is_done() const { return is_done_; }
  std::optional<Certificate>& certificate() { return certificate_; }
  void report(Statistics& statistics) const;

 private:
  struct Entrant {
    // Null for the preprocessor.
    const EngineRow* row;
    bool is_simplified;
    uint64_t share;
    uint64_t seed = 0;
    uint64_t work = 0;
    bool has_ended = false;
    std::unique_ptr<Engine> engine{};
  };

  [[nodiscard]] std::vector<Entrant> candidates(const Formula& formula, bool is_simplified) const;
  void admit(std::vector<Entrant> candidates, bool is_last);
  void start_preprocessor(simplify::Carry carry);
  Entrant* next_entrant();
  void take_turn(Entrant& entrant);
  void finish_preprocessing();
  void run_engine(Entrant& entrant);
  // Sets the truth, and returns whether a certificate is needed for it.
  bool conclude(bool truth);
  void accept(std::optional<Certificate> certificate, bool is_simplified);
  void retire(Entrant& entrant);

  const Formula& formula_;
  const Options& options_;
  Budget& budget_;
  Certify certify_;
  Seat seat_;
  std::optional<simplify::Preprocessor> preprocessor_;
  bool has_preprocessed_ = false;
  std::vector<Entrant> entrants_;
  // The candidates so far, of all seats.
  uint32_t dealt_ = 0;
  Statistics retired_;

  Truth truth_ = Truth::Unknown;
  std::optional<Certificate> certificate_;
  bool is_done_ = false;
};

}  // namespace herbrand::qbf
