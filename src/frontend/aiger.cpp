#include "frontend/aiger.hpp"

#include <algorithm>
#include <charconv>

#include "util/hash.hpp"

namespace herbrand {
namespace {

// The inputs of a binary file take no room in it, so its size is no bound.
constexpr uint32_t kMostBinaryInputs = 1U << 20;

class AigerReader {
 public:
  AigerReader(std::string_view text, const std::string& name) : text_(text), name_(name) {}

  sat::Circuit read() {
    read_header();
    for (uint32_t i = 0; i < input_count_; ++i) {
      define(is_binary_ ? Mention{2 * (i + 1), at_} : literal(), {circuit_.aig.input(i)});
      if (!is_binary_) end_line();
      circuit_.inputs.push_back({i, {}});
    }
    std::vector<Mention> roots;
    for (uint32_t i = 0; i < latch_count_; ++i) roots.push_back(read_latch(input_count_ + i));
    for (uint32_t i = 0; i < output_count_; ++i) {
      roots.push_back(literal());
      end_line();
    }
    for (uint32_t i = 0; i < gate_count_; ++i) read_gate(2 * (input_count_ + latch_count_ + i + 1));
    for (uint32_t i = 0; i < latch_count_; ++i) circuit_.latches[i].next = resolve(roots[i]) ^ starts_true_[i];
    for (size_t i = latch_count_; i < roots.size(); ++i) circuit_.outputs.push_back({resolve(roots[i]), {}});
    read_symbols();
    return std::move(circuit_);
  }

 private:
  struct Mention {
    uint32_t code = 0;
    size_t offset = 0;
  };
  struct Definition {
    sat::Edge edge;
    Mention left{};
    Mention right{};
    bool is_open = false;
  };

  [[noreturn]] void fail(size_t offset, const std::string& cause) const {
    Position position;
    position.advance(text_.substr(0, offset));
    throw InputError(name_ + ":" + std::to_string(position.line) + ":" + std::to_string(position.column) + ": " +
                     cause);
  }

  void skip(std::string_view characters) { at_ = std::min(text_.find_first_not_of(characters, at_), text_.size()); }

  bool is_at_line_end() {
    skip(" \t");
    return at_ == text_.size() || text_[at_] == '\n';
  }

  void end_line() {
    if (!is_at_line_end()) fail(at_, "expected the end of the line");
    at_ = std::min(at_ + 1, text_.size());
    if (!is_binary_) skip(" \t\n");
  }

  std::string_view rest_of_line() {
    std::string_view line = text_.substr(at_, text_.find('\n', at_) - at_);
    at_ += line.size();
    while (line.ends_with(' ') || line.ends_with('\t')) line.remove_suffix(1);
    return line;
  }

  uint32_t number() {
    skip(" \t");
    uint32_t value = 0;
    const auto [end, error] = std::from_chars(text_.data() + at_, text_.data() + text_.size(), value);
    if (error != std::errc()) fail(at_, at_ == text_.size() ? "the circuit ends too soon" : "expected a number");
    at_ = end - text_.data();
    return value;
  }

  Mention literal() {
    skip(" \t");
    const size_t offset = at_;
    return {number(), offset};
  }

  void read_header() {
    skip(" \t\n");
    for (const std::string_view answer : {"REALIZABLE", "UNREALIZABLE", "s cnf"}) {
      if (text_.substr(at_).starts_with(answer)) rest_of_line();
    }
    skip(" \t\n");
    const size_t start = at_;
    is_binary_ = text_.substr(at_).starts_with("aig");
    if (!is_binary_ && !text_.substr(at_).starts_with("aag")) fail(at_, "expected an AIGER header, aag or aig");
    at_ += 3;
    number();
    for (uint32_t* count : {&input_count_, &latch_count_, &output_count_, &gate_count_}) *count = number();
    while (!is_at_line_end()) {
      if (number() != 0) fail(start, "a circuit with properties or constraints is not supported");
    }
    end_line();
    if (is_binary_ && input_count_ > kMostBinaryInputs)
      fail(start, "the circuit has more inputs than the limit of 1,048,576 for the binary format");
    definitions_[0] = {sat::kFalseEdge};
  }

  void define(Mention mention, const Definition& definition) {
    if (mention.code < 2 || mention.code % 2 != 0) fail(mention.offset, "expected an even literal above 0");
    if (!definitions_.emplace(mention.code / 2, definition).second) {
      fail(mention.offset, "literal " + std::to_string(mention.code) + " is defined twice");
    }
  }

