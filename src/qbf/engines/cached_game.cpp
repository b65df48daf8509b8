#include "qbf/engines/cached_game.hpp"

#include <algorithm>
#include <utility>

namespace herbrand::qbf::engines {
namespace {

// A position with fewer below it is quicker to play again than to keep.
constexpr uint64_t kLeastCachedPositions = 12;
constexpr size_t kMostCachedWords = size_t{1} << 27;
constexpr size_t kMostMoves = size_t{1} << 27;

}  // namespace

CachedGame::CachedGame(std::span<const sat::Bdd> parts, std::vector<BoolVar> variables, const Prefix& prefix,
                       bool certify, Budget& budget)
    : variables_(std::move(variables)),
      certify_(certify),
      budget_(budget),
      phases_(variables_.size()),
      nodes_(2, {UINT32_MAX, {}}) {
  is_universal_.reserve(variables_.size());
  for (const BoolVar var : variables_) is_universal_.push_back(prefix.is_universal(var) ? 1 : 0);
  HashMap<uint64_t, Part> known;
  uint32_t first = UINT32_MAX;
  for (const sat::Bdd& part : parts) {
    if (known.contains(part.id()) && std::ranges::count(parts_, known.at(part.id())) > 0) continue;
    parts_.push_back(import(part, known));
    first = std::min(first, part.top());
  }
  frames_.push_back({0, first, 0, false, kOpen, 0});
}

CachedGame::Part CachedGame::import(const sat::Bdd& root, HashMap<uint64_t, Part>& known) {
  const auto find = [&](const sat::Bdd& bdd) {
    if (bdd.is_constant()) return bdd.is_true() ? 1U : 0U;
    const auto found = known.find(bdd.id());
    return found == known.end() ? kOpen : found->second;
  };
  for (std::vector<sat::Bdd> path{root}; find(root) == kOpen;) {
    budget_.charge(4);
    const sat::Bdd top = path.back();
    const std::array branches{find(top.branch(false)), find(top.branch(true))};
    if (branches[0] == kOpen || branches[1] == kOpen) {
      path.push_back(top.branch(branches[0] != kOpen));
      continue;
    }
    known[top.id()] = nodes_.size();
    nodes_.push_back({top.top(), branches});
    path.pop_back();
  }
  return find(root);
}

Outcome CachedGame::run() {
  do {
    for (verdict_ = descend(); verdict_ != kOpen; verdict_ = ascend(verdict_)) {
      if (frames_.empty()) return outcome_of(verdict_ % 2 == 1);
    }
  } while (!budget_.slice_over());
  return moves_.size() < kMostMoves ? Outcome::Paused : Outcome::GaveUp;
}

// Makes the move of the last frame. If the verdict of the new position is not known, that gets a frame.
CachedGame::Verdict CachedGame::descend() {
  const Frame& frame = frames_.back();
  const auto start = static_cast<uint32_t>(parts_.size());
  budget_.charge(2 + (start - frame.start) / 6);
  uint32_t index = UINT32_MAX;
  uint64_t sum = 0;
  for (uint32_t at = frame.start; at < start; ++at) {
    const Node& node = nodes_[parts_[at]];
    const Part part = node.index == frame.index ? node.branches[frame.value ? 1 : 0] : parts_[at];
    if (part == 1) continue;
    if (part == 0) {
      parts_.resize(start);
      return 0;
    }
    parts_.push_back(part);
    index = std::min(index, nodes_[part].index);
    sum += hash_step(1, part);
  }
  if (parts_.size() == start) return 1;
  const auto hash = static_cast<uint32_t>(hash_step(1, sum));
  budget_.charge(2);
  const uint32_t entry = cache_.find(hash, [&](uint32_t at) {
    return std::ranges::equal(std::span(entries_).subspan(at + 2, entries_[at + 1]), std::span(parts_).subspan(start));
  });
  if (entry != IndexTable::kAbsent) {
    parts_.resize(start);
    return entries_[entry];
  }
  frames_.push_back({start, index, hash, phases_[index] != 0, kOpen, positions_++});
  return kOpen;
}

// Tells the last frame what came of its move. Returns the frame's own verdict, unless it has another move to try.
CachedGame::Verdict CachedGame::ascend(Verdict verdict) {
  Frame& frame = frames_.back();
  const bool wins = verdict % 2 != is_universal_[frame.index];
  if (!wins && frame.first == kOpen) {
    frame.first = verdict;
    frame.value = !frame.value;
    return kOpen;
  }
  if (wins) phases_[frame.index] = frame.value ? 1 : 0;
  if (certify_) {
    const Verdict other = wins ? kOpen : frame.first;
    moves_.push_back({frame.index, frame.value ? std::array{other, verdict} : std::array{verdict, other}});
    verdict = 2 * (moves_.size() - 1) + verdict % 2;
  }
  if (positions_ - frame.positions_before >= kLeastCachedPositions) remember(frame, verdict);
  parts_.resize(frame.start);
  frames_.pop_back();
  return verdict;
}

void CachedGame::remember(const Frame& frame, Verdict verdict) {
  budget_.charge(8 + (parts_.size() - frame.start) / 6);
  if (entries_.size() >= kMostCachedWords) {
    entries_.clear();
    cache_ = IndexTable();
  }
  cache_.insert(frame.hash, entries_.size());
  entries_.push_back(verdict);
  entries_.push_back(parts_.size() - frame.start);
  entries_.insert(entries_.end(), parts_.begin() + frame.start, parts_.end());
}

// A variable is true where the play reaches a position in which the winner makes it so.
void CachedGame::add_strategy(Certificate& certificate) const {
  Aig& aig = certificate.aig;
  std::vector<Edge> reaches(moves_.size(), kFalseEdge);
  reaches[verdict_ / 2] = kTrueEdge;
  budget_.charge(moves_.size() / 8);
  for (size_t number = moves_.size() - 1; number > 0; --number) {
    if (reaches[number] == kFalseEdge) continue;
    budget_.charge(15);
    const auto& [index, outcomes] = moves_[number];
    const BoolVar var = variables_[index];
    const bool is_choice = outcomes[0] == kOpen || outcomes[1] == kOpen;
    if (outcomes[0] == kOpen) {
      Edge& function = certificate.functions[var];
      function = function ? aig.disjoin(function, reaches[number]) : reaches[number];
    }
    for (const bool value : {false, true}) {
      const Verdict next = outcomes[value ? 1 : 0];
      if (next == kOpen || next / 2 == 0) continue;
      const Edge goes = is_choice ? reaches[number] : aig.conjoin(reaches[number], aig.input(var) ^ !value);
      reaches[next / 2] = aig.disjoin(reaches[next / 2], goes);
    }
  }
}

}  // namespace herbrand::qbf::engines
