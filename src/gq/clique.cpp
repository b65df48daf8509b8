#include "gq/clique.hpp"

#include <algorithm>
#include <bit>
#include <iterator>

#include "sat/pure_solver.hpp"

namespace herbrand::gq {
namespace {

// These bound the depth of the two recursions.
constexpr uint32_t kMostChosen = 6;
constexpr uint32_t kMostChosenInLargeGraph = 1000;
constexpr uint32_t kLeftOutBeyondLogarithm = 2;
// The SAT solver gets a clause for each pair without an edge.
constexpr uint64_t kMostPairsForSat = 1 << 24;

class CliqueSearch {
 public:
  CliqueSearch(Budget& budget, const CliqueProblem& problem)
      : budget_(budget), problem_(problem), sizes_(problem.sizes), is_out_(problem.neighbours.size()) {}

  CliqueResult run() {
    prune();
    if (sides_[0].size() < sizes_[0] || sides_[1].size() < sizes_[1]) return {CliqueMethod::Degrees, std::nullopt};
    std::array<size_t, 2> spare{sides_[0].size() - sizes_[0], sides_[1].size() - sizes_[1]};
    // With none to spare on a side, whatever remains is joined to all of it.
    const size_t fewer = problem_.is_bipartite && sizes_[1] < sizes_[0] ? 1 : 0;
    if (sizes_[fewer] == 0 || spare[0] == 0 || spare[partner(0)] == 0) return result(CliqueMethod::Degrees, true);
    const bool is_large = uint64_t{sides_[0].size()} * sides_[partner(0)].size() > kMostPairsForSat;
    if (sizes_[fewer] <= (is_large ? kMostChosenInLargeGraph : kMostChosen)) {
      return result(CliqueMethod::FewChosen, problem_.is_bipartite ? choose_side(fewer) : extend_clique(sides_[0]));
    }
    if (spare[0] + spare[1] <= std::bit_width(is_out_.size()) + kLeftOutBeyondLogarithm) {
      for_each_missing_edge([&](uint32_t a, uint32_t b) { missing_.push_back({a, b}); });
      return result(CliqueMethod::FewLeftOut, leave_out(0, spare));
    }
    return result(CliqueMethod::Sat, solve());
  }

 private:
  [[nodiscard]] size_t side(uint32_t vertex) const { return vertex < problem_.left_count ? 0 : 1; }
  [[nodiscard]] size_t partner(size_t side) const { return problem_.is_bipartite ? 1 - side : side; }

  void prune() {
    std::vector<size_t> degrees;
    Vertices dropped;
    const auto check = [&](uint32_t vertex) {
      if (is_out_[vertex] || degrees[vertex] + (problem_.is_bipartite ? 0 : 1) >= sizes_[partner(side(vertex))]) return;
      is_out_[vertex] = true;
      dropped.push_back(vertex);
    };
    for (const Vertices& neighbours : problem_.neighbours) {
      degrees.push_back(neighbours.size());
      check(degrees.size() - 1);
    }
    while (!dropped.empty()) {
      const Vertices& neighbours = problem_.neighbours[dropped.back()];
      dropped.pop_back();
      budget_.charge(1 + neighbours.size());
      for (const uint32_t neighbour : neighbours) {
        --degrees[neighbour];
        check(neighbour);
      }
    }
    for (uint32_t vertex = 0; vertex < is_out_.size(); ++vertex) {
      if (!is_out_[vertex]) sides_[side(vertex)].push_back(vertex);
    }
  }

  // The clique lies among the chosen vertices, or if there are none, among those that are not out.
  CliqueResult result(CliqueMethod method, bool is_found) {
    if (!is_found) return {method, std::nullopt};
    if (chosen_.empty()) {
      for (const Vertices& vertices : sides_) {
        std::ranges::copy_if(vertices, std::back_inserter(chosen_), [&](uint32_t vertex) { return !is_out_[vertex]; });
      }
    }
    std::ranges::sort(chosen_);
    std::array<uint32_t, 2> taken{};
    Vertices clique;
    for (const uint32_t vertex : chosen_) {
      if (++taken[side(vertex)] <= sizes_[side(vertex)]) clique.push_back(vertex);
    }
    return {method, clique};
  }

  // It takes time by the shorter list.
  Vertices neighbours_among(uint32_t vertex, std::span<const uint32_t> candidates) {
    std::span<const uint32_t> neighbours = problem_.neighbours[vertex];
    if (neighbours.size() < candidates.size()) std::swap(neighbours, candidates);
    budget_.charge(3 + 2 * candidates.size());
    Vertices common;
    std::ranges::copy_if(candidates, std::back_inserter(common),
                         [&](uint32_t other) { return std::ranges::binary_search(neighbours, other); });
    return common;
  }

