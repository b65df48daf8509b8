#include "synth/symbolic/cover.hpp"

#include <algorithm>
#include <map>

namespace herbrand::synth {
namespace {

using sat::Bdd;
using sat::Edge;
using Cube = std::vector<Edge>;

// Like the operations of the diagrams, it recurses once per variable.
class CubeFinder {
 public:
  CubeFinder(sat::Bdds& bdds, size_t most_cubes, const Wiring& wiring)
      : bdds_(bdds), most_cubes_(most_cubes), wiring_(wiring) {}

  // Adds products that cover `on`, and returns their sum. None if there are too many.
  Bdd cover(const Bdd& on, const Bdd& off) {
    if (on.is_false()) return on;
    if (cubes_.size() >= most_cubes_) return {};
    if (off.is_false()) {
      cubes_.push_back(path_);
      return ~off;
    }
    const uint32_t variable = bdds_.level_of(on.top()) < bdds_.level_of(off.top()) ? on.top() : off.top();
    const auto branch = [&](const Bdd& f, bool value) { return f.top() == variable ? f.branch(value) : f; };
    const Bdd on0 = branch(on, false);
    const Bdd on1 = branch(on, true);
    const Bdd off0 = branch(off, false);
    const Bdd off1 = branch(off, true);
    path_.push_back(~wiring_(variable));
    const Bdd low = cover(on0 & off1, off0);
    if (!low) return {};
    path_.back() = ~path_.back();
    const Bdd high = cover(on1 & off0, off1);
    if (!high) return {};
    path_.pop_back();
    const Bdd left_low = on0 & ~low;
    const Bdd left = left_low | (on1 & ~high);
    const Bdd rest = cover(left, off0 | off1);
    return rest ? rest | bdds_.ite(bdds_.variable(variable), high, low) : Bdd();
  }

  std::vector<Cube>& cubes() { return cubes_; }

 private:
  sat::Bdds& bdds_;
  size_t most_cubes_;
  const Wiring& wiring_;
  Cube path_;
  std::vector<Cube> cubes_;
};

// Takes out the commonest literal, again and again.
Edge factor(std::vector<Cube> cubes, sat::Aig& aig) {
  Edge sum = sat::kFalseEdge;
  while (!cubes.empty()) {
    std::map<Edge, size_t> counts;
    for (const Cube& cube : cubes) {
      if (cube.empty()) return sat::kTrueEdge;
      for (const Edge literal : cube) ++counts[literal];
    }
    const Edge common =
        std::max_element(counts.begin(), counts.end(), [](auto a, auto b) { return a.second < b.second; })->first;
    std::vector<Cube> with;
    std::vector<Cube> without;
    for (Cube& cube : cubes) (std::erase(cube, common) > 0 ? with : without).push_back(std::move(cube));
    sum = aig.disjoin(sum, aig.conjoin(common, factor(std::move(with), aig)));
    cubes = std::move(without);
  }
  return sum;
}

Edge multiplex(const Bdd& function, sat::Aig& aig, const Wiring& wiring, HashMap<uint32_t, Edge>& done) {
  if (function.is_constant()) return Edge::constant(function.is_true());
  const bool flip = (function.id() & 1) != 0;
  if (const auto found = done.find(function.id() / 2); found != done.end()) return found->second ^ flip;
  const Edge low = multiplex(function.branch(false), aig, wiring, done);
  const Edge high = multiplex(function.branch(true), aig, wiring, done);
  const Edge result = aig.ite(wiring(function.top()), high, low);
  done.emplace(function.id() / 2, result ^ flip);
  return result;
}

}  // namespace

Cover factored_cover(sat::Bdds& bdds, const Bdd& on, const Bdd& off, size_t most_cubes, sat::Aig& aig,
                     const Wiring& wiring) {
  CubeFinder finder(bdds, most_cubes, wiring);
  const Bdd function = finder.cover(on, off);
  return {function ? factor(std::move(finder.cubes()), aig) : Edge(), function};
}

std::vector<Cube> products(sat::Bdds& bdds, const Bdd& function, size_t most_cubes, const Wiring& wiring) {
  CubeFinder finder(bdds, most_cubes, wiring);
  if (!finder.cover(function, ~function)) throw sat::Bdds::TooLarge();
  return std::move(finder.cubes());
}

Edge multiplexers(const Bdd& function, sat::Aig& aig, const Wiring& wiring) {
  HashMap<uint32_t, Edge> done;
  return multiplex(function, aig, wiring, done);
}

}  // namespace herbrand::synth
