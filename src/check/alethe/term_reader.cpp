#include "check/alethe/term_reader.hpp"

#include <algorithm>
#include <cstring>

#include "frontend/smtlib/bit_operators.hpp"
#include "frontend/smtlib/error.hpp"

namespace herbrand::check::alethe {

using smtlib::fail;
using smtlib::Name;
using smtlib::Token;
using smtlib::TokenKind;
using smtlib::Word;

TermReader::TermReader(smtlib::Lexer& lexer, smtlib::SymbolTable& symbols, Formulas& formulas, Budget& budget)
    : lexer_(lexer),
      symbols_(symbols),
      terms_(symbols.terms()),
      formulas_(formulas),
      budget_(budget),
      sorts_(lexer, symbols.types()),
      resolver_(symbols),
      locals_(terms_) {
  resolver_.keep_notation();
}

Term TermReader::read() {
  lexer_.peek();
  const char* start = lexer_.position();
  while (true) {
    budget_.charge(3);
    if (lexer_.accept_open()) {
      open_frame();
      continue;
    }
    const Term term = !frames_.empty() && lexer_.accept_close() ? close_frame() : read_atom();
    if (frames_.empty()) {
      lexer_.blame(start);
      return term;
    }
    values_.push_back(term);
    if (frames_.back().form == Form::Annotated) read_attributes(term);
    if (frames_.back().form == Form::Binder && lexer_.peek() != ')') lexer_.reject(lexer_.next(), "')'");
  }
}

Term TermReader::read(Sort sort, std::string_view what) { return smtlib::coerce(terms_, read(), sort, what); }

void TermReader::abandon() {
  if (!frames_.empty()) locals_.remove(frames_[0].first_local);
  frames_.clear();
  values_.clear();
}

// Alethe has literals such as 1/2 and -3/4, which SMT-LIB has not.
Term TermReader::read_fraction() {
  const char first = lexer_.peek();
  if (first != '-' && smtlib::class_of(first) != smtlib::CharacterClass::Digit) return {};
  const auto digits_at = [](const char* place) { return std::string_view(place, std::strspn(place, "0123456789")); };
  const std::string_view above = digits_at(lexer_.position() + (first == '-' ? 1 : 0));
  const char* stroke = above.data() + above.size();
  if (above.empty() || *stroke != '/') return {};
  const std::string_view below = digits_at(stroke + 1);
  const char* end = below.data() + below.size();
  if (below.find_first_not_of('0') == std::string_view::npos ||
      smtlib::class_of(*end) == smtlib::CharacterClass::Letter) {
    return {};
  }
  lexer_.rewind({end, lexer_.mark().depth});
  const Rational value = Rational::parse(above) / Rational::parse(below);
  return terms_.numeral(first == '-' ? -value : value, kReal);
}

std::string_view TermReader::skip_value() {
  if (lexer_.peek() == ')') lexer_.reject(lexer_.next(), "a value");
  const smtlib::Lexer::Mark start = lexer_.mark();
  do {
    budget_.charge();
    if (read_fraction()) continue;
    if (const Token token = lexer_.next(); token.kind == TokenKind::End) lexer_.reject(token, "a value");
  } while (lexer_.mark().depth > start.depth);
  return {start.at, lexer_.position()};
}

Term TermReader::read_atom() {
  if (const Term fraction = read_fraction()) return fraction;
  const Token token = lexer_.next();
  if (token.kind == TokenKind::Symbol) return apply(*token.name, {});
  if (token.kind == TokenKind::Bits) return smtlib::bit_vector_literal(terms_, lexer_.token_text());
  if (token.kind != TokenKind::Numeral && token.kind != TokenKind::Decimal) lexer_.reject(token, "a term");
  const bool is_real = token.kind == TokenKind::Decimal || symbols_.logic().numerals_are_real();
  return terms_.numeral(Rational::parse(lexer_.token_text()), is_real ? kReal : kInt);
}

Term TermReader::read_variable() {
  Name& name = lexer_.symbol("a variable");
  const Sort sort = sorts_.parse_sort();
  lexer_.close();
  Term& variable = variables_[{key_of(name), sort.id}];
  if (!variable) variable = formulas_.new_variable(sort);
  locals_.add(name, variable);
  return variable;
}

void TermReader::open_frame() {
  Frame& frame = frames_.emplace_back(Frame{Form::Apply, lexer_.blamed(), values_.size(), locals_.size()});
  const smtlib::Lexer::Mark before = lexer_.mark();
  const Token head = lexer_.next();
  if (head.kind == TokenKind::Open) {
    if (const Word word = lexer_.next().word; word == Word::As || word == Word::Indexed) {
      open_identifier(word, frame);
      lexer_.close();
    } else {
      frame.form = Form::Call;
      lexer_.rewind(before);
    }
    return;
  }
  if (head.kind != TokenKind::Symbol) lexer_.reject(head, "a function or a binder");
  frame.name = head.name;
  switch (head.word) {
    case Word::As:
    case Word::Indexed:
      open_identifier(head.word, frame);
      if (lexer_.peek() != ')') lexer_.reject(lexer_.next(), "')'");
      return;
    case Word::Annotate: frame.form = Form::Annotated; return;
    case Word::Let:
    case Word::Match: fail({"a proof may not use ", head.name->text});
    case Word::Forall: frame.binding = Binding::Forall; break;
    case Word::Exists: frame.binding = Binding::Exists; break;
    default: {
      if (head.word != Word::Lambda && head.name->text != "choice") return;
      // The problem may have functions of these names. A variable follows a binder, and no such term starts with one.
      const smtlib::Lexer::Mark after = lexer_.mark();
      const bool binds = lexer_.accept_open() && lexer_.accept_open() && lexer_.next().word == Word::None;
      lexer_.rewind(after);
      if (!binds && head.name->function) return;
      frame.binding = head.word == Word::Lambda ? Binding::Lambda : Binding::Choice;
    }
  }
  frame.form = Form::Binder;
  lexer_.open("a list of variables");
  do {
    lexer_.open("a variable with its sort, such as (x Int)");
    values_.push_back(read_variable());
  } while (!lexer_.accept_close());
  locals_.reveal(frame.first_local);
  if (lexer_.peek() == ')') lexer_.reject(lexer_.next(), "a term");
}

// After `(as` or `(_`, up to the closing parenthesis.
void TermReader::open_identifier(Word word, Frame& frame) {
  frame.name = &lexer_.symbol("a symbol");
  if (word == Word::As) {
    frame.sort = sorts_.parse_sort();
  } else if (frame.name->text == "is") {
    frame.form = Form::Test;
    frame.name = &lexer_.symbol("a constructor");
  } else {
    frame.form = Form::Indexed;
    const smtlib::Operator* op = smtlib::find_indexed_operator(frame.name->text);
    for (uint32_t count = op != nullptr ? op->indices : 1; count > 0; --count) {
      if (const Token index = lexer_.next(); index.kind != TokenKind::Numeral) lexer_.reject(index, "a numeral");
      values_.push_back(terms_.numeral(Rational::parse(lexer_.token_text()), kInt));
    }
  }
}

void TermReader::read_attributes(Term term) {
  while (lexer_.peek() != ')') {
    if (lexer_.keyword().word == Word::Named) {
      define(lexer_.symbol("a name"), {{}, term});
    } else if (lexer_.peek() != ':' && lexer_.peek() != ')') {
      skip_value();
    }
  }
}

Term TermReader::close_frame() {
  const Frame frame = frames_.back();
  const std::span<Term> values = std::span(values_).subspan(frame.first_value);
  lexer_.blame(frame.place);
  if (values.empty() && frame.form == Form::Annotated) fail({"an annotation needs a term"});
  Term term;
  switch (frame.form) {
    case Form::Apply: term = apply(*frame.name, values, frame.sort); break;
    case Form::Call: term = resolver_.call(values); break;
    case Form::Indexed: term = close_indexed(*frame.name, values); break;
    case Form::Test: term = resolver_.test(*frame.name, values); break;
    case Form::Binder: term = close_binder(frame, values); break;
    case Form::Annotated: term = values[0]; break;
  }
  values_.resize(frame.first_value);
  frames_.pop_back();
  return term;
}

Term TermReader::close_binder(const Frame& frame, std::span<Term> values) {
  locals_.remove(frame.first_local);
  const Terms variables = values.first(values.size() - 1);
  if (frame.binding == Binding::Lambda) {
    smtlib::check_function_limits(0, variables.size() + terms_.domain_of(terms_.sort(values.back())).size());
  } else {
    smtlib::coerce(terms_, values.back(), kBool, "the body of ", frame.name->text);
  }
  if (frame.binding == Binding::Choice && variables.size() > 1) fail({"choice binds one variable"});
  return formulas_.bind(frame.binding, sorts_of(variables), formulas_.abstract(values.back(), variables));
}

Term TermReader::close_indexed(const Name& name, std::span<Term> values) {
  if (const smtlib::Operator* op = smtlib::find_indexed_operator(name.text)) {
    return smtlib::apply_operator(terms_, *op, values);
  }
  if (smtlib::SpecialRelations::has(name.text) && values.size() == 3) {
    smtlib::unify_sorts(terms_, values.subspan(1), 0, name.text);
    return symbols_.relations().apply(name.text, values[0], values[1], values[2]);
  }
  if (values.size() != 1 || name.text.size() < 3 || !name.text.starts_with("bv") ||
      name.text.find_first_not_of("0123456789", 2) != std::string_view::npos) {
    fail({"unknown indexed symbol ", name.text});
  }
  const Sort sort = smtlib::bit_vector_sort(terms_, smtlib::index_value(terms_, values[0]));
  return terms_.bits(Rational::parse(name.text.substr(2)).bits(0, terms_.width(sort)), sort);
}

Term TermReader::apply(const Name& name, std::span<Term> args, Sort sort) {
  Term term;
  if (name.local && (args.empty() || terms_.is_function(terms_.sort(locals_.value(name.local))))) {
    term = call(locals_.value(name.local), args);
  } else if (const auto definition = definitions_.find(key_of(name)); definition != definitions_.end()) {
    term = expand(name, definition->second, args);
  } else {
    term = resolver_.apply(name, args, sort);
    // Only what the problem defines can bring patterns along.
    if (name.function && symbols_.function(name.function).role != smtlib::Function::Role::Declared) {
      term = formulas_.plain(term);
    }
  }
  return sort ? smtlib::coerce(terms_, term, sort, "", name.text) : term;
}

Term TermReader::call(Term function, Terms args) {
  if (args.empty()) return function;
  std::vector<Term> operands{function};
  operands.insert(operands.end(), args.begin(), args.end());
  return resolver_.call(operands);
}

Term TermReader::expand(const Name& name, const Definition& definition, std::span<Term> args) {
  const std::span<const Sort> domain = definition.domain;
  if (domain.empty()) return call(definition.body, args);
  if (args.size() < domain.size() && !symbols_.logic().is_higher_order()) {
    smtlib::fail_arity(name.text, domain.size(), domain.size(), args.size());
  }
  const std::span<Term> given = args.first(std::min(args.size(), domain.size()));
  for (size_t i = 0; i < given.size(); ++i) smtlib::coerce_argument(terms_, given, i, domain[i], name.text);
  const Term expansion = formulas_.expand(definition.body, given);
  return call(terms_.lambda(domain.subspan(given.size()), expansion), args.subspan(given.size()));
}

void TermReader::define(const Name& name, Definition definition) {
  const Definition& known = definitions_.try_emplace(key_of(name), definition).first->second;
  if (known.body != definition.body || known.domain != definition.domain) fail({name.text, " is already defined"});
}

void TermReader::read_definition() {
  const Name& name = lexer_.symbol("a name");
  const char* place = lexer_.blamed();
  const uint32_t first_local = locals_.size();
  std::vector<Term> parameters;
  lexer_.open("a list of parameters");
  while (!lexer_.accept_close()) {
    lexer_.open("a parameter with its sort, such as (x Int)");
    parameters.push_back(read_variable());
  }
  locals_.reveal(first_local);
  const Term body = read(sorts_.parse_sort(), "the body of the definition");
  locals_.remove(first_local);
  lexer_.blame(place);
  define(name, {sorts_of(parameters), formulas_.abstract(body, parameters)});
}

void TermReader::read_declaration() {
  const Name& name = lexer_.symbol("a name");
  const char* place = lexer_.blamed();
  std::vector<Sort> domain;
  lexer_.open("a list of argument sorts");
  while (!lexer_.accept_close()) domain.push_back(sorts_.parse_sort());
  const Symbol symbol = terms_.fresh_symbol(SymbolKind::Internal, "declared", domain, sorts_.parse_sort());
  domain = terms_.info(symbol).domain;
  lexer_.blame(place);
  define(name, {domain, terms_.apply(symbol, terms_.variables(domain))});
}

std::vector<Sort> TermReader::sorts_of(Terms variables) const {
  std::vector<Sort> sorts(variables.size());
  std::ranges::transform(variables, sorts.begin(), [&](Term variable) { return terms_.sort(variable); });
  return sorts;
}

}  // namespace herbrand::check::alethe
