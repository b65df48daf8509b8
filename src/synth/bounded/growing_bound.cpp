// Asks an encoding for a machine of 1, 2, 3, 4, 6, 9 and more states.
#include "synth/bounded/encoding.hpp"
#include "synth/method.hpp"

namespace herbrand::synth {
namespace {

constexpr uint32_t kMostMachineStates = 4096;
constexpr uint64_t kMostConstraints = 10'000'000;
constexpr uint64_t kWorkPerConstraint = 20;

class GrowingBound : public Method {
 public:
  GrowingBound(std::string_view name, Goal& goal, const Options& options, Budget& budget)
      : name_(name), goal_(goal), budget_(budget) {
    options_.seed = options.seed;
    options_.engine = options.engine;
  }

  bool decide() override {
    for (; states_ <= kMostMachineStates; states_ += name_ == "dqbf" ? states_ : std::max(states_ / 2, 1U)) {
      if (!encoding_) encoding_ = write({goal_.specification(), goal_.automaton(budget_), states_, options_, budget_});
      const Truth truth = encoding_->solve();
      if (truth == Truth::True) return true;
      if (truth == Truth::Unknown) throw Paused();
      encoding_.reset();
    }
    throw TooLarge();
  }

  sat::Circuit circuit() override { return to_circuit(encoding_->machine(), goal_.specification(), budget_); }

 private:
  [[nodiscard]] std::unique_ptr<Encoding> make(const BoundedProblem& problem) const {
    if (name_ == "sat") return sat_encoding(problem);
    if (name_ == "qbf") return qbf_encoding(problem);
    if (name_ == "dqbf") return dqbf_encoding(problem);
    return smt_encoding(problem, name_ == "uf" ? Ranks::Binary : Ranks::Integer,
                        name_ == "smt-unrolled" ? Inputs::Unrolled : Inputs::Quantified);
  }

  // Writing does not pause, so it waits for a slice that is long enough.
  std::unique_ptr<Encoding> write(const BoundedProblem& problem) {
    charge_or_pause(budget_, 2000);
    std::unique_ptr<Encoding> encoding = make(problem);
    if (encoding->size() > kMostConstraints) throw TooLarge();
    if (encoding->size() * kWorkPerConstraint > work_left(budget_)) throw Paused();
    encoding->write_constraints();
    return encoding;
  }

  std::string name_;
  Goal& goal_;
  Budget& budget_;
  Options options_;
  uint32_t states_ = 1;
  std::unique_ptr<Encoding> encoding_;
};

}  // namespace

std::unique_ptr<Method> bounded_synthesis(std::string_view encoding, Goal& goal, const Options& options,
                                          Budget& budget) {
  return std::make_unique<GrowingBound>(encoding, goal, options, budget);
}

}  // namespace herbrand::synth