  Mention read_latch(uint32_t label) {
    const Mention own = is_binary_ ? Mention{2 * (label + 1), at_} : literal();
    const Mention next = literal();
    const Mention start = is_at_line_end() ? Mention() : literal();
    if (start.code > 1) fail(start.offset, "a latch must start as 0 or 1");
    end_line();
    starts_true_.push_back(start.code == 1);
    define(own, {circuit_.aig.input(label) ^ starts_true_.back()});
    circuit_.latches.push_back({label, {}, {}});
    return next;
  }

  // The binary format gives an operand as its distance below another literal, seven bits to a byte.
  Mention below(uint32_t code) {
    const size_t offset = at_;
    uint64_t distance = 0;
    for (uint32_t shift = 0; shift < 35; shift += 7) {
      if (at_ == text_.size()) fail(at_, "the circuit ends too soon");
      const auto byte = static_cast<uint8_t>(text_[at_++]);
      distance |= uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80 && distance <= code) return {static_cast<uint32_t>(code - distance), offset};
      if (byte < 0x80) break;
    }
    fail(offset, "the operand of a gate is out of range");
  }

  void read_gate(uint32_t binary_code) {
    const Mention own = is_binary_ ? Mention{binary_code, at_} : literal();
    const Mention left = is_binary_ ? below(own.code) : literal();
    const Mention right = is_binary_ ? below(left.code) : literal();
    if (!is_binary_) end_line();
    define(own, {{}, left, right});
  }

  Definition& definition_of(Mention mention) {
    const auto found = definitions_.find(mention.code / 2);
    if (found == definitions_.end()) fail(mention.offset, "literal " + std::to_string(mention.code) + " is undefined");
    return found.value();
  }

  // In an ASCII file the gates come in any order.
  sat::Edge resolve(Mention root) {
    const auto edge = [&](Mention mention) { return definition_of(mention).edge ^ (mention.code % 2 != 0); };
    for (std::vector<Mention> path{root}; !path.empty();) {
      Definition& gate = definition_of(path.back());
      gate.is_open = !gate.edge;
      const Mention operand = definition_of(gate.left).edge ? gate.right : gate.left;
      if (gate.edge) {
        path.pop_back();
      } else if (definition_of(operand).edge) {
        gate.edge = circuit_.aig.conjoin(edge(gate.left), edge(gate.right));
      } else {
        if (definition_of(operand).is_open) fail(operand.offset, "the gates form a cycle");
        path.push_back(operand);
      }
    }
    return edge(root);
  }

  void read_symbols() {
    for (skip(" \t\n"); at_ < text_.size() && text_[at_] != 'c'; skip(" \t\n")) {
      const size_t start = at_;
      const char kind = text_[at_++];
      if (kind != 'i' && kind != 'l' && kind != 'o')
        fail(start, "expected a symbol, as the header counts no more gates");
      const uint32_t index = number();
      const auto name = [&](auto& ports) {
        if (index >= ports.size()) fail(start, "the symbol names nothing");
        skip(" \t");
        ports[index].name = rest_of_line();
      };
      if (kind == 'i') name(circuit_.inputs);
      if (kind == 'l') name(circuit_.latches);
      if (kind == 'o') name(circuit_.outputs);
    }
    rest_of_line();
    skip("\n");
    circuit_.comment = text_.substr(at_);
    if (circuit_.comment.ends_with('\n')) circuit_.comment.pop_back();
  }

  std::string_view text_;
  const std::string& name_;
  size_t at_ = 0;
  bool is_binary_ = false;
  uint32_t input_count_ = 0;
  uint32_t latch_count_ = 0;
  uint32_t output_count_ = 0;
  uint32_t gate_count_ = 0;
  HashMap<uint64_t, Definition> definitions_;  // by variable
  std::vector<bool> starts_true_;
  sat::Circuit circuit_;
};

}  // namespace

sat::Circuit read_aiger(std::string_view bytes, const std::string& name) {
  const size_t second_line = std::min(bytes.find('\n'), bytes.size());
  if (bytes.starts_with("aig ") || bytes.substr(second_line).starts_with("\naig ")) {
    return AigerReader(bytes, name).read();
  }
  std::string text;
  Decoder().decode(bytes, true, text);
  return AigerReader(text, name).read();
}

}  // namespace herbrand
