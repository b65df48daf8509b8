#include "frontend/tlsf/reader.hpp"

#include <algorithm>
#include <array>

#include "frontend/tlsf/evaluator.hpp"

namespace herbrand::tlsf {
namespace {

using synth::Formula;

constexpr int64_t kMostSignals = 1 << 20;

enum Section : uint8_t { kInitially, kPreset, kRequire, kAssert, kAssume, kGuarantee, kSectionCount };

constexpr std::pair<std::string_view, Section> kSectionNames[] = {
    {"INITIALLY", kInitially}, {"PRESET", kPreset},       {"REQUIRE", kRequire}, {"REQUIREMENTS", kRequire},
    {"ASSERT", kAssert},       {"INVARIANTS", kAssert},   {"ASSUME", kAssume},   {"ASSUMPTIONS", kAssume},
    {"GUARANTEE", kGuarantee}, {"GUARANTEES", kGuarantee}};

class SpecificationReader {
 public:
  SpecificationReader(std::string_view text, const std::string& name, Budget& budget)
      : lexer_(text, name),
        formulas_(*result_.specification.formulas),
        values_(formulas_, budget),
        evaluator_(lexer_, expressions_, values_, budget) {}

  NamedSpecification read_file() {
    lexer_.expect("INFO");
    read_info();
    if (lexer_.accept("GLOBAL")) read_block([&] { read_global_section(); });
    lexer_.expect("MAIN");
    read_block([&] { read_main_section(); });
    lexer_.expect(Token::Type::End, "the end of the input");
    for (const auto& [section, expression] : statements_) sections_[section].push_back(formula_of(expression));
    result_.specification.formula = whole_formula();
    return std::move(result_);
  }

  NamedSpecification read_formula(std::string_view inputs, std::string_view outputs) {
    for (const bool is_output : {false, true}) {
      for (Lexer list(is_output ? outputs : inputs, is_output ? "--outputs" : "--inputs"); !list.peek().text.empty();) {
        const Token name = list.expect(Token::Type::Word, "the name of a signal");
        if (evaluator_.is_defined(name.text)) list.fail(name.offset, std::string(name.text) + " is declared twice");
        declare_signal(name, is_output);
        list.accept(",");
      }
    }
    const auto is_declared = [&](std::string_view name) { return evaluator_.is_defined(name); };
    const uint32_t root = parse_expression(lexer_, expressions_, {true, is_declared});
    lexer_.expect(Token::Type::End, "an operator");
    for (const Expression& each : expressions_) {
      if (inputs.empty() == outputs.empty() || each.op != Operator::Name || is_declared(each.name)) continue;
      declare_signal({Token::Type::Word, each.name, each.offset}, outputs.empty());
    }
    result_.specification.formula = formula_of(root);
    return std::move(result_);
  }

 private:
  struct Enumeration {
    size_t width = 0;
    std::vector<std::string_view> words;
  };

  template <class Read>
  void read_block(Read read_item) {
    lexer_.expect("{");
    while (!lexer_.accept("}")) read_item();
  }

  // The last semicolon may be missing.
  template <class Read>
  void read_list(Read read_item) {
    read_block([&] {
      if (lexer_.accept(";")) return;
      read_item();
      if (lexer_.peek().text != "}") lexer_.expect(";");
    });
  }

  Token word(const std::string& what) { return lexer_.expect(Token::Type::Word, what); }
  uint32_t expression() { return parse_expression(lexer_, expressions_); }

  void read_info() {
    const size_t start = lexer_.peek().offset;
    std::optional<bool> means_moore;
    std::optional<bool> wants_moore;
    read_block([&] {
      const Token field = word("a field of INFO");
      lexer_.expect(":");
      if (field.text == "SEMANTICS" || field.text == "TARGET") {
        (field.text == "TARGET" ? wants_moore : means_moore) = read_model(field.text == "SEMANTICS");
      } else if (field.text == "TITLE" || field.text == "DESCRIPTION") {
        lexer_.expect(Token::Type::String, "a string");
      } else if (field.text == "TAGS") {
        while (lexer_.peek().type == Token::Type::String || (lexer_.peek().type == Token::Type::Word && is_tag())) {
          lexer_.take();
          lexer_.accept(",");
        }
      } else {
        lexer_.fail(field.offset, "expected TITLE, DESCRIPTION, SEMANTICS, TARGET or TAGS");
      }
    });
    if (!means_moore || !wants_moore) lexer_.fail(start, "INFO needs SEMANTICS and TARGET");
    result_.specification.is_moore = *wants_moore;
    delays_inputs_ = *means_moore && !*wants_moore;
    delays_outputs_ = !*means_moore && *wants_moore;
  }

