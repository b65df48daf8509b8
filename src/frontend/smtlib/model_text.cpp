#include "frontend/smtlib/model_text.hpp"

#include <algorithm>

#include "frontend/smtlib/error.hpp"
#include "term/printer.hpp"
#include "term/traversal.hpp"

namespace herbrand::smtlib {
namespace {

constexpr uint32_t kLargestUniverse = 1 << 24;

// By sort, the size of the least universe that has the elements in these terms.
class NamedElements {
 public:
  explicit NamedElements(const TermStore& terms) : terms_(terms) {}

  void add(Term term) {
    for_each_subterm(terms_, term, seen_, [&](Term part) {
      if (terms_.kind(part) == Kind::Element) require(terms_.sort(part), uint64_t{terms_.payload(part)} + 1);
    });
  }
  void require(Sort sort, uint64_t least) { sizes_[sort] = std::max(size(sort), least); }
  [[nodiscard]] uint64_t size(Sort sort) const { return sizes_.contains(sort) ? sizes_.at(sort) : 1; }

 private:
  const TermStore& terms_;
  HashSet<Term> seen_;
  HashMap<Sort, uint64_t> sizes_;
};

bool is_open_operator(Kind kind) {
  return kind == Kind::Field || kind == Kind::RealDiv || kind == Kind::IntDiv || kind == Kind::Mod ||
         kind == Kind::FloatOp;
}

class ModelReader {
 public:
  ModelReader(Lexer& lexer, SymbolTable& symbols, SortParser& sorts, TermParser& parser, Declarations& declarations)
      : lexer_(lexer),
        terms_(symbols.terms()),
        sorts_(sorts),
        parser_(parser),
        declarations_(declarations),
        named_(terms_) {}

  ModelText read() {
    parser_.admit_values();
    if (lexer_.peek() != '(') expect_word("sat", "a model in parentheses");
    lexer_.open("a model in parentheses");
    if (lexer_.peek() == 'm') expect_word("model", "a definition");
    while (!lexer_.accept_close()) read_entry();
    if (!lexer_.at_end()) lexer_.reject(lexer_.next(), "the end of the model");
    for (Sort sort{0}; sort.id < terms_.sort_count(); ++sort.id) {
      if (named_.size(sort) > kLargestUniverse) fail({"the universe of ", to_string(terms_, sort), " is too large"});
      if (named_.size(sort) > 1) model_.universes.push_back({sort, static_cast<uint32_t>(named_.size(sort))});
    }
    return std::move(model_);
  }

 private:
  void expect_word(std::string_view word, std::string_view expected) {
    const Token token = lexer_.next();
    if (token.kind != TokenKind::Symbol || token.name->text != word) lexer_.reject(token, expected);
  }

  void read_entry() {
    const Lexer::Mark start = lexer_.mark();
    lexer_.open("a definition");
    const std::string_view head = lexer_.symbol("define-fun").text;
    if (head == "=") {
      lexer_.rewind(start);
      return read_open_point();
    }
    if (head == "define-fun") {
      read_definition();
    } else if (head == "define-fun-rec" || head == "define-funs-rec") {
      read_recursive_definitions(head == "define-funs-rec");
    } else if (head == "cardinality") {
      const Sort sort = sorts_.parse_sort();
      if (terms_.kind(sort) != SortKind::Uninterpreted) fail({"only an uninterpreted sort can be given a size"});
      named_.require(sort, lexer_.numeral("the number of elements"));
    } else {
      fail({"a model consists of define-fun commands, not of ", head});
    }
    lexer_.close();
  }

  void read_definition() {
    const RecursiveFunction definition = declarations_.interpret_fun();
    if (!definition.symbol) return;
    check_symbols(definition.body);
    if (recursive_.contains(definition.symbol) || !defined_.insert(definition.symbol).second)
      fail({terms_.info(definition.symbol).name, " is defined twice"});
    model_.definitions.push_back(definition);
  }

