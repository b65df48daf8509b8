// A snapshot of the array classes, joined by their stores. The theory and the model builder must agree on it.
//
// A class with just one store in it can take that store as its definition. A class cannot if it has more stores or
// constant arrays, lies on a cycle, or is of a recursive sort. It is then *saturated*, as is everything below it: reads
// must travel both ways through its stores, and its value is made from its own reads.
//
//   b = store(a, i, v)                          b is defined by a
//   b = store(a, i, v) = store(c, k, w)         a, b and c are saturated
#pragma once

#include <span>
#include <vector>

#include "term/cardinality.hpp"
#include "theory/euf/egraph.hpp"
#include "util/union_find.hpp"

namespace herbrand {

class StoreGraph {
 public:
  struct Vertex {
    Node root;
    Node store{};     // one of its members, or none
    Node constant{};  // likewise
    bool is_saturated = false;
    uint32_t component = 0;     // the first of the vertices that stores connect it with
    Node component_constant{};  // some constant array in any of those, or none
  };

  StoreGraph(const Signature& signature, const EGraph& egraph, Cardinalities& cardinalities, Budget& budget)
      : signature_(signature), egraph_(egraph), cardinalities_(cardinalities), budget_(budget) {}

  // From all active nodes of array sorts.
  void build(Nodes arrays);

  [[nodiscard]] std::span<const Vertex> vertices() const { return vertices_; }
  [[nodiscard]] uint32_t position(Node array) const { return positions_[egraph_.root(array).id]; }
  [[nodiscard]] const Vertex& vertex(Node array) const { return vertices_[position(array)]; }
  // All that are canonical and matchable.
  [[nodiscard]] Nodes stores() const { return stores_; }
  [[nodiscard]] Nodes constants() const { return constants_; }

  // The argument places in which the class stands, hashed to bits. Two classes may have one value unless these meet.
  [[nodiscard]] uint64_t places(Node root) const;
  // Whether the model can set the component apart from all others, by an entry at an index that no term has.
  [[nodiscard]] bool can_be_marked(const Vertex& vertex) const;

 private:
  void saturate(Node array);
  void saturate_cycles();
  void find_components();

  const Signature& signature_;
  const EGraph& egraph_;
  Cardinalities& cardinalities_;
  Budget& budget_;
  std::vector<Vertex> vertices_;
  std::vector<uint32_t> positions_;  // by root
  std::vector<Node> stores_;
  std::vector<Node> constants_;
  std::vector<Node> stack_;
  std::vector<uint32_t> walks_;
  UnionFind components_;
};

}  // namespace herbrand
