#include "quant/mbqi/mbqi_strategy.hpp"

#include <algorithm>

namespace herbrand::quant {
namespace {

constexpr uint64_t kFirstSearchEffort = 50'000;
constexpr uint64_t kMostListedValues = 64;
constexpr size_t kMostReplacementsTried = 32;
// A quantifier may add one more instance in a round for each so many that it has.
constexpr uint32_t kInstancesPerExtra = 8;

}  // namespace

MbqiStrategy::MbqiStrategy(const Context& context)
    : context_(context),
      shapes_(context_),
      table_search_(context_),
      sub_search_(context.ground.environment(), context.options),
      effort_(kFirstSearchEffort) {}

bool MbqiStrategy::is_current() const {
  return candidate_ && !has_added() && context_.ground.sat().assignments().size() == assignments_at_start_;
}

bool MbqiStrategy::has_model() const {
  return is_current() && !is_stuck_ && unswept_.empty() && unsearched_.empty() && postponed_.empty();
}

bool MbqiStrategy::write_model(Model& model) {
  if (is_current()) candidate_->write(model);
  return is_current();
}

void MbqiStrategy::start_candidate() {
  candidate_ = std::make_unique<Candidate>(context_, shapes_, candidates_++);
  admitted_at_start_ = context_.gate.admitted();
  assignments_at_start_ = context_.ground.sat().assignments().size();
  is_stuck_ = false;
  unsearched_.clear();
  postponed_.clear();
  unswept_.assign(context_.asserted.begin(), context_.asserted.end());
  for (const Quantifier* quantifier : unswept_) {
    if (quantifier->id >= last_swept_.size()) last_swept_.resize(quantifier->id + 1);
  }
  last_searched_.resize(last_swept_.size());
  // A round may be cut short, so those that have waited longest go first.
  std::ranges::stable_sort(unswept_, {}, [&](const Quantifier* quantifier) { return last_swept_[quantifier->id]; });
}

void MbqiStrategy::run_round(Turn turn) {
  const Budget& budget = context_.budget;
  const uint64_t start = budget.work();
  // Theories have yet to see what another strategy has added in this round, but their model is still there.
  if (!is_current()) start_candidate();
  while (!unswept_.empty() && !context_.ground.in_conflict()) {
    Quantifier& quantifier = *unswept_.front();
    unswept_.pop_front();
    last_swept_[quantifier.id] = candidates_;
    const uint64_t admitted = context_.gate.admitted();
    table_search_.start(*candidate_, quantifier);
    if (!sweep(quantifier) && context_.gate.admitted() == admitted) unsearched_.push_back(&quantifier);
    if (budget.slice_over()) break;
  }
  sweep_work_ += budget.work() - start;
  if (unswept_.empty()) run_sub_searches(turn);
}

Range MbqiStrategy::range_of(const Quantifier& quantifier, uint32_t variable) {
  const Shape& shape = shapes_.of(quantifier);
  const Candidate::Set& set = candidate_->set(shape.sets[variable]);
  const auto is_own = [&](const Shape::Offset& offset) { return offset.variable == variable; };
  if (!set.members.empty() && std::ranges::none_of(shape.offsets, is_own)) return {set.members, &set};

  std::vector<Member>& members = own_members_.emplace_back(set.members);
  TermStore& terms = context_.terms;
  HashSet<Term> seen;
  for (const Member& member : members) seen.insert(member.value);
  for (const Shape::Offset& offset : shape.offsets) {
    if (!is_own(offset)) continue;
    const Rational& amount = terms.value(candidate_->value_of(offset.amount));
    for (const Member& member : candidate_->set(offset.set).members) {
      context_.budget.charge(8);
      const Term value = terms.numeral(terms.value(member.value) - amount, terms.sort(member.value));
      if (!seen.insert(value).second) continue;
      members.push_back({value, context_.rewriter.subtract(member.term, offset.amount), member.generation + 1});
    }
  }
  if (terms.is_function(quantifier.sorts[variable])) add_functions(quantifier.sorts[variable], members);
  std::ranges::stable_sort(members, {}, &Member::generation);
  if (members.empty()) members.push_back({candidate_->values().default_value(quantifier.sorts[variable]), Term()});
  return {members};
}

// A Lambda is its own value.
void MbqiStrategy::add_functions(Sort sort, std::vector<Member>& members) {
  const EGraph& egraph = context_.egraph;
  context_.budget.charge(egraph.matchable_nodes().size());
  for (const Node node : egraph.matchable_nodes()) {
    if (egraph.sort(node) != sort || egraph.root(node) != node) continue;
    members.push_back({egraph.term(node), egraph.term(node), egraph.generation(node)});
  }
}

// Extends the ranges that are not exact to their whole sorts. Returns false if one of those is too large.
bool MbqiStrategy::widen_ranges(const Quantifier& quantifier) {
  const Shape& shape = shapes_.of(quantifier);
  for (uint32_t i = 0; i < ranges_.size(); ++i) {
    if (shape.is_exact[i] && candidate_->set(shape.sets[i]).is_exact) continue;
    const Sort sort = quantifier.sorts[i];
    const uint64_t count = candidate_->values().cardinalities().count(sort);
    if (count == ranges_[i].members.size() && !context_.terms.is_function(sort)) continue;
    if (count > kMostListedValues && context_.terms.kind(sort) != SortKind::Uninterpreted) return false;
    std::vector<Member>& members = own_members_.emplace_back();
    context_.budget.charge(5 * count);
    for (const Term value : candidate_->values().all(sort)) members.push_back(candidate_->name_of(value));
    std::ranges::stable_sort(members, {}, &Member::generation);
    ranges_[i] = {members};
  }
  return true;
}

bool MbqiStrategy::sweep(Quantifier& quantifier) {
  context_.budget.charge(20 + 5 * quantifier.variable_count());
  own_members_.clear();
  ranges_.clear();
  for (uint32_t i = 0; i < quantifier.variable_count(); ++i) ranges_.push_back(range_of(quantifier, i));
  if (!sweep_ranges(quantifier, ranges_)) return false;
  const size_t narrow = own_members_.size();
  return widen_ranges(quantifier) && (own_members_.size() == narrow || sweep_ranges(quantifier, ranges_));
}

bool MbqiStrategy::sweep_ranges(Quantifier& quantifier, std::span<const Range> ranges) {
  const uint32_t wanted = 1 + quantifier.instances_on_branch / kInstancesPerExtra;
  return table_search_.sweep(ranges, wanted, effort_,
                             [&](std::span<const Member> tuple) { return instantiate(quantifier, tuple); });
}

bool MbqiStrategy::instantiate(Quantifier& quantifier, std::span<const Member> counterexample) {
  return insist(quantifier, counterexample);
}

bool MbqiStrategy::insist(Quantifier& quantifier, std::span<const Member> members) {
  std::vector<Term> terms;
  for (const Member& member : members) terms.push_back(member.term ? member.term : candidate_->term_for(member.value));
  return context_.gate.insist(quantifier, Terms(terms), context_.origin);
}

void MbqiStrategy::run_sub_searches(Turn turn) {
  const Budget& budget = context_.budget;
  // While sweeps find instances, sub-searches get a fraction of their work.
  const bool is_rationed = has_added() || turn == Turn::Fairness;
  std::ranges::stable_sort(unsearched_, {}, [&](const Quantifier* known) { return last_searched_[known->id]; });
  std::vector<Term> values;
  while (!must_pause() && !(is_rationed && 2 * search_work_ > sweep_work_)) {
    if (unsearched_.empty()) {
      if (postponed_.empty() || has_added() || turn != Turn::LastResort) return;
      effort_ *= 2;
      std::swap(unsearched_, postponed_);
    }
    Quantifier& quantifier = *unsearched_.front();
    const uint64_t start = budget.work();
    const uint64_t work = std::min(effort_, budget.slice_end() - start);
    const Finding finding = sub_search_.falsify(candidate_->specializer(), quantifier.sorts,
                                                context_.terms.body(quantifier.term), work, values);
    if (is_rationed) search_work_ += budget.work() - start;
    if (finding == Finding::OutOfWork && work < effort_) return;
    unsearched_.pop_front();
    last_searched_[quantifier.id] = candidates_;
    if (finding == Finding::OutOfWork) postponed_.push_back(&quantifier);
    is_stuck_ |= finding == Finding::TooDeep || (finding == Finding::Found && !use_values(quantifier, values));
  }
}

// Moves as many values as it can into the instantiation sets, and makes the instance.
bool MbqiStrategy::use_values(Quantifier& quantifier, std::vector<Term>& values) {
  table_search_.start(*candidate_, quantifier);
  own_members_.clear();
  std::vector<Member> members;
  for (uint32_t i = 0; i < values.size(); ++i) {
    Member chosen{values[i], Term()};
    size_t tried = 0;
    for (const Member& member : range_of(quantifier, i).members) {
      const bool may_try = ++tried <= kMostReplacementsTried && member.term;
      values[i] = member.value;
      if (member.value != chosen.value && !(may_try && table_search_.evaluate(values) == kFalse)) continue;
      chosen = member;
      break;
    }
    values[i] = members.emplace_back(chosen).value;
  }
  if (instantiate(quantifier, members)) return true;
  for (Member& member : members) member.term = candidate_->literal_for(member.value);
  return insist(quantifier, members);
}

std::unique_ptr<Strategy> make_mbqi_strategy(const Context& context) { return std::make_unique<MbqiStrategy>(context); }

}  // namespace herbrand::quant
