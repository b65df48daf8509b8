#include "qbf/certificate.hpp"

#include <stdexcept>
#include <utility>

namespace herbrand::qbf {

void close(Certificate& certificate, const Prefix& prefix, Budget& budget) {
  using sat::Edge;
  const sat::Aig& open = certificate.aig;
  certificate.functions.resize(prefix.variable_count());
  const std::vector<BoolVar>& winners = certificate.truth ? prefix.existentials() : prefix.universals();
  const auto is_loser = [&](BoolVar var) {
    return var < prefix.variable_count() && (certificate.truth ? prefix.is_universal(var) : prefix.is_existential(var));
  };
  const auto function = [&](BoolVar var) {
    if (var == kTrueLit.var()) return sat::kTrueEdge;
    return var < prefix.variable_count() && certificate.functions[var] ? certificate.functions[var] : sat::kFalseEdge;
  };

  sat::Aig closed;
  std::vector<Edge> images(open.size());
  images[0] = sat::kFalseEdge;
  std::vector<uint32_t> path;
  // "None" if the edge has no image yet; it is then next on the path.
  const auto image = [&](Edge edge) {
    if (images[edge.node()]) return images[edge.node()] ^ edge.negated();
    if (path.size() > open.size()) throw std::logic_error("the functions of a certificate read each other in a cycle");
    path.push_back(edge.node());
    return Edge{};
  };
  std::vector<Edge> roots;
  roots.reserve(winners.size());
  for (const BoolVar var : winners) {
    for (image(function(var)); !path.empty();) {
      budget.charge(2);
      const uint32_t node = path.back();
      if (open.is_input(node)) {
        const BoolVar read = open.label(node);
        images[node] = is_loser(read) ? closed.input(read) : image(function(read));
      } else if (const Edge a = image(open.left(node))) {
        if (const Edge b = image(open.right(node))) images[node] = closed.conjoin(a, b);
      }
      if (images[node]) path.pop_back();
    }
    roots.push_back(image(function(var)));
  }

  certificate.aig = sat::Aig();
  roots = certificate.aig.copy(closed, roots, budget);
  certificate.functions.assign(prefix.variable_count(), Edge{});
  for (size_t i = 0; i < winners.size(); ++i) certificate.functions[winners[i]] = roots[i];
}

}  // namespace herbrand::qbf
