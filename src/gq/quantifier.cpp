#include "gq/quantifier.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>
#include <string>

namespace herbrand::gq {
namespace {

using smtlib::Determiner;
using Form = Determiner::Form;

constexpr uint32_t kDeepestQuantifier = 100;
constexpr int64_t kLargestDenominator = 100'000;

std::vector<std::string_view> tokens_of(std::string_view text) {
  std::vector<std::string_view> tokens;
  while (!text.empty()) {
    const size_t length = std::max<size_t>(std::min(text.find_first_of("() \t\r\n"), text.size()), 1);
    if (text.find_first_of(" \t\r\n") != 0) tokens.push_back(text.substr(0, length));
    text.remove_prefix(length);
  }
  return tokens;
}

const Determiner* determiner_of(std::string_view word) {
  return smtlib::find_determiner(word.starts_with("gq.") ? word.substr(3) : word);
}

bool accept(std::span<const std::string_view>& tokens, std::string_view token) {
  if (tokens.empty() || tokens[0] != token) return false;
  tokens = tokens.subspan(1);
  return true;
}

void note_step(Monotonicity& monotonicity, bool smaller, bool larger) {
  monotonicity.is_increasing &= !smaller || larger;
  monotonicity.is_decreasing &= !larger || smaller;
}

}  // namespace

Quantifier::Quantifier(std::string_view text) {
  const std::vector<std::string_view> all = tokens_of(text);
  Tokens tokens = all;
  read(tokens, 0);
  if (!tokens.empty()) throw QuantifierError("unexpected " + std::string(tokens[0]) + " after the quantifier");
}

bool Quantifier::starts_one(std::string_view word) {
  const std::vector<std::string_view> tokens = tokens_of(word);
  return !tokens.empty() && (tokens[0] == "(" || determiner_of(tokens[0]) != nullptr);
}

size_t Quantifier::add(Node node) {
  nodes_.push_back(std::move(node));
  return nodes_.size() - 1;
}

size_t Quantifier::read(Tokens& tokens, uint32_t depth) {
  if (depth > kDeepestQuantifier) throw QuantifierError("a quantifier can be nested at most 100 deep");
  if (tokens.empty()) throw QuantifierError("the quantifier ends too early");
  const std::string_view first = tokens[0];
  tokens = tokens.subspan(1);
  if (first != "(") return read_determiner(first, tokens);
  Node node{accept(tokens, "not")   ? Connective::Not
            : accept(tokens, "and") ? Connective::And
            : accept(tokens, "or")  ? Connective::Or
                                    : Connective::None};
  if (node.connective == Connective::None) accept(tokens, "_");
  do {
    node.children.push_back(read(tokens, depth + 1));
  } while (!accept(tokens, ")"));
  if (node.connective <= Connective::Not && node.children.size() > 1) {
    throw QuantifierError("only `and` and `or` take several quantifiers");
  }
  return node.connective == Connective::None ? node.children[0] : add(std::move(node));
}

size_t Quantifier::read_determiner(std::string_view name, Tokens& tokens) {
  const Determiner* row = determiner_of(name);
  if (row == nullptr) throw QuantifierError("unknown quantifier " + std::string(name));
  Determiner determiner = *row;
  for (uint32_t i = 0; i < row->written_indices; ++i, tokens = tokens.subspan(1)) {
    const std::string_view digits = tokens.empty() ? std::string_view("?") : tokens[0];
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), determiner.indices[i]);
    if (error != std::errc() || end != digits.end()) {
      throw QuantifierError(std::string(name) + (row->written_indices == 1 ? " needs a number" : " needs two numbers") +
                            " below 2^32");
    }
  }
  if (determiner.form == Form::MoreThan) return add_fraction(determiner);
  threshold_ = std::max<uint64_t>(threshold_, determiner.indices[0]);
  return add({Connective::None, determiner});
}

