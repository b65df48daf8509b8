#include "theory/euf/egraph.hpp"

#include <gtest/gtest.h>

#include "naive_closure.hpp"

namespace herbrand {
namespace {

class RandomGraph : private EGraph::Listener {
 public:
  explicit RandomGraph(uint64_t seed) : words_(terms_, seed) {}

  void step() {
    const uint32_t choice = words_.random.below(10);
    if (choice < 2) {
      scopes_.emplace_back(trail_.size(), equations_.size());
    } else if (choice < 4 && !scopes_.empty()) {
      trail_.undo_to(scopes_.back().first);
      equations_.resize(scopes_.back().second);
      scopes_.pop_back();
    } else if (choice < 7) {
      activate(words_.next(3));
    } else {
      equations_.push_back({activate(words_.next(2)), activate(words_.next(2))});
      graph_.merge(equations_.back().a, equations_.back().b, MergeReason::literal(Lit(equations_.size() - 1, false)));
    }
    while (graph_.has_pending()) graph_.merge_next();
  }

  void check() {
    testing::NaiveClosure all(terms_);
    for (const NodePair equation : equations_) all.merge(graph_.term(equation.a), graph_.term(equation.b));
    const Nodes nodes = graph_.active_nodes().subspan(2);
    for (const Node a : nodes) {
      for (const Node b : nodes) ASSERT_EQ(graph_.are_equal(a, b), all.are_equal(graph_.term(a), graph_.term(b)));
      std::vector<MergeReason> reasons;
      graph_.begin_explanation();
      graph_.explain(a, graph_.root(a), reasons);
      testing::NaiveClosure cited(terms_);
      for (const MergeReason reason : reasons) {
        const NodePair equation = equations_.at(Lit::from_code(reason.data).var());
        cited.merge(graph_.term(equation.a), graph_.term(equation.b));
      }
      ASSERT_TRUE(cited.are_equal(graph_.term(a), graph_.term(graph_.root(a))));
    }
  }

 private:
  void before_merge(Node, Node) override {}
  void after_merge(Node, Node) override {}
  void on_clash(Node, Node) override { FAIL() << "there are no values to clash"; }

  Node activate(Term term) {
    std::vector<Node> args;
    for (const Term arg : terms_.args(term)) args.push_back(activate(arg));
    const Node node = graph_.node(term) ? graph_.node(term) : graph_.add(term, args, 0);
    if (!graph_.is_active(node)) graph_.activate(node);
    return node;
  }

  TermStore terms_;
  Trail trail_;
  Budget budget_;
  EGraph graph_{terms_, trail_, budget_, *this};
  testing::RandomWords words_;
  std::vector<NodePair> equations_;
  std::vector<std::pair<size_t, size_t>> scopes_;
};

TEST(EGraph, ClassesAndExplanationsAgreeWithTheDefinitionUnderBacktracking) {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    RandomGraph graph(seed);
    for (int step = 1; step <= 30; ++step) {
      graph.step();
      if (step % 10 == 0) graph.check();
    }
  }
}

}  // namespace
}  // namespace herbrand
