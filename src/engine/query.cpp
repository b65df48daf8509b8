#include "engine/query.hpp"

#include <algorithm>

#include "preprocess/canonical_order.hpp"
#include "preprocess/premises.hpp"
#include "util/race.hpp"

namespace herbrand {

Answer Query::run(std::vector<Assertion> assertions) {
  TermStore& terms = environment_.terms;
  Budget& budget = environment_.budget;
  guess_goals(terms, assertions);
  sort_canonically(terms, budget, assertions);

  const bool is_threaded = options_.threads > 1;
  const auto add_lane = [&]() -> Lane& {
    return lanes_.emplace_back(terms, is_threaded ? forks_.emplace_back(budget.fork()) : budget, assertions,
                               options_.wants_proof());
  };
  Lane& first = add_lane();
  Schedule schedule = choose_schedule(first.terms(), options_, first.input());
  while (lanes_.size() < std::min<size_t>(options_.threads, schedule.size())) add_lane();
  for (size_t i = 0; i < schedule.size(); ++i) lanes_[i % lanes_.size()].add_search(std::move(schedule[i]));
  if (is_threaded) return race_lanes();

  const Answer answer = first.run();
  if (answer != Answer::Unknown) winner_ = &first;
  return answer;
}

Answer Query::race_lanes() {
  std::vector<Budget*> budgets;
  budgets.reserve(forks_.size());
  for (Budget& fork : forks_) budgets.push_back(&fork);
  units_seen_.resize(lanes_.size());
  snapshots_.resize(lanes_.size());
  std::vector<Answer> answers(lanes_.size());
  const auto end_race = [&] {
    is_racing_ = false;
    for (Budget& fork : forks_) fork.lift_limits();
  };
  std::optional<size_t> winner;
  is_racing_ = true;
  try {
    winner = race(environment_.budget, budgets, [&](size_t index, Budget&) {
      answers[index] = lanes_[index].run([&] { exchange(index); });
      return answers[index] != Answer::Unknown;
    });
  } catch (...) {
    end_race();
    throw;
  }
  end_race();
  if (!winner) return Answer::Unknown;
  winner_ = &lanes_[*winner];
  return answers[*winner];
}

void Query::exchange(size_t index) {
  Lane& lane = lanes_[index];
  Statistics snapshot{{"work", forks_[index].work()}};
  lane.report(snapshot);
  const std::lock_guard lock(mutex_);
  snapshots_[index] = std::move(snapshot);
  lane.take_units(Terms(units_).subspan(units_seen_[index]));
  lane.give_units(units_);
  units_seen_[index] = units_.size();
}

proof::Certificate Query::prove(const proof::Sources& sources) {
  for (Budget& fork : forks_) fork = environment_.budget.fork();
  return winner_->prove(options_, sources);
}

Model* Query::model() {
  if (model_) return model_.get();
  const auto candidate = std::ranges::find_if(lanes_, &Lane::has_model);
  Lane* lane = winner_ != nullptr || candidate == lanes_.end() ? winner_ : &*candidate;
  if (lane == nullptr || !lane->has_model()) return nullptr;
  auto model = std::make_unique<Model>(environment_.rewriter, environment_.budget);
  lane->copy_model(*model, environment_.budget);
  model_ = std::move(model);
  return model_.get();
}

void Query::add_profiles(std::vector<quant::Profile>& profiles) {
  for (Lane& lane : lanes_) {
    if (winner_ == nullptr || winner_ == &lane) lane.add_profiles(profiles);
  }
}

void Query::report(Statistics& statistics) const {
  const std::lock_guard lock(mutex_);
  if (!units_.empty()) statistics["threads.units_shared"] += units_.size();
  if (is_racing_) {
    for (const Statistics& snapshot : snapshots_) accumulate(statistics, snapshot);
  } else {
    for (const Lane& lane : lanes_) lane.report(statistics);
  }
}

}  // namespace herbrand
