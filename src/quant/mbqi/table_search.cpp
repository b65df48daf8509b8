#include "quant/mbqi/table_search.hpp"

#include <algorithm>
#include <bit>

#include "term/substitution.hpp"
#include "util/sorting.hpp"

namespace herbrand::quant {
namespace {

constexpr uint32_t kMostSweptVariables = 64;
constexpr uint64_t kMostInnerTuples = 2000;

}  // namespace

TableSearch::Plan TableSearch::make_plan(const Quantifier& quantifier) {
  const std::vector<Slot>& slots = quantifier.slots;
  const uint32_t count = quantifier.variable_count();
  std::vector<uint64_t> variables(slots.size());
  for (SlotId id = 0; id < slots.size(); ++id) {
    if (id < count) variables[id] = uint64_t{1} << id;
    for (const SlotId arg : slots[id].args) variables[id] |= variables[arg];
    if (!context_.terms.is_binder(slots[id].term)) continue;
    for (const Term variable : free_variables(context_.terms, slots[id].term)) {
      variables[id] |= uint64_t{1} << context_.terms.payload(variable);
    }
  }
  const auto literal_of = [&](SlotId id, bool is_negated) {
    return slots[id].kind == Kind::Not ? Literal{slots[id].args[0], !is_negated} : Literal{id, is_negated};
  };
  std::vector<Literal> literals{literal_of(quantifier.body, false)};
  if (const Literal top = literals[0]; slots[top.atom].kind == (top.is_negated ? Kind::And : Kind::Or)) {
    literals.clear();
    for (const SlotId arg : slots[top.atom].args) literals.push_back(literal_of(arg, top.is_negated));
  }
  context_.budget.charge(50 + 3 * slots.size() + 3 * count * literals.size());

  Plan plan{{}, std::vector<uint8_t>(slots.size()), std::vector<std::vector<Literal>>(count + 1)};
  for (uint64_t bound = 0; plan.order.size() < count;) {
    // Next comes a variable of the literal that is nearest to being decided; negative ones tend to exclude more.
    uint64_t best = ~bound;
    int least = INT32_MAX;
    for (const Literal literal : literals) {
      const uint64_t open = variables[literal.atom] & ~bound;
      const int cost =
          4 * std::popcount(open) + (open == variables[literal.atom] ? 2 : 0) + (literal.is_negated ? 0 : 1);
      if (open == 0 || cost >= least) continue;
      best = open;
      least = cost;
    }
    plan.order.push_back(std::countr_zero(best));
    const uint64_t bit = uint64_t{1} << plan.order.back();
    bound |= bit;
    for (SlotId id = 0; id < slots.size(); ++id) {
      if ((variables[id] & bit) != 0) plan.levels[id] = plan.order.size();
    }
    for (const Literal literal : literals) {
      if ((variables[literal.atom] & bit) != 0) plan.touched[plan.order.size()].push_back(literal);
    }
  }
  for (const Literal literal : literals) {
    if (variables[literal.atom] == 0) plan.touched[0].push_back(literal);
  }
  return plan;
}

void TableSearch::start(Candidate& candidate, const Quantifier& quantifier) {
  const uint32_t count = quantifier.variable_count();
  candidate_ = &candidate;
  quantifier_ = &quantifier;
  plan_ = nullptr;
  if (!quantifier.is_shallow() || count > kMostSweptVariables) return;
  if (quantifier.id >= plans_.size()) plans_.resize(quantifier.id + 1);
  if (!plans_[quantifier.id]) plans_[quantifier.id] = std::make_unique<Plan>(make_plan(quantifier));
  plan_ = plans_[quantifier.id].get();
  const Term body = context_.terms.body(quantifier.term);
  evaluates_inner_ = context_.terms.has_quantifier(body) &&
                     extent_of(context_.ground.environment(), candidate.model(), body).tuples <= kMostInnerTuples;
  if (memos_.size() < quantifier.slots.size()) memos_.resize(quantifier.slots.size());
  if (drawn_.size() <= count) drawn_.resize(count + 1);
  tuple_.resize(count);
  values_.resize(count);
  stamps_.assign(count + 1, ++stamp_count_);
  level_ = 0;
}

void TableSearch::bind(uint32_t level, const Member& member) {
  const uint32_t variable = plan_->order[level - 1];
  tuple_[variable] = member;
  values_[variable] = member.value;
  stamps_[level] = ++stamp_count_;
  level_ = level;
}

Term TableSearch::evaluate(Terms values) {
  if (plan_ == nullptr) return {};
  for (uint32_t level = 1; level <= values.size(); ++level) bind(level, {values[plan_->order[level - 1]], Term()});
  return value_of(quantifier_->body);
}

bool TableSearch::sweep(std::span<const Range> ranges, uint32_t wanted, uint64_t work, const Receiver& receiver) {
  if (plan_ == nullptr) return false;
  level_ = 0;
  if (is_satisfied(0)) return true;
  ranges_ = ranges;
  receiver_ = &receiver;
  wanted_ = wanted;
  end_ = context_.budget.work() + work;
  has_found_ = false;
  is_all_true_ = true;
  size_t longest = 0;
  for (const Range& range : ranges) longest = std::max(longest, range.members.size());
  for (prefix_ = ranges.size() == 1 ? longest : 2;; prefix_ *= 3) {
    descend(1);
    if (has_found_ || wanted_ == 0) return false;
    if (prefix_ >= longest) return is_all_true_;
  }
}

bool TableSearch::is_satisfied(uint32_t level) {
  return std::ranges::any_of(plan_->touched[level],
                             [&](Literal literal) { return value_of(literal.atom) == boolean(!literal.is_negated); });
}

void TableSearch::descend(uint32_t level) {
  if (level > ranges_.size()) return finish_tuple();
  const std::span<const Member> members = ranges_[plan_->order[level - 1]].members;
  const size_t limit = std::min(prefix_, members.size());
  std::vector<uint32_t>& ranks = drawn_[level];
  const bool is_drawn = limit > 4 && draw_from_table(level, ranks);
  for (size_t i = 0; wanted_ > 0 && (is_drawn ? i < ranks.size() && ranks[i] < limit : i < limit); ++i) {
    context_.budget.charge(2);
    bind(level, members[is_drawn ? ranks[i] : i]);
    if (!is_satisfied(level)) descend(level + 1);
    if (context_.budget.work() > end_) wanted_ = 0;
  }
}

void TableSearch::finish_tuple() {
  is_all_true_ = false;
  if (value_of(quantifier_->body) != kFalse) return;
  if ((*receiver_)(tuple_)) {
    has_found_ = true;
    --wanted_;
  }
  if (context_.ground.in_conflict()) wanted_ = 0;
}

// Lists the members that can falsify some literal of the level, if a table and an argument that is known tell.
bool TableSearch::draw_from_table(uint32_t level, std::vector<uint32_t>& ranks) {
  const SlotId variable = plan_->order[level - 1];
  const Candidate::Set* set = ranges_[variable].set;
  if (set == nullptr) return false;
  for (const Literal literal : plan_->touched[level]) {
    const Slot& atom = quantifier_->slots[literal.atom];
    if (atom.kind != Kind::Apply) continue;
    const auto own = std::ranges::find(atom.args, variable);
    const auto key = std::ranges::find_if(atom.args, [&](SlotId arg) { return plan_->levels[arg] < level; });
    if (own == atom.args.end() || key == atom.args.end()) continue;
    Candidate::Table& table = candidate_->table(context_.terms.symbol(atom.term));
    if (table.hint || table.sets.empty() || table.usual != boolean(!literal.is_negated)) continue;
    const Term argument = value_of(*key);
    if (!argument) continue;
    ranks.clear();
    for (const Term row : candidate_->unusual_rows(table, key - atom.args.begin(), argument)) {
      ranks.push_back(candidate_->rank(*set, context_.terms.arg(row, own - atom.args.begin())));
    }
    context_.budget.charge(6 + 3 * ranks.size());
    sort_distinct(ranks);
    return true;
  }
  return false;
}

Term TableSearch::value_of(SlotId id) {
  const bool is_ready = plan_->levels[id] <= level_;
  if (id < values_.size()) return is_ready ? values_[id] : Term();
  const uint64_t stamp = stamps_[is_ready ? plan_->levels[id] : level_];
  if (memos_[id].stamp != stamp) {
    const Term value = compute(quantifier_->slots[id], is_ready);
    memos_[id] = {stamp, value};
  }
  return memos_[id].value;
}

Term TableSearch::compute(const Slot& slot, bool is_ready) {
  context_.budget.charge(1 + slot.args.size());
  if (slot.is_closed && !context_.terms.has_quantifier(slot.term)) return candidate_->value_of(slot.term);
  switch (slot.kind) {
    case Kind::Not: {
      const Term value = value_of(slot.args[0]);
      return value ? boolean(value == kFalse) : value;
    }
    case Kind::And:
    case Kind::Or: {
      const Term absorbing = boolean(slot.kind == Kind::Or);
      Term result = boolean(slot.kind == Kind::And);
      for (const SlotId arg : slot.args) {
        const Term value = value_of(arg);
        if (value == absorbing) return value;
        if (!value) result = value;
      }
      return result;
    }
    case Kind::Ite: {
      const Term condition = value_of(slot.args[0]);
      return condition ? value_of(slot.args[condition == kTrue ? 1 : 2]) : condition;
    }
    case Kind::Forall: return is_ready && evaluates_inner_ ? candidate_->model().evaluate(slot.term, values_) : Term();
    case Kind::Lambda: return is_ready ? candidate_->model().evaluate(slot.term, values_) : Term();
    default: break;
  }
  if (!is_ready || !std::ranges::all_of(slot.args, [&](SlotId arg) { return static_cast<bool>(value_of(arg)); })) {
    return {};
  }
  context_.budget.charge(2);
  arguments_.clear();
  for (const SlotId arg : slot.args) arguments_.push_back(value_of(arg));
  return candidate_->apply(slot.term, arguments_);
}

}  // namespace herbrand::quant