  [[nodiscard]] bool is_tag() const {
    Lexer ahead = lexer_;
    ahead.take();
    return ahead.peek().text != ":";
  }

  // Returns true for Moore.
  bool read_model(bool may_be_strict) {
    std::optional<bool> is_moore;
    do {
      const std::string_view text = lexer_.peek().text;
      if (text == "Finite") lexer_.fail(lexer_.peek().offset, "finite traces are not supported");
      if (may_be_strict && text == "Strict") {
        is_strict_ = true;
      } else if (!is_moore && (text == "Mealy" || text == "Moore")) {
        is_moore = text == "Moore";
      } else {
        lexer_.fail_expecting(is_moore ? "Strict" : "Mealy or Moore");
      }
      lexer_.take();
    } while (lexer_.accept(","));
    if (!is_moore) lexer_.fail_expecting("Mealy or Moore");
    return *is_moore;
  }

  void read_global_section() {
    if (!lexer_.accept("PARAMETERS") && !lexer_.accept("DEFINITIONS"))
      lexer_.fail_expecting("PARAMETERS or DEFINITIONS");
    read_list([&] { lexer_.accept("enum") ? read_enumeration() : read_definition(); });
  }

  void read_enumeration() {
    const Token name = word("the name of an enumeration");
    lexer_.expect("=");
    Enumeration enumeration;
    do {
      const Token member = word("a member of the enumeration");
      lexer_.expect(":");
      std::vector<std::string_view> words;
      do {
        const Token bits = lexer_.take_bits();
        if (enumeration.words.empty()) enumeration.width = bits.text.size();
        if (bits.text.size() != enumeration.width) lexer_.fail(bits.offset, "the valuations differ in width");
        words.push_back(bits.text);
        enumeration.words.push_back(bits.text);
      } while (lexer_.accept(","));
      evaluator_.define(member, values_.valuations(words));
    } while (lexer_.peek().type == Token::Type::Word);
    if (!enumerations_.emplace(name.text, std::move(enumeration)).second) {
      lexer_.fail(name.offset, std::string(name.text) + " is declared twice");
    }
  }

  void read_definition() {
    const Token name = word("a definition");
    std::vector<std::string_view> parameters;
    if (lexer_.accept("(") && !lexer_.accept(")")) {
      do {
        parameters.push_back(word("a parameter").text);
      } while (lexer_.accept(","));
      lexer_.expect(")");
    }
    lexer_.expect("=");
    const uint32_t first = expression();
    evaluator_.define(name, std::move(parameters), lexer_.peek().text == ":" ? read_cases(name, first) : first);
  }

  uint32_t read_cases(const Token& name, uint32_t guard) {
    std::vector<uint32_t> cases;
    std::vector<uint32_t> fallback;
    while (true) {
      lexer_.expect(":");
      std::vector<uint32_t>& list = expressions_[guard].name == "otherwise" ? fallback : cases;
      list.insert(list.end(), {guard, expression()});
      if (lexer_.peek().text == ";" || lexer_.peek().text == "}") break;
      guard = expression();
    }
    cases.insert(cases.end(), fallback.begin(), fallback.end());
    expressions_.push_back({Operator::Cases, name.offset, std::move(cases)});
    return expressions_.size() - 1;
  }

  void read_main_section() {
    const Token title = word("a section of MAIN");
    if (title.text == "INPUTS" || title.text == "OUTPUTS")
      return read_list([&] { read_port(title.text == "OUTPUTS"); });
    const auto* row = std::ranges::find(kSectionNames, title.text, [](const auto& entry) { return entry.first; });
    if (row == std::end(kSectionNames)) lexer_.fail(title.offset, "MAIN has no section " + std::string(title.text));
    read_list([&] { statements_.emplace_back(row->second, expression()); });
  }

