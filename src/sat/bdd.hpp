// Reduced ordered binary decision diagrams with complemented edges, reordered by sifting as they grow.
//
// BuDDy, the one package that Debian has, keeps its tables in globals and cannot count its work.
// Invariant: equal functions are equal handles. An operation recurses once per variable, so these are limited.
//
//   Bdds bdds(budget);  const Bdd x = bdds.variable(0), y = bdds.variable(1);
//   bdds.exists(x & y, x) == y;  (x | ~x).is_true();
#pragma once

#include <cstdint>
#include <exception>
#include <span>
#include <utility>
#include <vector>

#include "util/budget.hpp"
#include "util/hash.hpp"

namespace herbrand::sat {

class Bdds;

// Keeps a function alive, and must not outlive its `Bdds`. The default value is "none".
class Bdd {
 public:
  Bdd() = default;
  Bdd(const Bdd& other) : Bdd(other.owner_, other.edge_) {}
  Bdd(Bdd&& other) noexcept : owner_(std::exchange(other.owner_, nullptr)), edge_(other.edge_) {}
  Bdd& operator=(Bdd other) noexcept {
    std::swap(owner_, other.owner_);
    std::swap(edge_, other.edge_);
    return *this;
  }
  ~Bdd();

  explicit operator bool() const { return owner_ != nullptr; }
  bool operator==(const Bdd&) const = default;
  Bdd operator~() const { return {owner_, edge_ ^ 1}; }
  Bdd operator&(const Bdd& other) const;
  Bdd operator|(const Bdd& other) const { return ~(~*this & ~other); }
  Bdd operator^(const Bdd& other) const;
  [[nodiscard]] Bdd negated_if(bool flip) const { return flip ? ~*this : *this; }

  [[nodiscard]] bool is_true() const { return edge_ == 0; }
  [[nodiscard]] bool is_false() const { return edge_ == 1; }
  [[nodiscard]] bool is_constant() const { return edge_ <= 1; }
  // Tells living functions apart. A function and its negation differ in the lowest bit.
  [[nodiscard]] uint32_t id() const { return edge_; }
  // The first variable of a function that is not constant, and its cofactors. Any operation may change the order.
  [[nodiscard]] uint32_t top() const;
  [[nodiscard]] Bdd branch(bool value) const;

 private:
  friend class Bdds;
  Bdd(Bdds* owner, uint32_t edge);

  Bdds* owner_ = nullptr;
  uint32_t edge_ = 0;
};

class Bdds {
 public:
  static constexpr uint32_t kMaxVariables = 4096;
  // Both abandon one operation, and leave all handles valid.
  struct Paused : std::exception {};
  struct TooLarge : std::exception {};

  explicit Bdds(Budget& budget, uint32_t max_nodes = 1U << 22);
  Bdds(const Bdds&) = delete;
  Bdds& operator=(const Bdds&) = delete;

  // Operations throw `Paused` once the budget has counted this much work. By default they never do.
  void pause_at(uint64_t work) { pause_at_ = work; }

  Bdd constant(bool value) { return {this, value ? kTrue : kFalse}; }
  // Variables start in the order of their indices.
  Bdd variable(uint32_t index);
  Bdd ite(const Bdd& condition, const Bdd& then, const Bdd& otherwise);
  // The conjunction of variables, by which the quantifiers name them.
  Bdd cube(std::span<const uint32_t> variables);
  Bdd and_exists(const Bdd& f, const Bdd& g, const Bdd& cube);
  Bdd exists(const Bdd& f, const Bdd& cube) { return and_exists(f, constant(true), cube); }
  Bdd forall(const Bdd& f, const Bdd& cube) { return ~exists(~f, cube); }
  // A function, mostly smaller, that equals `f` wherever `care` holds and has no other variables than `f`.
  // If `care` is a conjunction of literals, it is the cofactor.
  Bdd restrict(const Bdd& f, const Bdd& care);
  // Replaces at once each variable that has a function at its index.
  Bdd compose(const Bdd& f, std::span<const Bdd> functions);

  // In increasing order.
  std::vector<uint32_t> support(const Bdd& f);
  uint32_t size(const Bdd& f) { return nodes_below(f.edge_).size(); }
  // The place of a variable in the present order.
  [[nodiscard]] uint32_t level_of(uint32_t variable) const { return levels_[variable]; }
  // Sifts now.
  void reorder();
  // Only `reorder` sifts from now on.
  void keep_order() { keeps_order_ = true; }

