#include "synth/game/game.hpp"

#include <optional>

#include "synth/game/controller.hpp"
#include "synth/method.hpp"

namespace herbrand::synth {
namespace {

using sat::Bdd;
using sat::Edge;

Space space_of(const Arena& arena, const ZielonkaTree& tree, const Specification& specification, Budget& budget) {
  std::vector<Edge> functions = arena.invariants;
  functions.insert(functions.end(), arena.colours.begin(), arena.colours.end());
  std::vector<uint32_t> counters;
  for (const std::vector<uint32_t>& labels : tree.counters)
    counters.insert(counters.end(), labels.begin(), labels.end());
  std::vector<uint32_t> signals = specification.inputs;
  signals.insert(signals.end(), specification.outputs.begin(), specification.outputs.end());
  return {arena.aig, {arena.latches, functions, counters, signals}, budget};
}

class GameMethod : public Method {
 public:
  GameMethod(const Specification& specification, Budget& budget) : specification_(specification), budget_(budget) {}

  bool decide() override {
    if (!game_) game_.emplace(monitor_arena(specification_, budget_), specification_, budget_);
    return game_->system_wins();
  }
  sat::Circuit circuit() override { return game_->strategy(); }

 private:
  const Specification& specification_;
  Budget& budget_;
  std::optional<Game> game_;
};

}  // namespace

Game::Game(Arena arena, const Specification& specification, Budget& budget)
    : specification_(specification),
      budget_(budget),
      arena_(std::move(arena)),
      tree_(build_zielonka_tree(arena_, budget)),
      space_(space_of(arena_, tree_, specification, budget)),
      bdds_(space_.bdds()),
      next_(space_.variable_count()),
      legal_(bdds_.constant(true)),
      safe_(legal_) {}

Game::Player Game::player(bool is_system) {
  const Bdd inputs = space_.cube(specification_.inputs);
  const Bdd outputs = space_.cube(specification_.outputs);
  return {is_system, specification_.is_moore == is_system, is_system ? outputs : inputs, is_system ? inputs : outputs};
}

bool Game::has_start(Bdd states) const {
  while (!states.is_constant()) states = states.branch(false);
  return states.is_true();
}

const Bdd& Game::diagram(Edge edge) {
  Bdd& known = diagrams_[edge];
  if (!known) known = space_.build(edge);
  return known;
}

// No region depends on a counter, so these need no function.
void Game::prepare() {
  for (; prepared_invariants_ < arena_.invariants.size(); ++prepared_invariants_) {
    legal_ = legal_ & space_.build(arena_.invariants[prepared_invariants_]);
  }
  for (const Latch& latch : arena_.latches) {
    if (!tree_.counters.empty() && latch.label >= tree_.counters.front().front()) break;
    Bdd& next = next_[space_.variable_of(latch.label)];
    if (!next) next = space_.build(latch.next);
  }
}

// The states from which the player can make the move good, or inside and in the target.
Bdd Game::forcing(const Player& player, const Bdd& good, const Bdd& inside, const Bdd& target) {
  if (player.moves_first) {
    return bdds_.exists(~bdds_.and_exists(~good, ~(inside & target), player.other), player.own);
  }
  const Bdd has_good = bdds_.exists(good, player.own);
  return ~bdds_.and_exists(~has_good, ~bdds_.and_exists(inside, target, player.own), player.other);
}

Game::Task Game::subtask(const Task& task, uint32_t child, const Bdd& entering, const Bdd& bound) {
  const ZielonkaTree::Child& below = tree_.nodes[task.node].children[child];
  const Bdd& leaves = diagram(below.leaves);
  return {below.node, task.inside & ~leaves, task.good | (entering & leaves), bound};
}

Game::Frame Game::frame_for(const Player& player, Task task) {
  Bdd region = wins_node(player, task.node) ? task.bound : bdds_.constant(false);
  return {std::move(task), std::move(region)};
}

// Returns true once the first frame has its region. A pause leaves the stack sound.
bool Game::step(const Player& player, std::vector<Frame>& stack) {
  budget_.charge(20);
  Frame& frame = stack.back();
  const Task& task = frame.task;
  const bool is_won = wins_node(player, task.node);
  const size_t child_count = tree_.nodes[task.node].children.size();
  bool is_done = false;
  if (child_count == 0 || task.inside.is_false()) {
    const Bdd region = forcing(player, task.good, task.inside, into(frame.region)) & task.bound;
    is_done = region == frame.region || task.inside.is_false();
    frame.region = region;
  } else if (frame.answer) {
    const Bdd region = is_won ? frame.region & frame.answer : frame.region | frame.answer;
    frame.unchanged = region == frame.region ? frame.unchanged + 1 : 0;
    if (frame.unchanged == 0) frame.entering = {};
    frame.region = region;
    frame.answer = {};
    frame.child = (frame.child + 1) % child_count;
    is_done = frame.unchanged == child_count;
  } else {
    if (!frame.entering) frame.entering = task.inside & into(frame.region);
    stack.push_back(frame_for(player, subtask(task, frame.child, frame.entering, is_won ? frame.region : task.bound)));
    return false;
  }
  if (!is_done && frame.region != (is_won ? bdds_.constant(false) : task.bound)) return false;
  if (stack.size() == 1) return true;
  stack[stack.size() - 2].answer = frame.region;
  stack.pop_back();
  return false;
}

bool Game::system_wins() {
  bdds_.pause_at(budget_.slice_end());
  prepare();
  const Player system = player(true);
  while (stack_.empty()) {
    const Bdd region = forcing(system, bdds_.constant(false), legal_, into(safe_));
    if (!has_start(region)) return false;
    if (region == safe_) stack_.push_back(frame_for(system, {0, legal_, bdds_.constant(false), safe_}));
    safe_ = region;
  }
  // A greatest fixpoint may stop when it loses the start, and a least one when it gains it.
  while (has_start(stack_.front().region) == wins_node(system, 0) && !step(system, stack_)) {
    if (budget_.slice_over()) throw Paused();
  }
  system_has_won_ = has_start(stack_.front().region);
  return system_has_won_;
}

Bdd Game::solve(const Player& player, const Task& task) {
  std::vector<Frame> stack{frame_for(player, task)};
  while (!step(player, stack)) {
  }
  return stack.front().region;
}

Bdd Game::moves_in_won_node(const Player& player, const Task& task, const Bdd& region) {
  const Bdd entering = task.inside & into(region);
  const std::vector<ZielonkaTree::Child>& children = tree_.nodes[task.node].children;
  if (children.empty() || task.inside.is_false() || region.is_false()) return task.good | entering;
  Bdd moves = bdds_.constant(false);
  for (uint32_t child = 0; child < children.size(); ++child) {
    const Plan below = plan_in_lost_node(player, subtask(task, child, entering, region), false);
    moves = moves | (below.moves & diagram(children[child].is_due));
  }
  return moves;
}

// A state keeps the moves of the round in which it joined the region, so no move leads to a later round.
Game::Plan Game::plan_in_lost_node(const Player& player, const Task& task, bool ends_at_start) {
  const size_t child_count = task.inside.is_false() ? 0 : tree_.nodes[task.node].children.size();
  Plan result{bdds_.constant(false), bdds_.constant(false)};
  Bdd entering = result.region;
  for (size_t round = 0, unchanged = 0; unchanged < std::max<size_t>(child_count, 1); ++round) {
    const Task below = child_count == 0 ? task : subtask(task, round % child_count, entering, task.bound);
    const Bdd region =
        child_count == 0 ? forcing(player, task.good, task.inside, entering) & task.bound : solve(player, below);
    const Bdd fresh = region & ~result.region;
    unchanged = fresh.is_false() ? unchanged + 1 : 0;
    if (fresh.is_false()) continue;
    const Bdd moves = child_count == 0 ? task.good | entering : moves_in_won_node(player, below, region);
    result = {result.region | fresh, bdds_.ite(fresh, moves, result.moves)};
    if (result.region == task.bound || (ends_at_start && has_start(fresh))) break;
    entering = task.inside & into(result.region);
  }
  return result;
}

Game::Plan Game::plan(const Player& player, const Task& task) {
  if (!wins_node(player, 0)) return plan_in_lost_node(player, task, true);
  const Bdd region = player.is_system ? stack_.front().region : solve(player, task);
  return {region, moves_in_won_node(player, task, region)};
}

sat::Circuit Game::strategy() {
  bdds_.pause_at(UINT64_MAX);
  const Player winner = player(system_has_won_);
  Plan found{bdds_.constant(false), bdds_.constant(false)};
  if (system_has_won_) {
    found = plan(winner, {0, legal_, bdds_.constant(false), safe_});
  } else {
    // The environment forces an illegal move where it can, and else wins by the colours.
    Bdd good = ~legal_;
    while (!has_start(found.region)) {
      const Bdd fresh = forcing(winner, good, bdds_.constant(false), good) & ~found.region;
      if (fresh.is_false()) break;
      found = {found.region | fresh, bdds_.ite(fresh, good, found.moves)};
      good = ~legal_ | into(found.region);
    }
    if (!has_start(found.region)) {
      const Plan rest = plan(winner, {0, ~good, good, ~found.region});
      found = {found.region | rest.region, bdds_.ite(found.region, found.moves, rest.moves)};
    }
  }
  stack_.clear();
  diagrams_.clear();
  next_.clear();
  const Strategy strategy{found.region, found.moves, system_has_won_ ? bdds_.constant(true) : legal_};
  found = {};
  legal_ = safe_ = {};
  return implement(strategy, system_has_won_ ? specification_ : dual(specification_), arena_, tree_, space_, budget_);
}

std::unique_ptr<Method> symbolic_game(const Specification& specification, Budget& budget) {
  return std::make_unique<GameMethod>(specification, budget);
}

}  // namespace herbrand::synth
