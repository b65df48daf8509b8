// QCIR-G14. Quantifiers inside the circuit move behind the prefix, the last gate's first. That is sound if each binds
// variables of its own, and the output is monotone in it or in its negation.
#include <algorithm>
#include <cctype>
#include <optional>
#include <utility>

#include "frontend/cursor.hpp"
#include "frontend/qdimacs/problem.hpp"
#include "util/hash.hpp"

namespace herbrand::qdimacs {
namespace {

using qbf::Gate;

class QcirReader {
 public:
  QcirReader(std::string_view text, const std::string& file, Problem& problem, Budget& budget)
      : cursor_(text, file), problem_(problem), budget_(budget) {}

  void read() {
    for (skip(); !cursor_.is_at_end(); skip()) read_statement();
    if (!output_name_) cursor_.fail(cursor_.offset(), "the circuit has no output(...)");
    output_ = Lit(variable(*output_name_), is_output_negative_);
    for (const Symbol& symbol : std::span(symbols_).subspan(1)) {
      if (symbol.role != Role::Unbound) continue;
      cursor_.fail(symbol.offset, std::string(symbol.name) + " is neither quantified nor a gate");
    }
    if (!binders_.empty()) lift_binders();
    for (const Gate& gate : problem_.gates) prefix().add_existential(gate.output.var());
    prefix().finish();
    problem_.formula.clauses.push_back({output_});
    for (const Symbol& symbol : std::span(symbols_).subspan(1)) {
      problem_.names.emplace_back(symbol.role == Role::Gate ? "" : symbol.name);
    }
    problem_.stated_size = problem_.gates.size();
    problem_.stated_variables = symbols_.size() - 1 - problem_.gates.size();
  }

 private:
  enum class Role : uint8_t { Unbound, Variable, Gate };
  struct Symbol {
    std::string_view name;
    size_t offset = 0;
    Role role = Role::Unbound;
  };
  // A quantifier inside the circuit. Its gate passes the body on.
  struct Binder {
    BoolVar gate;
    size_t offset;
    bool is_universal;
    std::vector<BoolVar> variables;
  };

  qbf::Prefix& prefix() { return problem_.formula.prefix; }

  void skip() {
    for (cursor_.skip_space(); cursor_.peek() == '#'; cursor_.skip_space()) cursor_.skip_line();
  }

  bool take(char wanted) {
    skip();
    return cursor_.take(wanted);
  }

  void expect(char wanted) {
    if (!take(wanted)) cursor_.fail(cursor_.offset(), std::string("expected '") + wanted + "'");
  }

  Symbol read_name() {
    skip();
    budget_.charge(4);
    const size_t offset = cursor_.offset();
    const std::string_view name = cursor_.take_while([](char next) {
      return static_cast<uint8_t>(next) > ' ' && std::string_view("(),;=#-").find(next) == std::string_view::npos;
    });
    if (name.empty()) cursor_.fail(offset, cursor_.is_at_end() ? "the file ends too soon" : "expected a name");
    return {name, offset};
  }

  static std::string keyword(const Symbol& symbol) {
    std::string word(symbol.name);
    for (char& letter : word) letter = static_cast<char>(std::tolower(static_cast<uint8_t>(letter)));
    return word;
  }

  BoolVar variable(const Symbol& symbol) {
    const auto [place, is_new] = variables_.try_emplace(symbol.name, symbols_.size());
    if (is_new) symbols_.push_back(symbol);
    return place->second;
  }

  BoolVar declare(const Symbol& symbol, Role role) {
    const BoolVar var = variable(symbol);
    if (symbols_[var].role != Role::Unbound)
      cursor_.fail(symbol.offset, std::string(symbol.name) + " is declared twice");
    symbols_[var].role = role;
    return var;
  }

  Lit read_literal() {
    const bool is_negative = take('-');
    return {variable(read_name()), is_negative};
  }

  template <class ReadItem>
  void read_list(char end, ReadItem read_item) {
    if (take(end)) return;
    do {
      read_item();
    } while (take(','));
    expect(end);
  }

  void read_statement() {
    const Symbol first = read_name();
    if (take('=')) return read_gate(first);
    const std::string word = keyword(first);
    if (word != "output" && word != "exists" && word != "forall" && word != "free") {
      cursor_.fail(first.offset, "expected a quantifier, the output or a gate");
    }
    expect('(');
    if (word == "output") {
      if (output_name_) cursor_.fail(first.offset, "the circuit has a second output");
      is_output_negative_ = take('-');
      output_name_ = read_name();
      return expect(')');
    }
    if (word == "free" && !prefix().universals().empty()) cursor_.fail(first.offset, "free must come before forall");
    read_list(')', [&] {
      const BoolVar var = declare(read_name(), Role::Variable);
      word == "forall" ? prefix().add_universal(var) : prefix().add_existential(var);
    });
  }