 private:
  friend class Bdd;
  using Edge = uint32_t;  // twice the index of a node, plus 1 if complemented
  static constexpr Edge kTrue = 0;
  static constexpr Edge kFalse = 1;
  static constexpr Edge kNone = UINT32_MAX;

  struct Node {
    uint32_t variable;
    Edge low;
    Edge high;            // never complemented
    uint32_t next;        // in its bucket, or among the free nodes; 0 ends both
    uint32_t references;  // by handles and by nodes, even dead ones
  };
  // The nodes of one variable.
  struct Table {
    std::vector<uint32_t> buckets = std::vector<uint32_t>(8);
    uint32_t size = 0;
    uint32_t& bucket(Edge low, Edge high) { return buckets[hash_step(1, pair_key(low, high)) & (buckets.size() - 1)]; }
  };
  enum class Operation : uint8_t { Ite, AndExists, Restrict };
  struct Computed {
    Edge f = kNone;
    Edge g = 0;
    uint32_t h_and_operation = 0;
    Edge result = 0;
  };
  struct Crowded : std::exception {};

  [[nodiscard]] uint32_t level(Edge f) const { return levels_[nodes_[f / 2].variable]; }
  // Low and high, with respect to the variable at a level that is not below that of `f`.
  [[nodiscard]] std::pair<Edge, Edge> branches(Edge f, uint32_t at_level) const {
    if (level(f) != at_level) return {f, f};
    return {nodes_[f / 2].low ^ (f & 1), nodes_[f / 2].high ^ (f & 1)};
  }
  template <class Compute>
  Bdd run(Compute compute);
  template <class Compute>
  Edge cached(Operation operation, Edge f, Edge g, Edge h, Compute compute);
  Edge ite(Edge f, Edge g, Edge h);
  Edge either(Edge f, Edge g) { return ite(f, kTrue, g); }
  Edge and_exists(Edge f, Edge g, Edge cube);
  Edge restrict(Edge f, Edge care);
  Edge compose(Edge f, std::span<const Bdd> functions, HashMap<uint64_t, Edge>& done);
  std::vector<uint32_t> nodes_below(Edge f);

  // Memory and order, in bdd_order.cpp.
  Edge node(uint32_t variable, Edge low, Edge high);
  void link(uint32_t index);
  void release(uint32_t index);
  void rehash(Table& table, size_t bucket_count);
  template <class Wanted>
  void unlink_all(Table& table, Wanted wanted);
  void collect_garbage();
  void make_room();
  void plan_sifting();
  void finish_sifting();
  void sift(uint32_t variable);
  void swap_with_next(uint32_t upper_level);

  Budget& budget_;
  std::vector<Node> nodes_;
  std::vector<Table> tables_;
  std::vector<uint32_t> levels_;  // by variable; the constant has the variable and the level kMaxVariables
  std::vector<uint32_t> order_;   // by level
  std::vector<Computed> computed_;
  std::vector<uint32_t> unlinked_;
  std::vector<uint32_t> to_sift_;
  std::vector<bool> seen_;
  bool keeps_order_ = false;
  uint32_t free_ = 0;
  uint32_t used_ = 0;
  uint32_t max_nodes_;
  uint32_t collect_at_;      // between operations
  uint32_t crowded_at_ = 0;  // within one
  uint32_t sift_at_ = 1U << 11;
  uint64_t work_since_sifting_ = 0;
  uint64_t work_of_sifting_ = 0;
  uint64_t pause_at_ = UINT64_MAX;
};

inline Bdd::Bdd(Bdds* owner, uint32_t edge) : owner_(owner), edge_(edge) {
  if (owner_ != nullptr) ++owner_->nodes_[edge_ / 2].references;
}
inline Bdd::~Bdd() {
  if (owner_ != nullptr) --owner_->nodes_[edge_ / 2].references;
}
inline Bdd Bdd::operator&(const Bdd& other) const { return owner_->ite(*this, other, owner_->constant(false)); }
inline Bdd Bdd::operator^(const Bdd& other) const { return owner_->ite(*this, ~other, other); }
inline uint32_t Bdd::top() const { return owner_->nodes_[edge_ / 2].variable; }
inline Bdd Bdd::branch(bool value) const {
  const auto [low, high] = owner_->branches(edge_, owner_->level(edge_));
  return {owner_, value ? high : low};
}

}  // namespace herbrand::sat
