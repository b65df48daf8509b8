#include "quant/saturation/demodulator.hpp"

#include <algorithm>

namespace herbrand::saturation {
namespace {

constexpr uint32_t kIrreducibleSlots = 1 << 13;
constexpr uint32_t kMostRewrites = 5000;

std::vector<Head> sorted_heads(Flat term) {
  std::vector<Head> heads;
  heads.reserve(term->size());
  for (const Cell cell : cells_of(term)) heads.push_back(cell.head());
  std::sort(heads.begin(), heads.end());
  return heads;
}

}  // namespace

Demodulator::Demodulator(Alphabet& alphabet, Order& order, Budget& budget, Observer* observer)
    : alphabet_(alphabet), order_(order), budget_(budget), observer_(observer), irreducible_(kIrreducibleSlots) {
  for (uint32_t number = 0; number < alphabet.size(); ++number) evaluates_ |= alphabet[number << 2].is_evaluated();
}

void Demodulator::add(ClauseId id, Flat equation) {
  const Relation relation = order_.compare(left_of(equation), right_of(equation));
  const bool is_oriented = relation != Relation::Incomparable;
  if (relation != Relation::Less) add_rule(id, left_of(equation), right_of(equation), is_oriented);
  if (relation != Relation::Greater) add_rule(id, right_of(equation), left_of(equation), is_oriented);
}

void Demodulator::add_rule(ClauseId id, Flat left, Flat right, bool is_oriented) {
  const auto is_extra = [&](Cell cell) { return cell.is_variable() && !occurs(cell, left); };
  if (left->is_variable() || std::ranges::any_of(cells_of(right), is_extra)) return;
  scratch_.assign(cells_of(left));
  scratch_.append(cells_of(right));
  renaming_.apply(scratch_);
  std::vector<uint32_t>& own = rules_of_[id];
  // Both directions of an equation like commutativity are one rule.
  if (!own.empty() && same(rules_[own[0]].left, scratch_.begin()) &&
      same(after(rules_[own[0]].left), after(scratch_.begin()))) {
    return;
  }
  Rule rule{id, sides_.copy(scratch_.cells()).data(), is_oriented, false, 0, 0};
  if (!is_oriented && sorted_heads(left) == sorted_heads(right)) {
    const auto [larger, smaller] = std::mismatch(rule.left, after(rule.left), after(rule.left));
    if (larger->is_variable() && smaller->is_variable())
      rule = {id, rule.left, false, true, larger->index(), smaller->index()};
  }
  own.push_back(rules_.size());
  trie_.insert(cells_of(rule.left), rules_.size());
  rules_.push_back(rule);
  versions_.resize(alphabet_.size());
  ++versions_[number_of(left->head())];
}

void Demodulator::remove(ClauseId id) {
  for (const uint32_t rule : rules_of_[id]) trie_.erase(cells_of(rules_[rule].left), rule);
  rules_of_.erase(id);
}

void Demodulator::instantiate(Flat pattern) {
  if (pattern->is_variable()) return scratch_.append(cells_of(trie_.binding(pattern->index())));
  const uint32_t start = scratch_.open();
  for (const Flat argument : arguments_of(pattern)) instantiate(argument);
  scratch_.close(start, pattern->head());
}

void Demodulator::report(const Rule& rule, Flat term) {
  scratch_.clear();
  instantiate(after(rule.left));
  if (!scratch_.has_overflowed()) observer_->rewrote(rule.clause, term, scratch_.begin());
}

bool Demodulator::decreases(const Rule& rule, Flat term) {
  if (rule.is_oriented) return true;
  if (rule.is_permutation) {
    const Flat larger = trie_.binding(rule.larger);
    const Flat smaller = trie_.binding(rule.smaller);
    if (!order_.is_greater(larger, smaller) && !same(larger, smaller)) return false;
  }
  scratch_.clear();
  instantiate(after(rule.left));
  budget_.charge(2 + scratch_.cells().size() / 6);
  return !scratch_.has_overflowed() && order_.is_greater(term, scratch_.begin());
}

// Leaves the bindings of the rule's variables in the trie.
const Demodulator::Rule* Demodulator::find_rule(Flat term, ClauseId only) {
  const Trie::Node* start = trie_.follow(trie_.root(), term->head());
  if (start == nullptr) return nullptr;
  const Rule* result = nullptr;
  auto found = [&](const Trie::Node& leaf) {
    for (const Trie::Node& value : trie_.values(leaf)) {
      const Rule& rule = rules_[value.key];
      if ((only && rule.clause != only) || !decreases(rule, term)) continue;
      result = &rule;
      return true;
    }
    return false;
  };
  trie_.match(*start, term + 1, after(term), found);
  budget_.charge(1 + trie_.take_steps() * 2 / 3);
  return result;
}

bool Demodulator::rewrites(ClauseId id, Flat term) { return find_rule(term, id) != nullptr; }

void Demodulator::normalize(Buffer& clause, std::vector<ClauseId>& used) {
  if (!evaluates_ && std::ranges::none_of(clause.cells(), [&](Cell cell) { return starts_rule(cell); })) return;
  pending_.clear();
  for (const Cell cell : clause.cells()) pending_.push_back({cell, false});
  budget_.charge(1 + pending_.size() / 2);
  uint32_t top = kMostCells;
  uint32_t rewrites = 0;
  while (!pending_.empty()) {
    if (top == 0 || rewrites > kMostRewrites) return clause.overflow();
    const auto [cell, is_normal] = pending_.back();
    pending_.pop_back();
    --top;
    if (cell.is_variable()) {
      done_[top] = cell;
      hashes_[top] = cell.code();
      continue;
    }
    const Letter& letter = alphabet_[cell.head()];
    uint64_t hash = cell.head();
    uint32_t end = top + 1;
    for (uint32_t i = 0; i < letter.arity; ++i, end += done_[end].size()) hash = hash_step(hash + i + 1, hashes_[end]);
    done_[top] = Cell::symbol(cell.head(), end - top);
    hashes_[top] = hash * 0xD6E8FEB86659FD93ULL;
    if (is_normal) continue;

    if (Cell value = cell; letter.is_evaluated() && alphabet_.evaluate(&done_[top], value)) {
      pending_.push_back({value, false});
    } else {
      if (!starts_rule(cell)) continue;
      hash = hash_step(hashes_[top], versions_[number_of(cell.head())]);
      uint32_t& remembered = irreducible_[hash % kIrreducibleSlots];
      if (remembered == hash >> 32) continue;
      const Rule* rule = find_rule(&done_[top], {});
      if (rule == nullptr) {
        remembered = hash >> 32;
        continue;
      }
      if (std::ranges::find(used, rule->clause) == used.end()) used.push_back(rule->clause);
      if (observer_ != nullptr) [[unlikely]]
        report(*rule, &done_[top]);
      const size_t before = pending_.size();
      for (const Cell part : cells_of(after(rule->left))) {
        if (!part.is_variable()) {
          pending_.push_back({part, false});
          continue;
        }
        for (const Cell matched : cells_of(trie_.binding(part.index()))) pending_.push_back({matched, true});
      }
      budget_.charge(3 + (pending_.size() - before) / 2);
      if (pending_.size() > kMostCells) return clause.overflow();
    }
    top = end;
    ++rewrites;
  }
  if (rewrites > 0) clause.assign(Cells(done_).subspan(top));
}

}  // namespace herbrand::saturation
