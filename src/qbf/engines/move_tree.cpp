#include "qbf/engines/move_tree.hpp"

#include <algorithm>
#include <utility>

#include "sat/interpolation.hpp"

namespace herbrand::qbf::engines {

MoveTree::MoveTree(const Aig& source, Edge goal, const Prefix& prefix, uint32_t first, const Assignment& play,
                   Budget& budget)
    : prefix_(prefix), budget_(budget), solver_(aig_, budget) {
  goal_ = aig_.copy(source, {&goal, 1}, budget,
                    [&](BoolVar var) { return prefix.level(var) < first ? Edge::constant(play[var]) : Edge{}; })[0];
  grow(add_branch(0, first, play), play);
}

uint32_t MoveTree::add_branch(uint32_t parent, uint32_t block, const Assignment& play) {
  const uint32_t index = branches_.size();
  Branch branch{parent, block, static_cast<uint32_t>(prefix_.variable_count() + originals_.size()), {}, {}, {}, {}};
  if (index > 0) {
    branches_[parent].children.push_back(index);
    for (const BoolVar var : variables(block - 1)) branch.move.push_back(play[var]);
  }
  originals_.insert(originals_.end(), variables(block).begin(), variables(block).end());
  branches_.push_back(std::move(branch));
  return index;
}

// Visits each variable up to the branch with its copy, or with its value if it is the opponent's.
template <class Visit>
void MoveTree::for_path(uint32_t branch, Visit visit) {
  for (;; branch = branches_[branch].parent) {
    const Branch& at = branches_[branch];
    const Vars own = variables(at.block);
    budget_.charge(2 + own.size() + at.move.size());
    for (size_t i = 0; i < own.size(); ++i) visit(own[i], aig_.input(at.first_copy + i));
    for (size_t i = 0; i < at.move.size(); ++i) visit(variables(at.block - 1)[i], Edge::constant(at.move[i]));
    if (branch == 0) return;
  }
}

void MoveTree::grow(uint32_t branch, const Assignment& play) {
  while (branches_[branch].block + 1 < prefix_.blocks().size()) {
    branch = add_branch(branch, branches_[branch].block + 2, play);
  }
  std::vector<Edge> images(prefix_.variable_count());
  for_path(branch, [&](BoolVar var, Edge image) { images[var] = image; });
  branches_[branch].instance = aig_.compose(
      goal_, [&](BoolVar var) { return images[var]; }, budget_);
  solver_.require(branches_[branch].instance);
  is_solved_ = false;
}

Truth MoveTree::solve() {
  const Truth result = solver_.solve();
  is_solved_ = result == Truth::True;
  doubts_.clear();
  for (uint32_t branch = 0; is_solved_ && branch < branches_.size(); ++branch) {
    if (!branches_[branch].children.empty()) doubts_.push_back(branch);
  }
  std::stable_sort(doubts_.begin(), doubts_.end(),
                   [&](uint32_t a, uint32_t b) { return branches_[a].block < branches_[b].block; });
  return result;
}

std::optional<uint32_t> MoveTree::next_doubt(Assignment& play) {
  for (;; doubts_.pop_back()) {
    doubted_moves_.clear();
    for_path(doubts_.empty() ? 0 : doubts_.back(), [&](BoolVar var, Edge image) {
      play[var] = solver_.value(image);
      if (!image.is_constant()) doubted_moves_.push_back(play[var]);
    });
    if (doubts_.empty()) return std::nullopt;
    const Branch& branch = branches_[doubts_.back()];
    if (doubted_moves_ != branch.winning_moves) return branch.block + 1;
  }
}

void MoveTree::dismiss_doubt() {
  branches_[doubts_.back()].winning_moves = doubted_moves_;
  doubts_.pop_back();
}

void MoveTree::confirm_doubt(const Assignment& play) { grow(doubts_.back(), play); }

// For each branch, a function of the player's earlier moves that is false only if the opponent wins in its subtree.
// If it is false for a branch, then so it is for a child.
std::vector<Edge> MoveTree::surviving_conditions() {
  std::vector<Edge> instances;
  std::vector<sat::PartRange> ranges(branches_.size());
  for (std::vector<uint32_t> stack{0}; !stack.empty();) {
    const uint32_t branch = stack.back();
    stack.pop_back();
    ranges[branch].begin = instances.size();
    if (branches_[branch].instance) instances.push_back(branches_[branch].instance);
    ranges[branch].end = instances.size();
    stack.insert(stack.end(), branches_[branch].children.begin(), branches_[branch].children.end());
  }
  for (size_t branch = branches_.size() - 1; branch > 0; --branch) {
    uint32_t& end = ranges[branches_[branch].parent].end;
    end = std::max(end, ranges[branch].end);
  }
  if (branches_[0].block + 2 < prefix_.blocks().size()) return *sat::interpolate(aig_, instances, ranges, budget_);
  // The player moves only once, so the instances themselves will do.
  std::vector<Edge> conditions(branches_.size(), kFalseEdge);
  for (size_t branch = 1; branch < branches_.size(); ++branch) conditions[branch] = branches_[branch].instance;
  return conditions;
}

void MoveTree::add_strategy(Certificate& certificate) {
  Aig& aig = certificate.aig;
  const std::vector<Edge> survives = aig.copy(aig_, surviving_conditions(), budget_, [&](uint32_t label) {
    return aig.input(originals_[label - prefix_.variable_count()]);
  });
  std::vector<Edge> reached(branches_.size(), kTrueEdge);
  for (uint32_t branch = 0; branch < branches_.size(); ++branch) {
    Edge undecided = reached[branch];
    for (const uint32_t child : branches_[branch].children) {
      reached[child] = aig.conjoin(undecided, ~survives[child]);
      undecided = aig.conjoin(undecided, survives[child]);
      const Vars moved = variables(branches_[child].block - 1);
      budget_.charge(4 * moved.size());
      for (size_t i = 0; i < moved.size(); ++i) {
        Edge& function = certificate.functions[moved[i]];
        if (branches_[child].move[i]) function = aig.disjoin(function ? function : kFalseEdge, reached[child]);
      }
    }
  }
}

}  // namespace herbrand::qbf::engines
