#include "engine/recfun/narrowing.hpp"

#include <algorithm>

namespace herbrand::recfun {
namespace {

// They bound the depth of a value too.
constexpr uint32_t kLargestSize = 400;
constexpr size_t kMostChoices = 2000;
constexpr uint64_t kShortDescent = 1500;

}  // namespace

Narrowing::Narrowing(Environment environment, const Program& program, uint64_t seed)
    : terms_(environment.terms), budget_(environment.budget), machine_(environment, program), random_(seed) {}

void Narrowing::start(Terms formulas, Order order) {
  order_ = order;
  machine_.load(formulas);
  machine_.run();
  root_ = machine_.mark();
  size_limit_ = 0;
  descent_work_ = short_work_ = long_work_ = 0;
  restart();
}

// Half of the random search goes to short descents, which sample, and half to ever longer ones, which backtrack.
void Narrowing::restart() {
  machine_.undo(root_);
  choices_.clear();
  size_ = elements_ = 0;
  was_cut_ = false;
  if (order_ == Order::Smallest) {
    largest_number_ = ++size_limit_;
    return;
  }
  (is_long_descent_ ? long_work_ : short_work_) += descent_work_;
  descent_work_ = 0;
  is_long_descent_ = long_work_ < short_work_;
  const bool is_late = short_work_ > 50 * kShortDescent;
  size_limit_ = (4 + random_.below(4)) << random_.below(is_late ? 4 : 2);
  largest_number_ = (2 + random_.below(2)) << random_.below(is_late ? 4 : 1);
}

Narrowing::Outcome Narrowing::run(uint64_t work) {
  for (const uint64_t start = budget_.work(); budget_.work() - start < work;) {
    const uint64_t before = budget_.work();
    const Machine::Result result = machine_.run();
    budget_.charge(6);
    descent_work_ += budget_.work() - before;
    if (result == Machine::Result::True) return Outcome::Found;
    if (result == Machine::Result::Blocked && choices_.size() < kMostChoices) open_choice();
    if (order_ == Order::Random) {
      const uint64_t patience = is_long_descent_ ? kShortDescent + short_work_ / 8 : kShortDescent + short_work_ / 512;
      if (descent_work_ > patience || !advance()) restart();
    } else if (!advance()) {
      if (!was_cut_ || size_limit_ == kLargestSize) return Outcome::Exhausted;
      restart();
    }
  }
  return Outcome::Paused;
}

void Narrowing::open_choice() {
  const Machine::Ref hole = machine_.blocker();
  const Sort sort = machine_.hole_sort(hole);
  uint32_t count = 0;
  switch (terms_.kind(sort)) {
    case SortKind::Bool: count = 2; break;
    case SortKind::Int:
    case SortKind::Real:
      count = suggested_.size() + 2 * largest_number_ + 1;
      was_cut_ = true;
      break;
    case SortKind::Uninterpreted: count = elements_ + 1; break;
    case SortKind::Datatype: count = terms_.info(sort).constructors.size(); break;
    default: return;
  }
  const uint32_t first = order_ == Order::Random ? random_.below(count) : 0;
  choices_.push_back({hole, machine_.mark(), size_, elements_, count, first});
}

// Goes to the next alternative of the latest choice that has one.
bool Narrowing::advance() {
  for (; !choices_.empty(); choices_.pop_back()) {
    Choice& choice = choices_.back();
    machine_.undo(choice.mark);
    while (choice.tried < choice.count) {
      if (try_alternative(choice, (choice.first + choice.tried++) % choice.count)) return true;
    }
  }
  return false;
}

bool Narrowing::try_alternative(const Choice& choice, uint32_t index) {
  budget_.charge(2);
  const Sort sort = machine_.hole_sort(choice.hole);
  const std::vector<Symbol>& constructors = terms_.info(sort).constructors;
  int64_t number = index;
  uint32_t cost = 0;
  elements_ = choice.elements;
  if (constructors.size() > 1) {
    cost = std::ranges::any_of(terms_.info(constructors[index]).domain,
                               [&](Sort field) { return terms_.kind(field) == SortKind::Datatype; });
  } else if (is_numeric(sort)) {
    const uint32_t small_count = choice.count - suggested_.size();
    cost = index < small_count ? (index + 1) / 2 : 2;
    number = index >= small_count ? suggested_[index - small_count] : index % 2 == 1 ? cost : -int64_t{cost};
  } else if (terms_.kind(sort) == SortKind::Uninterpreted) {
    cost = index > 0;
    elements_ = std::max(elements_, index + 1);
  }
  size_ = choice.size + (order_ == Order::Random && constructors.empty() ? 0 : cost);
  if (size_ > size_limit_) {
    was_cut_ = true;
    return false;
  }
  if (constructors.empty()) {
    machine_.fill(choice.hole, number);
  } else {
    machine_.fill(choice.hole, constructors[index]);
  }
  return true;
}

void Narrowing::build_model(Model& model) {
  for (size_t id = 0; id < terms_.sort_count() && elements_ > 1; ++id) {
    if (terms_.kind(Sort(id)) == SortKind::Uninterpreted) model.values().set_universe_size(Sort(id), elements_);
  }
  machine_.write_points(model);
}

}  // namespace herbrand::recfun