  // The candidates are joined to all chosen vertices.
  bool extend_clique(const Vertices& candidates) {
    if (chosen_.size() == sizes_[0]) return true;
    for (size_t i = 0; i + sizes_[0] <= candidates.size() + chosen_.size(); ++i) {
      chosen_.push_back(candidates[i]);
      if (extend_clique(neighbours_among(candidates[i], std::span(candidates).subspan(i + 1)))) return true;
      chosen_.pop_back();
    }
    return false;
  }

  bool choose_side(size_t own) { return extend_side(own, sides_[1 - own]); }

  // `common` is joined to all chosen vertices, which are on this side.
  bool extend_side(size_t own, const Vertices& common) {
    if (chosen_.size() == sizes_[own]) {
      chosen_.insert(chosen_.end(), common.begin(), common.end());
      return true;
    }
    Vertices reached;
    for (const uint32_t vertex : common) {
      budget_.charge(1 + 2 * problem_.neighbours[vertex].size());
      std::ranges::copy_if(problem_.neighbours[vertex], std::back_inserter(reached), [&](uint32_t other) {
        return !is_out_[other] && (chosen_.empty() || other > chosen_.back());
      });
    }
    std::ranges::sort(reached);
    for (auto run = reached.begin(); run != reached.end();) {
      const auto end = std::upper_bound(run, reached.end(), *run);
      chosen_.push_back(*run);
      if (end - run >= sizes_[1 - own] && extend_side(own, neighbours_among(*run, common))) return true;
      chosen_.pop_back();
      run = end;
    }
    return false;
  }

  template <class Visit>
  void for_each_missing_edge(Visit&& visit) {
    for (const uint32_t vertex : sides_[0]) {
      const Vertices& others = sides_[partner(0)];
      const Vertices& neighbours = problem_.neighbours[vertex];
      budget_.charge(others.size());
      Vertices strangers;
      std::set_difference(std::ranges::upper_bound(others, vertex), others.end(), neighbours.begin(), neighbours.end(),
                          std::back_inserter(strangers));
      for (const uint32_t stranger : strangers) visit(vertex, stranger);
    }
  }

  // The missing edges before `next` have an end that is out.
  bool leave_out(size_t next, std::array<size_t, 2>& spare) {
    for (; next < missing_.size() && (is_out_[missing_[next][0]] || is_out_[missing_[next][1]]); ++next)
      budget_.charge();
    if (next == missing_.size()) return true;
    budget_.charge(4);
    for (const uint32_t vertex : missing_[next]) {
      if (spare[side(vertex)] == 0) continue;
      --spare[side(vertex)];
      is_out_[vertex] = true;
      if (leave_out(next + 1, spare)) return true;
      is_out_[vertex] = false;
      ++spare[side(vertex)];
    }
    return false;
  }

  bool solve() {
    sat::PureSolver solver(budget_, sat::PureSolver::Use::FewCalls);
    const auto is_in = [](uint32_t vertex) { return Lit(vertex + 1, false); };
    solver.reserve_variables(is_out_.size() + 1);
    for_each_missing_edge([&](uint32_t a, uint32_t b) { solver.add_clause({~is_in(a), ~is_in(b)}); });
    for (size_t own = 0; own < 2 && sizes_[own] > 0; ++own) {
      // Literal k implies that at least k of the vertices so far are in.
      std::vector<Lit> at_least{kTrueLit};
      at_least.resize(sizes_[own] + 1, ~kTrueLit);
      for (size_t done = 1; done <= sides_[own].size(); ++done) {
        const size_t remaining = sides_[own].size() - done;
        for (size_t k = std::min<size_t>(done, sizes_[own]); k > 0 && k + remaining >= sizes_[own]; --k) {
          const Lit more = solver.new_lit();
          budget_.charge(10);
          solver.add_clause({~more, at_least[k], is_in(sides_[own][done - 1])});
          solver.add_clause({~more, at_least[k - 1]});
          at_least[k] = more;
        }
      }
      solver.add_clause({at_least.back()});
    }
    if (!solver.satisfiable()) return false;
    for (uint32_t vertex = 0; vertex < is_out_.size(); ++vertex)
      is_out_[vertex] = is_out_[vertex] || !solver.value(is_in(vertex));
    return true;
  }

  Budget& budget_;
  const CliqueProblem& problem_;
  std::array<uint32_t, 2> sizes_;
  std::vector<bool> is_out_;
  std::array<Vertices, 2> sides_;  // what pruning has left
  Vertices chosen_;
  std::vector<std::array<uint32_t, 2>> missing_;
};

}  // namespace

CliqueResult find_clique(Budget& budget, const CliqueProblem& problem) { return CliqueSearch(budget, problem).run(); }

}  // namespace herbrand::gq
