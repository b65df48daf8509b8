#include <algorithm>
#include <deque>
#include <utility>

#include "frontend/blif/blif.hpp"
#include "frontend/blif/models.hpp"
#include "util/hash.hpp"

namespace herbrand::blif {
namespace {

using sat::Edge;

// Makes nets and cells for each instance of a model, and then evaluates the cells that the outputs read.
class Flattener {
 public:
  Flattener(std::string_view text, const std::string& file, Budget& budget)
      : cursor_(text, file), budget_(budget), models_(read_models(cursor_, budget)) {}

  qbf::PartialCircuit flatten() {
    index_models();
    const ModelText& top = models_[0];
    if (top.is_black_box) cursor_.fail(top.name.offset, "the first model must be the circuit, and not a black box");
    Instance root{&top, 0, {}};
    for (const Word& input : top.inputs) {
      const NetId id = net(root, input);
      drive(id, input, kInput);
      nets_[id].value = result_.circuit.aig.input(labels_);
      result_.circuit.inputs.push_back({labels_++, std::string(input.text)});
    }
    std::vector<NetId> outputs;
    outputs.reserve(top.outputs.size());
    for (const Word& output : top.outputs) outputs.push_back(net(root, output));
    for (pending_.push_back(std::move(root)); !pending_.empty(); pending_.pop_front()) expand(pending_.front());
    for (size_t i = 0; i < outputs.size(); ++i) {
      result_.circuit.outputs.push_back({evaluate(outputs[i]), std::string(top.outputs[i].text)});
    }
    return std::move(result_);
  }

 private:
  using NetId = uint32_t;
  using Nets = HashMap<std::string_view, NetId>;
  static constexpr uint32_t kUndriven = UINT32_MAX;
  static constexpr uint32_t kInput = UINT32_MAX - 1;

  struct Net {
    Word name;
    uint32_t cell = kUndriven;
    Edge value{};
  };
  // Without a cover it is a use of the box.
  struct Cell {
    const Cover* cover;
    uint32_t box;
    std::vector<NetId> inputs{};
    std::vector<NetId> outputs{};
    // How many inputs are known to have values.
    size_t ready = 0;
    bool is_open = false;
  };
  struct Instance {
    const ModelText* model;
    size_t depth;
    Nets nets;
  };

  [[noreturn]] void fail(const Word& word, const std::string& cause) const {
    cursor_.fail(word.offset, std::string(word.text) + " " + cause);
  }

  void index_models() {
    const auto names = [](const std::vector<Word>& words) {
      std::vector<std::string> result(words.size());
      for (size_t i = 0; i < words.size(); ++i) result[i] = words[i].text;
      return result;
    };
    for (const ModelText& model : models_) {
      if (!by_name_.try_emplace(model.name.text, &model, result_.boxes.size()).second)
        fail(model.name, "is defined twice");
      if (!model.is_black_box) continue;
      if (!model.covers.empty() || !model.subcircuits.empty()) fail(model.name, "is a black box, but has contents");
      result_.boxes.push_back({std::string(model.name.text), names(model.inputs), names(model.outputs)});
    }
  }

  NetId net(Instance& instance, const Word& name) {
    budget_.charge(5);
    const auto [place, is_new] = instance.nets.try_emplace(name.text, nets_.size());
    if (is_new) nets_.push_back({name});
    return place->second;
  }

  void drive(NetId id, const Word& name, uint32_t cell) {
    if (std::exchange(nets_[id].cell, cell) != kUndriven) fail(name, "has two drivers");
  }

  void add_cell(Cell cell, Instance& instance, std::span<const Word> inputs, std::span<const Word> outputs) {
    for (const Word& input : inputs) cell.inputs.push_back(net(instance, input));
    for (const Word& output : outputs) {
      cell.outputs.push_back(net(instance, output));
      drive(cell.outputs.back(), output, cells_.size());
    }
    cells_.push_back(std::move(cell));
  }

