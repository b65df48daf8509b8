#include "qbf/partial_equivalence.hpp"

#include "util/hash.hpp"

namespace herbrand::qbf {
namespace {

// Copies a circuit into a builder's graph, node by node, so that the boxes can be met on the way.
class CircuitImage {
 public:
  CircuitImage(const sat::Aig& source, sat::Aig& target, Budget& budget)
      : source_(source), target_(target), budget_(budget) {}

  void bind(uint32_t label, sat::Edge edge) { inputs_[label] = edge; }

  // The inputs of this node and of all before it must be bound.
  sat::Edge of(sat::Edge edge) {
    for (uint32_t node = images_.size(); node <= edge.node(); ++node) {
      budget_.charge(3);
      images_.push_back(source_.is_input(node)
                            ? inputs_.at(source_.label(node))
                            : target_.conjoin(known(source_.left(node)), known(source_.right(node))));
    }
    return known(edge);
  }

 private:
  [[nodiscard]] sat::Edge known(sat::Edge edge) const { return images_[edge.node()] ^ edge.negated(); }

  const sat::Aig& source_;
  sat::Aig& target_;
  Budget& budget_;
  HashMap<uint64_t, sat::Edge> inputs_;
  std::vector<sat::Edge> images_{sat::kFalseEdge};
};

}  // namespace

PartialEquivalence::PartialEquivalence(const sat::Circuit& specification, const PartialCircuit& implementation,
                                       const Options& options, Budget& budget)
    : implementation_(implementation),
      builder_(budget),
      solver_(encode(specification, budget), options, budget, Certify::IfTrue) {}

Formula PartialEquivalence::encode(const sat::Circuit& specification, Budget& budget) {
  HashMap<std::string_view, sat::Edge> universals;
  const auto image_of = [&](const sat::Circuit& circuit) {
    CircuitImage image(circuit.aig, builder_.aig, budget);
    for (const sat::Circuit::Input& input : circuit.inputs) {
      sat::Edge& universal = universals[input.name];
      if (!universal) universal = builder_.new_variable(1);
      image.bind(input.label, universal);
    }
    return image;
  };
  CircuitImage wanted = image_of(specification);
  CircuitImage built = image_of(implementation_.circuit);
  for (const PartialCircuit::Use& use : implementation_.uses) {
    std::vector<sat::Edge> arguments = use.arguments;
    for (sat::Edge& argument : arguments) argument = built.of(argument);
    const std::vector<sat::Edge> results = builder_.call(use.box, arguments, use.results.size());
    for (size_t i = 0; i < results.size(); ++i) built.bind(use.results[i], results[i]);
  }
  HashMap<std::string_view, sat::Edge> targets;
  for (const sat::Circuit::Output& output : specification.outputs) targets[output.name] = wanted.of(output.function);
  std::vector<sat::Edge> agreements;
  agreements.reserve(targets.size());
  for (const sat::Circuit::Output& output : implementation_.circuit.outputs) {
    agreements.push_back(builder_.aig.equivalence(built.of(output.function), targets.at(output.name)));
  }
  return builder_.finish(builder_.aig.conjoin(agreements));
}

sat::Circuit PartialEquivalence::filling(uint32_t box) const {
  const PartialCircuit::Box& ports = implementation_.boxes[box];
  sat::Circuit circuit;
  std::vector<sat::Edge> functions;
  if (const std::optional<Certificate>& skolem = solver_.certificate())
    functions = builder_.definition(box, *skolem, circuit.aig);
  functions.resize(ports.outputs.size(), sat::kFalseEdge);
  for (uint32_t i = 0; i < ports.inputs.size(); ++i) circuit.inputs.push_back({i, ports.inputs[i]});
  for (size_t i = 0; i < functions.size(); ++i) circuit.outputs.push_back({functions[i], ports.outputs[i]});
  return circuit;
}

}  // namespace herbrand::qbf