size_t Quantifier::add_fraction(Determiner determiner) {
  const auto [above, below] = determiner.indices;
  if (below == 0) throw QuantifierError("the denominator of more-than is zero");
  if (above == 0) return add({Connective::None, *determiner_of("some")});
  if (above >= below) return add({Connective::Or});
  const int64_t numerator = above / std::gcd(above, below);
  const int64_t denominator = below / std::gcd(above, below);
  if (denominator > kLargestDenominator) throw QuantifierError("a denominator can be at most 100000");
  if (denominator_ != 0 && (numerator != numerator_ || denominator != denominator_)) {
    throw QuantifierError("a quantifier can have only one fraction, as its automaton has one stack");
  }
  numerator_ = numerator;
  denominator_ = denominator;
  return add({Connective::None, determiner});
}

bool Quantifier::holds(uint64_t outside, uint64_t inside) const {
  const int64_t balance = weight(false) * static_cast<int64_t>(outside) + weight(true) * static_cast<int64_t>(inside);
  return accepts(outside > 0, inside, balance > 0);
}

bool Quantifier::accepts(bool has_outside, uint64_t inside, bool exceeds_fraction) const {
  return accepts(nodes_.back(), has_outside, inside, exceeds_fraction);
}

bool Quantifier::accepts(const Node& node, bool has_outside, uint64_t inside, bool exceeds_fraction) const {
  const auto is_true = [&](size_t child) { return accepts(nodes_[child], has_outside, inside, exceeds_fraction); };
  if (node.connective == Connective::Not) return !is_true(node.children[0]);
  if (node.connective == Connective::And) return std::ranges::all_of(node.children, is_true);
  if (node.connective == Connective::Or) return std::ranges::any_of(node.children, is_true);
  switch (node.determiner.form) {
    case Form::Every: return !has_outside;
    case Form::Some: return inside > 0;
    case Form::No: return inside == 0;
    case Form::Even: return inside % 2 == 0;
    case Form::AtLeast: return inside >= node.determiner.indices[0];
    case Form::AtMost: return inside <= node.determiner.indices[0];
    case Form::Exactly: return inside == node.determiner.indices[0];
    case Form::MoreThan: break;
  }
  return exceeds_fraction;
}

bool Quantifier::needs_stack() const {
  const auto matters = [&](uint64_t inside) { return accepts(true, inside, true) != accepts(true, inside, false); };
  return denominator_ != 0 && (matters(threshold_ + 1) || matters(threshold_ + 2));
}

// Pairs of the numbers outside and inside, among which each kind of step to a neighbour occurs: those near an edge of
// the plane, and near the line of the fraction.
std::vector<std::pair<uint64_t, uint64_t>> Quantifier::telling_points() const {
  std::vector<std::pair<uint64_t, uint64_t>> points;
  for (uint64_t inside = 0; inside <= threshold_ + 4 * numerator_ + 4; ++inside) {
    const auto line = [&](uint64_t at) { return numerator_ == 0 ? 0 : at * weight(true) / numerator_; };
    for (const uint64_t centre : {uint64_t{0}, line(inside), line(inside + 1)}) {
      for (uint64_t outside = std::max<uint64_t>(centre, 2) - 2; outside <= centre + 2; ++outside) {
        points.emplace_back(outside, inside);
      }
    }
  }
  return points;
}

Monotonicity Quantifier::in_restriction() const {
  Monotonicity monotonicity;
  for (const auto& [outside, inside] : telling_points()) {
    note_step(monotonicity, holds(outside, inside), holds(outside + 1, inside));
    note_step(monotonicity, holds(outside, inside), holds(outside, inside + 1));
  }
  return monotonicity;
}

Monotonicity Quantifier::in_scope() const {
  Monotonicity monotonicity;
  for (const auto& [outside, inside] : telling_points()) {
    note_step(monotonicity, holds(outside + 1, inside), holds(outside, inside + 1));
  }
  return monotonicity;
}

}  // namespace herbrand::gq