  void expand(Instance& instance) {
    for (const Cover& cover : instance.model->covers) add_cell({&cover, 0}, instance, cover.inputs, {&cover.output, 1});
    for (const Subcircuit& subcircuit : instance.model->subcircuits) {
      const auto found = by_name_.find(subcircuit.model.text);
      if (found == by_name_.end()) fail(subcircuit.model, "has no .model; a black box needs one with .blackbox");
      if (instance.depth >= models_.size()) fail(subcircuit.model, "is part of a model that contains itself");
      const auto [model, box] = found->second;
      Instance inner{model, instance.depth + 1, connect(subcircuit, *model, instance)};
      if (model->is_black_box) {
        add_cell({nullptr, box}, inner, model->inputs, model->outputs);
      } else {
        pending_.push_back(std::move(inner));
      }
    }
  }

  Nets connect(const Subcircuit& subcircuit, const ModelText& model, Instance& outer) {
    HashSet<std::string_view> ports;
    for (const Word& port : model.inputs) ports.insert(port.text);
    for (const Word& port : model.outputs) ports.insert(port.text);
    budget_.charge(20 + 3 * ports.size());
    Nets nets;
    for (const Subcircuit::Connection& connection : subcircuit.connections) {
      if (!ports.contains(connection.port.text)) fail(connection.port, "is no port of " + std::string(model.name.text));
      if (!nets.emplace(connection.port.text, net(outer, connection.signal)).second)
        fail(connection.port, "is connected twice");
    }
    for (const Word& port : model.inputs) {
      if (!nets.contains(port.text)) fail(subcircuit.model, "lacks its input " + std::string(port.text));
    }
    return nets;
  }

  Edge evaluate(NetId root) {
    for (std::vector<NetId> path{root}; !nets_[root].value;) {
      const Net& net = nets_[path.back()];
      if (net.cell == kUndriven) fail(net.name, "has no driver");
      Cell& cell = cells_[net.cell];
      cell.is_open = true;
      while (cell.ready < cell.inputs.size() && nets_[cell.inputs[cell.ready]].value) ++cell.ready;
      if (cell.ready == cell.inputs.size()) {
        compute(cell);
        path.pop_back();
        continue;
      }
      path.push_back(cell.inputs[cell.ready]);
      const Net& next = nets_[path.back()];
      if (next.cell != kUndriven && cells_[next.cell].is_open) fail(next.name, "depends on itself");
    }
    return nets_[root].value;
  }

  void compute(const Cell& cell) {
    sat::Aig& aig = result_.circuit.aig;
    std::vector<Edge> inputs(cell.inputs.size());
    for (size_t i = 0; i < inputs.size(); ++i) inputs[i] = nets_[cell.inputs[i]].value;
    if (cell.cover == nullptr) {
      result_.uses.push_back({cell.box, inputs, {}});
      for (const NetId output : cell.outputs) {
        result_.uses.back().results.push_back(labels_);
        nets_[output].value = aig.input(labels_++);
      }
      return;
    }
    std::vector<Edge> products;
    for (const std::string_view row : cell.cover->rows) {
      budget_.charge(5 + 2 * row.size());
      std::vector<Edge> factors;
      for (size_t i = 0; i < row.size(); ++i) {
        if (row[i] != '-') factors.push_back(inputs[i] ^ (row[i] == '0'));
      }
      products.push_back(aig.conjoin(factors));
    }
    nets_[cell.outputs[0]].value = aig.disjoin(products) ^ !cell.cover->value;
  }

  Cursor cursor_;
  Budget& budget_;
  std::vector<ModelText> models_;
  // With its number among the boxes, if it is one.
  HashMap<std::string_view, std::pair<const ModelText*, uint32_t>> by_name_;
  std::deque<Instance> pending_;
  std::vector<Net> nets_;
  std::vector<Cell> cells_;
  uint32_t labels_ = 0;
  qbf::PartialCircuit result_;
};

}  // namespace

qbf::PartialCircuit read_circuit(std::string_view text, const std::string& file, Budget& budget) {
  return Flattener(text, file, budget).flatten();
}

}  // namespace herbrand::blif