  void read_port(bool is_output) {
    const Token first = word("the name of a signal");
    if (lexer_.accept("[")) {
      const size_t offset = lexer_.peek().offset;
      const Value width = evaluator_.evaluate(expression());
      lexer_.expect("]");
      if (values_.op(width) != Operator::Number || values_.as_number(width) < 0)
        lexer_.fail(offset, "expected a width");
      declare_bus(first, values_.as_number(width), is_output);
    } else if (lexer_.peek().type == Token::Type::Word && enumerations_.contains(first.text)) {
      // A valuation that has no name must never occur.
      const Enumeration& type = enumerations_.at(first.text);
      const Value bus = declare_bus(lexer_.take(), type.width, is_output);
      const Value is_named = values_.apply(Operator::Equal, {bus, values_.valuations(type.words)});
      sections_[is_output ? kAssert : kRequire].push_back(values_.as_formula(is_named));
    } else {
      declare_signal(first, is_output);
    }
  }

  void declare_signal(const Token& name, bool is_output) {
    evaluator_.define(name, add_signal(std::string(name.text), name.offset, is_output));
  }

  Value declare_bus(const Token& name, int64_t width, bool is_output) {
    if (width > kMostSignals - result_.specification.signal_count) {
      lexer_.fail(name.offset, "there are more signals than the limit of 1,048,576");
    }
    ValueList signals;
    signals.reserve(width);
    for (int64_t i = 0; i < width; ++i) {
      signals.push_back(add_signal(std::string(name.text) + "_" + std::to_string(i), name.offset, is_output));
    }
    const Value bus = values_.bus(std::move(signals));
    evaluator_.define(name, bus);
    return bus;
  }

  Value add_signal(std::string name, size_t offset, bool is_output) {
    if (!signal_names_.insert(name).second) lexer_.fail(offset, name + " is declared twice");
    synth::Specification& specification = result_.specification;
    const uint32_t signal = specification.signal_count++;
    (is_output ? specification.outputs : specification.inputs).push_back(signal);
    result_.names.push_back(std::move(name));
    const bool is_delayed = is_output ? delays_outputs_ : delays_inputs_;
    return values_.signal(signal, formulas_.next(formulas_.signal(signal), is_delayed ? 1 : 0));
  }

  Formula formula_of(uint32_t expression) {
    try {
      return values_.as_formula(evaluator_.evaluate(expression));
    } catch (const ValueError& error) {
      lexer_.fail(expressions_[expression].offset, error.what());
    }
  }

  Formula whole_formula() {
    const auto all = [&](Section section) { return formulas_.all(sections_[section]); };
    const Formula required = all(kRequire);
    const Formula asserted = all(kAssert);
    const Formula assumed = formulas_.all({formulas_.always(required), all(kAssume)});
    const Formula owed = formulas_.all({all(kGuarantee), is_strict_ ? synth::kTruth : formulas_.always(asserted)});
    const Formula strict = is_strict_ ? formulas_.weak_until(asserted, ~required) : synth::kTruth;
    const Formula body = formulas_.all({all(kPreset), strict, formulas_.implies(assumed, owed)});
    return formulas_.implies(all(kInitially), body);
  }

  NamedSpecification result_;
  Lexer lexer_;
  synth::Formulas& formulas_;
  Expressions expressions_;
  ValueStore values_;
  Evaluator evaluator_;
  HashMap<std::string_view, Enumeration> enumerations_;
  HashSet<std::string> signal_names_;
  std::vector<std::pair<Section, uint32_t>> statements_;
  std::array<std::vector<Formula>, kSectionCount> sections_;
  bool is_strict_ = false;
  // A target that differs from the semantics puts X before one kind of signal.
  bool delays_inputs_ = false;
  bool delays_outputs_ = false;
};

}  // namespace

NamedSpecification read_file(std::string_view text, const std::string& name, Budget& budget) {
  return SpecificationReader(text, name, budget).read_file();
}

NamedSpecification read_formula(std::string_view formula, std::string_view inputs, std::string_view outputs,
                                Budget& budget) {
  return SpecificationReader(formula, "--formula", budget).read_formula(inputs, outputs);
}

}  // namespace herbrand::tlsf
