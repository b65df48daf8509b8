// Model-based instantiation (Ge and de Moura): completes the branch to a model, and adds instances that are false in
// it.
//
// Each quantifier is first swept by evaluation over its instantiation sets. That settles it if the body cannot tell a
// value from its projection; else a sub-search looks among all values. If none has a counterexample, the candidate is
// a model. Instances come from the sets whenever they can, so where those are finite the search ends.
//
//   f(a) = 0 and forall x. f(x) > 0:   the candidate has f = 0 everywhere, and the sweep finds x = a
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "quant/mbqi/table_search.hpp"
#include "quant/model/sub_search.hpp"

namespace herbrand::quant {

class MbqiStrategy : public Strategy {
 public:
  explicit MbqiStrategy(const Context& context);

  void run_round(Turn turn) override;
  [[nodiscard]] bool has_model() const override;
  bool write_model(Model& model) override;

 protected:
  // Adds the instances that evaluation finds. Returns whether the quantifier is known to hold.
  virtual bool sweep(Quantifier& quantifier);
  // The body is false, or may be, at the values of the members. Returns whether an instance was added.
  virtual bool instantiate(Quantifier& quantifier, std::span<const Member> counterexample);

  bool sweep_ranges(Quantifier& quantifier, std::span<const Range> ranges);
  bool insist(Quantifier& quantifier, std::span<const Member> members);

  const Context context_;
  Shapes shapes_;
  std::unique_ptr<Candidate> candidate_;
  TableSearch table_search_;
  SubSearch sub_search_;

 private:
  [[nodiscard]] bool is_current() const;
  [[nodiscard]] bool must_pause() const { return context_.ground.in_conflict() || context_.budget.slice_over(); }
  [[nodiscard]] bool has_added() const { return context_.gate.admitted() > admitted_at_start_; }
  void start_candidate();
  Range range_of(const Quantifier& quantifier, uint32_t variable);
  void add_functions(Sort sort, std::vector<Member>& members);
  bool widen_ranges(const Quantifier& quantifier);
  void run_sub_searches(Turn turn);
  bool use_values(Quantifier& quantifier, std::vector<Term>& values);

  uint64_t candidates_ = 0;
  uint64_t admitted_at_start_ = 0;
  size_t assignments_at_start_ = 0;
  // Where the quantifiers stand with the current candidate. One that is in no list holds, or has had its instance.
  std::deque<Quantifier*> unswept_;
  std::deque<Quantifier*> unsearched_;
  std::deque<Quantifier*> postponed_;  // until the effort grows
  bool is_stuck_ = false;

  std::vector<uint64_t> last_swept_;  // by quantifier: the number of the candidate
  std::vector<uint64_t> last_searched_;
  uint64_t effort_;
  uint64_t sweep_work_ = 0;
  uint64_t search_work_ = 0;
  std::vector<Range> ranges_;
  std::deque<std::vector<Member>> own_members_;  // of the ranges that are not just a set
};

std::unique_ptr<Strategy> make_mbqi_strategy(const Context& context);

}  // namespace herbrand::quant