  void read_recursive_definitions(bool is_group) {
    const std::vector<RecursiveFunction> group = declarations_.interpret_funs_rec(is_group);
    for (const RecursiveFunction& definition : group) {
      if (defined_.contains(definition.symbol) || !recursive_.insert(definition.symbol).second) {
        fail({terms_.info(definition.symbol).name, " is defined twice"});
      }
      named_.add(definition.body);
      model_.recursive_definitions.push_back(definition);
    }
  }

  void read_open_point() {
    const Term equation = parser_.parse();
    if (terms_.kind(equation) != Kind::Eq || terms_.has_quantifier(equation) ||
        !is_open_operator(terms_.kind(terms_.arg(equation, 0)))) {
      fail({"an equation in a model gives the value of a division, a selector or an operator on floats"});
    }
    check_symbols(equation);
    model_.open_points.push_back(equation);
  }

  void check_symbols(Term term) {
    named_.add(term);
    for_each_subterm(terms_, term, checked_, [&](Term part) {
      if (terms_.kind(part) != Kind::Apply || defined_.contains(terms_.symbol(part))) return;
      fail({terms_.info(terms_.symbol(part)).name, " is used before the model defines it"});
    });
  }

  Lexer& lexer_;
  TermStore& terms_;
  SortParser& sorts_;
  TermParser& parser_;
  Declarations& declarations_;
  ModelText model_;
  NamedElements named_;
  HashSet<Symbol> defined_;
  HashSet<Symbol> recursive_;
  HashSet<Term> checked_;
};

}  // namespace

std::string print_model(TermStore& terms, std::span<const Symbol> declared, Model& model) {
  NamedElements named(terms);
  std::string text = "(\n";
  const std::vector<Symbol>& recursive = model.recursive_symbols();
  std::vector<Term> bodies;
  for (const Symbol symbol : recursive) named.add(bodies.emplace_back(model.definition(symbol)));
  if (!recursive.empty())
    text.append("  ").append(recursive_definitions_to_string(terms, recursive, bodies)).append("\n");
  for (const Symbol symbol : declared) {
    if (std::ranges::count(recursive, symbol) > 0) continue;
    const Term body = model.definition(symbol);
    named.add(body);
    text.append("  ").append(definition_to_string(terms, symbol, body)).append("\n");
  }
  // A quoted symbol may hold a line break, which would end the comment.
  const auto add_comment = [&](const std::string& entry) {
    if (entry.find_first_of("\r\n") == std::string::npos) text.append("  ;! ").append(entry).append("\n");
  };
  for (const Interpretation::Point& point : model.points()) {
    if (!is_open_operator(terms.kind(point.application))) continue;
    if (point.value == model.values().default_value(terms.sort(point.value))) continue;
    named.add(point.application);
    named.add(point.value);
    add_comment(join({"(= ", to_string(terms, point.application), " ", to_string(terms, point.value), ")"}));
  }
  for (Sort sort{0}; sort.id < terms.sort_count(); ++sort.id) {
    // Names with `@` are the solver's own.
    if (terms.kind(sort) != SortKind::Uninterpreted || terms.info(sort).name.starts_with('@')) continue;
    const uint64_t size = model.values().cardinalities().count(sort);
    if (size > named.size(sort))
      add_comment(join({"(cardinality ", to_string(terms, sort), " ", std::to_string(size), ")"}));
  }
  return text + ")";
}

void reveal_model_comments(std::string& text) {
  for (size_t at = text.find(";! ("); at != std::string::npos; at = text.find(";! (", at + 1)) {
    const size_t before = at == 0 ? std::string::npos : text.find_last_not_of(" \t", at - 1);
    if (before == std::string::npos || text[before] == '\n') text.replace(at, 2, "  ");
  }
}

ModelText read_model(Lexer& lexer, SymbolTable& symbols, SortParser& sorts, TermParser& parser,
                     Declarations& declarations) {
  return ModelReader(lexer, symbols, sorts, parser, declarations).read();
}

}  // namespace herbrand::smtlib