  void read_gate(const Symbol& name) {
    const Symbol type = read_name();
    const std::string word = keyword(type);
    const bool is_binder = word == "exists" || word == "forall";
    if (!is_binder && word != "and" && word != "or" && word != "xor" && word != "ite") {
      cursor_.fail(type.offset, "expected and, or, xor, ite, exists or forall");
    }
    expect('(');
    std::vector<BoolVar> bound;
    if (is_binder) read_list(';', [&] { bound.push_back(declare(read_name(), Role::Variable)); });
    Gate gate{word == "xor" ? Gate::Kind::Xor : word == "ite" ? Gate::Kind::Ite : Gate::Kind::And, {}, {}};
    read_list(')', [&] { gate.inputs.push_back(read_literal() ^ (word == "or")); });
    const size_t arity = is_binder ? 1 : word == "xor" ? 2 : word == "ite" ? 3 : gate.inputs.size();
    if (gate.inputs.size() != arity) {
      cursor_.fail(type.offset, word + " takes " + std::to_string(arity) + (arity == 1 ? " operand" : " operands"));
    }
    const size_t known = symbols_.size();
    gate.output = Lit(declare(name, Role::Gate), word == "or");
    if (gate.output.var() < known) {
      cursor_.fail(symbols_[gate.output.var()].offset,
                   "gate " + std::string(name.name) + " is used before it is defined");
    }
    if (is_binder) binders_.push_back({gate.output.var(), type.offset, word == "forall", std::move(bound)});
    problem_.gates.push_back(std::move(gate));
  }

  // By literal: whether making it true can help the output.
  [[nodiscard]] std::vector<bool> polarities() const {
    std::vector<bool> helps(2 * symbols_.size());
    helps[output_.code] = true;
    for (auto gate = problem_.gates.rbegin(); gate != problem_.gates.rend(); ++gate) {
      for (const bool flip : {false, true}) {
        for (size_t i = 0; i < gate->inputs.size() && helps[(gate->output ^ flip).code]; ++i) {
          helps[(gate->inputs[i] ^ flip).code] = true;
          const bool is_monotone = gate->kind == Gate::Kind::And || (gate->kind == Gate::Kind::Ite && i > 0);
          if (!is_monotone) helps[(gate->inputs[i] ^ !flip).code] = true;
        }
      }
    }
    return helps;
  }

  // Follows the variables of up to 64 binders to the output, each binder in a bit.
  void check_scopes(std::span<const Binder> binders) const {
    std::vector<uint64_t> reads(symbols_.size());
    std::vector<uint64_t> binds(symbols_.size());
    for (size_t i = 0; i < binders.size(); ++i) {
      binds[binders[i].gate] = uint64_t{1} << i;
      for (const BoolVar var : binders[i].variables) reads[var] = uint64_t{1} << i;
    }
    for (const Gate& gate : problem_.gates) {
      budget_.charge(1 + gate.inputs.size() / 4);
      for (const Lit input : gate.inputs) reads[gate.output.var()] |= reads[input.var()] & ~binds[gate.output.var()];
    }
    for (const Binder& binder : binders) {
      if ((reads[output_.var()] & binds[binder.gate]) == 0) continue;
      cursor_.fail(binder.offset, "a variable of this quantifier is used outside it");
    }
  }

  void lift_binders() {
    for (size_t first = 0; first < binders_.size(); first += 64) {
      check_scopes(std::span(binders_).subspan(first, std::min<size_t>(64, binders_.size() - first)));
    }
    const std::vector<bool> helps = polarities();
    for (auto binder = binders_.rbegin(); binder != binders_.rend(); ++binder) {
      const bool is_negated = helps[Lit(binder->gate, true).code];
      if (is_negated && helps[Lit(binder->gate, false).code]) {
        cursor_.fail(binder->offset, "a quantifier that is used both negated and plain is not supported");
      }
      for (const BoolVar var : binder->variables) {
        binder->is_universal != is_negated ? prefix().add_universal(var) : prefix().add_existential(var);
      }
    }
  }

  Cursor cursor_;
  Problem& problem_;
  Budget& budget_;
  HashMap<std::string_view, BoolVar> variables_;
  std::vector<Symbol> symbols_{Symbol{}};
  std::vector<Binder> binders_;
  // The output is named before its gate is defined, so it is looked up last.
  std::optional<Symbol> output_name_;
  bool is_output_negative_ = false;
  Lit output_;
};

}  // namespace

void read_qcir(std::string_view text, const std::string& file, Problem& problem, Budget& budget) {
  QcirReader(text, file, problem, budget).read();
}

}  // namespace herbrand::qdimacs
