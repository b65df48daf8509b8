#include "frontend/smtlib/term_parser.hpp"

#include <algorithm>

#include "frontend/smtlib/bit_operators.hpp"
#include "frontend/smtlib/error.hpp"
#include "term/algebraic/evaluation.hpp"
#include "term/printer.hpp"

namespace herbrand::smtlib {

TermParser::TermParser(Lexer& lexer, SymbolTable& symbols, SortParser& sorts)
    : lexer_(lexer), symbols_(symbols), terms_(symbols.terms()), sorts_(sorts), resolver_(symbols), locals_(terms_) {}

Term TermParser::parse() { return parse_body({}, false); }

Term TermParser::parse_body(std::span<const Parameter> parameters, bool keep_calls) {
  resolver_.keep_calls(keep_calls);
  for (const Parameter& parameter : parameters)
    locals_.add(*parameter.name, terms_.var(locals_.size(), parameter.sort));
  locals_.enter_binder(0);
  lexer_.peek();
  const char* place = lexer_.position();
  while (true) {
    for (Term term = begin(); term; term = resume(term)) {
      // Part by part, so that the lowered terms are made in the order that they have without a proof.
      const Term result = keep_calls ? term : lowered(term);
      if (!frames_.empty()) continue;
      locals_.clear();
      lexer_.blame(place);
      as_written_ = term;
      return result;
    }
  }
}

void TermParser::abandon() {
  locals_.clear();
  frames_.clear();
  values_.clear();
  open_quantifiers_ = 0;
}

TermParser::Frame& TermParser::push(Step step, const char* place, Name* name) {
  return frames_.emplace_back(
      Frame{step, false, static_cast<uint32_t>(values_.size()), locals_.size(), {}, name, place});
}

Term TermParser::finish(Term result) {
  values_.resize(frames_.back().first_value);
  frames_.pop_back();
  return result;
}

Term TermParser::begin() { return lexer_.accept_open() ? begin_compound() : atom(lexer_.next()); }

Term TermParser::atom(Token token) {
  switch (token.kind) {
    case TokenKind::Symbol:
      return token.name->local ? locals_.value(token.name->local) : resolver_.apply(*token.name, {});
    case TokenKind::Numeral:
    case TokenKind::Decimal: {
      const bool is_real = token.kind == TokenKind::Decimal || symbols_.logic().numerals_are_real();
      return terms_.numeral(Rational::parse(lexer_.token_text()), is_real ? kReal : kInt);
    }
    case TokenKind::Bits: return bit_vector_literal(terms_, lexer_.token_text());
    case TokenKind::String: fail_unsupported("strings");
    default: lexer_.reject(token, "a term");
  }
}

Term TermParser::begin_compound() {
  const char* place = lexer_.blamed();
  if (lexer_.peek() == '(' && is_function_term_next()) {
    push(Step::Call, place);
    return {};
  }
  const Token head = lexer_.next();
  if (head.kind == TokenKind::Open) {
    begin_compound_head(place);
    return {};
  }
  if (head.kind != TokenKind::Symbol) lexer_.reject(head, "a function or a binder");
  switch (head.word) {
    case Word::Let:
    case Word::Annotate: {
      const Frame* outer = frames_.empty() ? nullptr : &frames_.back();
      const bool annotates_quantifier = outer != nullptr && outer->annotates_quantifier &&
                                        (outer->step == Step::Forall || outer->step == Step::Exists ||
                                         outer->step == Step::LetBody || outer->step == Step::Annotated);
      push(head.word == Word::Let ? Step::LetBinding : Step::Annotated, place).annotates_quantifier =
          annotates_quantifier;
      if (head.word == Word::Annotate) return {};
      lexer_.open("a list of bindings");
      begin_binding();
      return {};
    }
    case Word::Forall: begin_quantifier(Step::Forall, place); return {};
    case Word::Exists: begin_quantifier(Step::Exists, place); return {};
    case Word::Match: push(Step::Matched, place); return {};
    case Word::As: return qualified_constant(place);
    case Word::Indexed:
      if (!is_function_next()) return indexed_constant();
      push(Step::Call, place);
      return {};
    case Word::Lambda:
      if (head.name->function) break;
      begin_quantifier(Step::Lambda, place);
      return {};
    case Word::Par:
      if (!head.name->function) fail_unsupported("polymorphism");
      break;
    default: break;
  }
  if (head.name->local && terms_.is_function(terms_.sort(locals_.value(head.name->local)))) {
    push(Step::Call, place);
    values_.push_back(locals_.value(head.name->local));
    return {};
  }
  if (!head.name->function && head.name->builtin == nullptr) {
    if (reads_values_ && head.name->text == "root-obj") return begin_root(place);
    resolver_.check_known(*head.name);
  }
  if (head.name->builtin != nullptr && lexer_.accept_close()) {
    lexer_.blame(place);
    return resolver_.apply(*head.name, {});
  }
  push(Step::Apply, place, head.name);
  return {};
}

// (root-obj POLYNOMIAL POSITION), where the polynomial is in x.
Term TermParser::begin_root(const char* place) {
  const Frame& frame = push(Step::Root, place);
  locals_.add(symbols_.names().intern("x"), terms_.fresh_constant(SymbolKind::Internal, "x", kReal));
  locals_.reveal(frame.first_local);
  return {};
}

Term TermParser::finish_root(Term polynomial) {
  const uint32_t position = lexer_.numeral("the position of a root");
  lexer_.close();
  lexer_.blame(frames_.back().place);
  locals_.remove(frames_.back().first_local);
  const Term root = algebraic::nth_root(terms_, lowered(polynomial), position);
  if (!root) fail({"root-obj needs a polynomial with so many real roots"});
  return finish(root);
}

Term TermParser::qualified_constant(const char* place) {
  if (lexer_.accept_open_with(Word::Indexed)) {
    const Term quantifier = indexed_constant();
    const Sort sort = sorts_.parse_sort();
    lexer_.close();
    lexer_.blame(place);
    return coerce(terms_, resolver_.generalized().adapt(quantifier, sort), sort, "the quantifier");
  }
  const Name& name = lexer_.symbol("a symbol");
  const Sort sort = sorts_.parse_sort();
  lexer_.close();
  lexer_.blame(place);
  return name.local ? coerce(terms_, locals_.value(name.local), sort, "", name.text) : resolver_.apply(name, {}, sort);
}

// After `(_`.
Term TermParser::indexed_constant() {
  const Name& name = lexer_.symbol("an indexed symbol");
  Term constant;
  if (name.text.size() > 2 && name.text.starts_with("bv") &&
      name.text.find_first_not_of("0123456789", 2) == std::string_view::npos) {
    const Sort sort = bit_vector_sort(terms_, lexer_.numeral("a width"));
    constant = terms_.bits(Rational::parse(name.text.substr(2)).bits(0, terms_.width(sort)), sort);
  } else if (const Operator* op = find_indexed_operator(name.text)) {
    std::vector<Term> indices;
    read_indices(*op, indices);
    constant = apply_operator(terms_, *op, indices);
  } else {
    if (!resolver_.generalized().admit(name)) fail_indexed(name);
    constant = resolver_.generalized().read_indexed(name, lexer_);
  }
  lexer_.close();
  return constant;
}

void TermParser::read_indices(const Operator& op, std::vector<Term>& numerals) {
  for (uint32_t i = 0; i < op.indices; ++i) {
    if (const Token index = lexer_.next(); index.kind != TokenKind::Numeral) lexer_.reject(index, "a numeral");
    numerals.push_back(terms_.numeral(Rational::parse(lexer_.token_text()), kInt));
  }
}

// At the head of an application: whether it is a term, and no identifier with `as` or with indices.
bool TermParser::is_function_term_next() {
  const Lexer::Mark before = lexer_.mark();
  lexer_.open();
  const Word word = lexer_.next().word;
  const bool is_term = word == Word::Indexed
                           ? is_function_next()
                           : word == Word::Lambda || (word != Word::As && symbols_.logic().is_higher_order());
  lexer_.rewind(before);
  return is_term;
}

// After `_`, which in a higher-order logic also applies a function.
bool TermParser::is_function_next() {
  if (!symbols_.logic().is_higher_order()) return false;
  const Lexer::Mark before = lexer_.mark();
  const Token token = lexer_.next();
  lexer_.rewind(before);
  return token.kind == TokenKind::Open ||
         (token.kind == TokenKind::Symbol && token.name->text != "is" && (token.name->local || token.name->function));
}

// After the two parentheses of ((as f S) ...) or ((_ f i) ...).
void TermParser::begin_compound_head(const char* place) {
  const Token token = lexer_.next();
  if (token.word == Word::Indexed) {
    begin_indexed_head(place);
  } else if (token.word == Word::As) {
    Name& name = lexer_.symbol("a function");
    const Sort sort = sorts_.parse_sort();
    push(Step::Apply, place, &name).sort = sort;
  } else {
    lexer_.reject(token, "'as' or '_' after two opening parentheses");
  }
  lexer_.close();
}

void TermParser::begin_indexed_head(const char* place) {
  Name& name = lexer_.symbol("an indexed symbol");
  if (name.text == "is") {
    // Z3 prints the constructor with its signature, as in (_ is (cons (Int List) List)).
    const Lexer::Mark before = lexer_.mark();
    if (!lexer_.accept_open_with(Word::As)) lexer_.accept_open();
    push(Step::Test, place, &lexer_.symbol("a constructor"));
    lexer_.skip_to_depth(before.depth);
  } else if (const Operator* op = find_indexed_operator(name.text)) {
    push(Step::Indexed, place, &name);
    read_indices(*op, values_);
  } else if (SpecialRelations::has(name.text)) {
    push(Step::Relation, place, &name);
    values_.push_back(terms_.numeral(lexer_.numeral("an index"), kInt));
  } else if (resolver_.generalized().admit(name)) {
    push(Step::Call, place);
    values_.push_back(resolver_.generalized().read_indexed(name, lexer_));
  } else {
    fail_indexed(name);
  }
}

void TermParser::fail_indexed(const Name& name) {
  if (const std::string_view theory = foreign_theory_of_function(name.text); !theory.empty()) fail_unsupported(theory);
  fail({"unknown indexed symbol ", name.text});
}

Term TermParser::resume(Term term) {
  switch (frames_.back().step) {
    case Step::Apply:
    case Step::Call:
    case Step::Test:
    case Step::Relation:
    case Step::Indexed: return resume_application(term);
    case Step::Root: return finish_root(term);
    case Step::LetBinding: return resume_let(term);
    case Step::LetBody:
      lexer_.close();
      locals_.remove(frames_.back().first_local);
      return finish(term);
    case Step::Forall:
    case Step::Exists:
    case Step::Lambda: return finish_quantifier(term);
    case Step::Annotated: values_.push_back(term); return read_attributes();
    case Step::Pattern:
    case Step::PatternList:
    case Step::NoPattern:
    case Step::NoPatternList: return resume_pattern(term);
    case Step::Matched:
    case Step::Case: return resume_match(term);
  }
  return {};
}

Term TermParser::resume_application(Term argument) {
  values_.push_back(argument);
  while (!lexer_.accept_close()) {
    if (lexer_.peek() == '(') return {};
    values_.push_back(atom(lexer_.next()));
  }
  const Frame& frame = frames_.back();
  lexer_.blame(frame.place);
  if (frame.step == Step::Apply) return finish(resolver_.apply(*frame.name, values(), frame.sort));
  if (frame.step == Step::Call) return finish(resolver_.call(values()));
  if (frame.step == Step::Test) return finish(resolver_.test(*frame.name, values()));
  if (frame.step == Step::Relation) {
    const Arguments args = values().subspan(1);
    if (args.size() != 2) fail_arity(frame.name->text, 2, 2, args.size());
    unify_sorts(terms_, args, 0, frame.name->text);
    return finish(symbols_.relations().apply(frame.name->text, values()[0], args[0], args[1]));
  }
  return finish(apply_operator(terms_, *find_indexed_operator(frame.name->text), values()));
}

void TermParser::begin_binding() {
  Frame& frame = frames_.back();
  if (lexer_.accept_close()) {
    locals_.reveal(frame.first_local);
    frame.step = Step::LetBody;
  } else {
    lexer_.open("a binding such as (x 1)");
    frame.name = &lexer_.symbol("a variable");
  }
}

Term TermParser::resume_let(Term bound) {
  lexer_.close();
  locals_.add(*frames_.back().name, bound);
  begin_binding();
  return {};
}

void TermParser::begin_quantifier(Step step, const char* place) {
  Frame& frame = push(step, place);
  frame.annotates_quantifier = true;
  if (open_quantifiers_ == quantifiers_.size()) quantifiers_.emplace_back();
  auto& [binder, patterns] = quantifiers_[open_quantifiers_++];
  binder.sorts.clear();
  binder.name = names_by_lines_ ? "line " + std::to_string(lexer_.line_of(place)) : "";
  binder.weight = Binder().weight;
  patterns.clear();
  lexer_.open("a list of variables");
  do {
    lexer_.open("a variable with its sort, such as (x Int)");
    Name& name = lexer_.symbol("a variable");
    binder.sorts.push_back(sorts_.parse_sort());
    locals_.add(name, terms_.var(binder.sorts.size() - 1, binder.sorts.back()));
    lexer_.close();
  } while (!lexer_.accept_close());
  locals_.enter_binder(frame.first_local);
}

Term TermParser::finish_quantifier(Term body) {
  const Frame& frame = frames_.back();
  lexer_.close();
  lexer_.blame(frame.place);
  if (frame.step != Step::Lambda) coerce(terms_, body, kBool, "the body of the quantifier");
  locals_.leave_binder(frame.first_local);
  const auto& [binder, patterns] = quantifiers_[--open_quantifiers_];
  if (frame.step == Step::Lambda) {
    check_function_limits(0, binder.sorts.size() + terms_.domain_of(terms_.sort(body)).size());
    return finish(terms_.lambda(binder.sorts, body));
  }
  if (frame.step == Step::Forall) return finish(terms_.forall(binder, body, patterns));
  if (resolver_.keeps_notation())
    return finish(written(terms_, Notation::Exists, {terms_.forall(binder, body, patterns)}));
  return finish(terms_.negate(terms_.forall(binder, terms_.negate(body), patterns)));
}

TermParser::Quantifier* TermParser::annotated_quantifier() {
  return frames_.back().annotates_quantifier ? &quantifiers_[open_quantifiers_ - 1] : nullptr;
}

// The frame's first value is the annotated term, and the others are the pattern being read.
Term TermParser::read_attributes() {
  while (!lexer_.accept_close()) {
    const Word attribute = lexer_.keyword().word;
    if (attribute != Word::Pattern && attribute != Word::NoPattern) {
      read_attribute(attribute);
    } else if (begin_pattern(attribute)) {
      return {};
    }
  }
  return finish(values()[0]);
}

void TermParser::read_attribute(Word attribute) {
  Quantifier* quantifier = annotated_quantifier();
  const char next = lexer_.peek();
  if (attribute == Word::Named) {
    Name& name = lexer_.symbol("a name");
    const Term term = values()[0];
    if (!terms_.is_closed(term)) fail({"the term named ", name.text, " has free variables"});
    symbols_.add_function({.role = Function::Role::Named, .name = &name, .term = term, .has_calls = has_calls()});
  } else if (attribute == Word::PositiveLabel || attribute == Word::NegativeLabel) {
    const Name& name = lexer_.symbol("a label");
    if (terms_.is_closed(values()[0]))
      symbols_.add_label({&name, lowered(values()[0]), attribute == Word::PositiveLabel});
  } else if (attribute == Word::Weight && quantifier != nullptr) {
    quantifier->binder.weight = lexer_.numeral("a weight");
  } else if (next != ':' && next != ')') {
    std::string_view value = lexer_.skip_value();
    if (next == '|') value = value.substr(1, value.size() - 2);
    if (attribute == Word::Qid && quantifier != nullptr) {
      std::string& name = quantifier->binder.name;
      name = names_by_lines_ ? join({value, ", ", std::string_view(name).substr(name.rfind("line "))}) : value;
    }
  }
}

// Returns whether a term follows. The standard has a list after :pattern and a term after :no-pattern, but F* and
// Isabelle write each the other way.
bool TermParser::begin_pattern(Word attribute) {
  Frame& frame = frames_.back();
  if (!is_list_next(attribute)) {
    frame.step = attribute == Word::Pattern ? Step::Pattern : Step::NoPattern;
    return true;
  }
  frame.step = attribute == Word::Pattern ? Step::PatternList : Step::NoPatternList;
  lexer_.open();
  return !lexer_.accept_close();
}

// A list starts with a term, and a term with what needs arguments.
bool TermParser::is_list_next(Word attribute) {
  const Lexer::Mark before = lexer_.mark();
  bool is_list = lexer_.accept_open();
  if (is_list && lexer_.peek() == '(') {
    is_list =
        !lexer_.accept_open_with(Word::Indexed) && (attribute == Word::Pattern || !lexer_.accept_open_with(Word::As));
  } else if (is_list) {
    const Token first = lexer_.next();
    is_list = first.kind != TokenKind::Symbol || first.name->local ||
              (first.word == Word::None && !resolver_.needs_arguments(*first.name));
  }
  lexer_.rewind(before);
  return is_list;
}

Term TermParser::resume_pattern(Term part) {
  const Frame& frame = frames_.back();
  values_.push_back(part);
  const bool is_list = frame.step == Step::PatternList || frame.step == Step::NoPatternList;
  if (is_list && !lexer_.accept_close()) return {};
  if (Quantifier* quantifier = annotated_quantifier()) {
    const Arguments parts = values().subspan(1);
    if (frame.step == Step::Pattern || frame.step == Step::PatternList) {
      quantifier->patterns.push_back(terms_.make(Kind::Pattern, parts));
    } else {
      for (const Term excluded : parts) quantifier->patterns.push_back(terms_.make(Kind::NoPattern, {excluded}));
    }
  }
  values_.resize(frame.first_value + 1);
  return read_attributes();
}

// The frame's values are the matched term, and then a condition and a result for each case.
Term TermParser::resume_match(Term term) {
  Frame& frame = frames_.back();
  values_.push_back(term);
  if (frame.step == Step::Matched) {
    lexer_.blame(frame.place);
    const Sort sort = terms_.sort(term);
    if (terms_.kind(sort) != SortKind::Datatype) fail({"match needs a datatype, not ", to_string(terms_, sort)});
    lexer_.open("a list of cases");
    frame.step = Step::Case;
  } else {
    lexer_.close();
    locals_.remove(frame.first_local);
    if (lexer_.accept_close()) return finish_match();
  }
  begin_case();
  return {};
}

void TermParser::begin_case() {
  const Term matched = values()[0];
  const Sort sort = terms_.sort(matched);
  lexer_.open("a case such as ((cons head tail) 1)");
  const bool has_fields = lexer_.accept_open();
  Name& name = lexer_.symbol("a constructor or a variable");
  const Symbol constructor = resolver_.constructor_in(sort, name);
  if (has_fields) {
    if (!constructor) fail({name.text, " is not a constructor of ", to_string(terms_, sort)});
    const std::vector<Symbol>& selectors = terms_.info(constructor).selectors;
    size_t count = 0;
    for (; !lexer_.accept_close(); ++count) {
      Name& variable = lexer_.symbol("a variable");
      if (count < selectors.size()) locals_.add(variable, terms_.apply(selectors[count], {matched}));
    }
    if (count != selectors.size()) fail_arity(name.text, selectors.size(), selectors.size(), count);
  }
  const bool is_variable = !has_fields && (!constructor || !terms_.info(constructor).domain.empty());
  if (is_variable) locals_.add(name, matched);
  values_.push_back(is_variable ? kTrue : terms_.test(constructor, matched));
  locals_.reveal(frames_.back().first_local);
}

Term TermParser::finish_match() {
  lexer_.close();
  lexer_.blame(frames_.back().place);
  const Arguments cases = values().subspan(1);
  const std::vector<Symbol>& constructors = terms_.info(terms_.sort(values()[0])).constructors;
  std::vector<bool> is_covered(constructors.size());
  Sort sort = terms_.sort(cases[1]);
  for (size_t i = 0; i < cases.size(); i += 2) {
    if (cases[i] == kTrue) {
      is_covered.assign(constructors.size(), true);
    } else {
      is_covered[terms_.info(terms_.symbol(cases[i])).position] = true;
    }
    if (converts(sort, terms_.sort(cases[i + 1]))) sort = terms_.sort(cases[i + 1]);
  }
  if (const auto missing = std::find(is_covered.begin(), is_covered.end(), false); missing != is_covered.end()) {
    fail({"match has no case for ", terms_.info(constructors[missing - is_covered.begin()]).name});
  }
  Term result;
  for (size_t i = cases.size(); i > 0; i -= 2) {
    const Term condition = cases[i - 2];
    const Term branch = coerce(terms_, cases[i - 1], sort, "a case of match");
    result = !result || condition == kTrue ? branch : terms_.make(Kind::Ite, {condition, branch, result});
  }
  return finish(result);
}

}  // namespace herbrand::smtlib
