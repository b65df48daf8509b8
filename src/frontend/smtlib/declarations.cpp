#include "frontend/smtlib/declarations.hpp"

#include <algorithm>

#include "frontend/smtlib/error.hpp"
#include "term/printer.hpp"

namespace herbrand::smtlib {

using Role = Function::Role;
using FamilyKind = SortFamily::Kind;

void Declarations::declare_sort() {
  const Header header = read_name();
  const uint32_t arity = lexer_.peek() == ')' ? 0 : lexer_.numeral("the number of parameters");
  lexer_.blame(header.place);
  symbols_.add_sort({FamilyKind::Uninterpreted, header.name, arity});
}

void Declarations::define_sort() {
  const Header header = read_name();
  lexer_.open("a list of parameters");
  const SymbolTable::Mark outside = symbols_.mark();
  const uint32_t arity = bind_parameters(read_parameter_names()).size();
  const Type definition = sorts_.parse_type();
  symbols_.undo_to(outside);
  lexer_.blame(header.place);
  symbols_.add_sort({.kind = FamilyKind::Alias, .name = header.name, .arity = arity, .definition = definition});
}

Declarations::Header Declarations::read_name() {
  Name& name = lexer_.symbol("a name");
  return {&name, lexer_.blamed()};
}

Declarations::Header Declarations::read_header() {
  Header header = read_name();
  if (lexer_.accept_open_with(Word::Par)) fail_unsupported("polymorphism");
  lexer_.open("a list of parameters");
  while (!lexer_.accept_close()) {
    lexer_.open("a parameter with its sort, such as (x Int)");
    Name& name = lexer_.symbol("a parameter");
    header.parameters.push_back({&name, sorts_.parse_sort()});
    lexer_.close();
  }
  header.range = sorts_.parse_sort();
  return header;
}

Symbol Declarations::declare(Role role, const Header& header, std::vector<Sort> domain) {
  const Symbol symbol = terms_.declare_symbol(quote_symbol(header.name->text), std::move(domain), header.range);
  lexer_.blame(header.place);
  symbols_.add_function({role, header.name, symbol});
  return symbol;
}

Symbol Declarations::declare(Role role, const Header& header) {
  domain_.clear();
  for (const TermParser::Parameter& parameter : header.parameters) domain_.push_back(parameter.sort);
  return declare(role, header, domain_);
}

void Declarations::declare_const() {
  Header header = read_name();
  if (lexer_.accept_open_with(Word::Par)) fail_unsupported("polymorphism");
  header.range = sorts_.parse_sort();
  declare(Role::Declared, header);
}

void Declarations::declare_fun() {
  Header header = read_name();
  lexer_.open("a list of argument sorts");
  domain_.clear();
  while (!lexer_.accept_close()) domain_.push_back(sorts_.parse_sort());
  header.range = sorts_.parse_sort();
  declare(Role::Declared, header, domain_);
}

Term Declarations::read_body(const Header& header, bool keep_calls) {
  const Term body = read_term(header, keep_calls);
  if (!terms_.is_function(header.range)) return body;
  const std::vector<Term> parameters = terms_.variables(whole_domain(header));
  return terms_.call(body, Terms(parameters).subspan(header.parameters.size()));
}

Term Declarations::read_term(const Header& header, bool keep_calls) {
  const Term body = parser_.parse_body(header.parameters, keep_calls);
  return coerce(terms_, body, header.range, "the body of ", header.name->text);
}

std::vector<Sort> Declarations::whole_domain(const Header& header) const {
  const std::span<const Sort> further = terms_.domain_of(header.range);
  std::vector<Sort> domain;
  domain.reserve(header.parameters.size() + further.size());
  for (const TermParser::Parameter& parameter : header.parameters) domain.push_back(parameter.sort);
  domain.insert(domain.end(), further.begin(), further.end());
  return domain;
}

void Declarations::define(const Header& header) {
  const Term body = header.parameters.empty() ? read_term(header, true) : read_body(header, true);
  const bool has_calls = parser_.has_calls();
  if (header.parameters.empty()) {
    lexer_.blame(header.place);
    symbols_.add_function({.role = Role::Abbreviation, .name = header.name, .term = body, .has_calls = has_calls});
  } else {
    symbols_.macros().define(declare(Role::Macro, header), body, has_calls);
  }
}

void Declarations::define_const() {
  Header header = read_name();
  header.range = sorts_.parse_sort();
  define(header);
}

void Declarations::define_fun() { define(read_header()); }

Symbol Declarations::interpreted_symbol(const Header& header, bool may_be_recursive) {
  for (FunctionId id = header.name->function; id; id = symbols_.function(id).previous) {
    const Function function = symbols_.function(id);
    if (function.role != Role::Declared && (function.role != Role::Recursive || !may_be_recursive)) continue;
    const SymbolInfo& info = terms_.info(function.symbol);
    if (info.range == terms_.range_of(header.range) && info.domain == whole_domain(header)) return function.symbol;
  }
  lexer_.blame(header.place);
  fail({"the problem does not declare ", header.name->text, " with these sorts"});
}

RecursiveFunction Declarations::interpret_fun() {
  const Header header = read_header();
  if (header.name->function) return {interpreted_symbol(header, false), read_body(header, false)};
  define(header);
  return {};
}

std::vector<RecursiveFunction> Declarations::interpret_funs_rec(bool is_group) {
  std::vector<Header> headers;
  if (is_group) lexer_.open("a list of function declarations");
  do {
    if (is_group) lexer_.open("a function declaration");
    headers.push_back(read_header());
    if (is_group) lexer_.close();
  } while (is_group && !lexer_.accept_close());
  std::vector<RecursiveFunction> group;
  if (is_group) lexer_.open("a list of bodies");
  for (const Header& header : headers) {
    const Symbol symbol = interpreted_symbol(header, true);
    group.push_back({symbol, read_body(header, false)});
  }
  if (is_group) lexer_.close();
  return group;
}

std::vector<RecursiveFunction> Declarations::define_fun_rec() {
  const Header header = read_header();
  const Symbol symbol = declare(Role::Recursive, header);
  return {{symbol, read_body(header, false)}};
}

std::vector<RecursiveFunction> Declarations::define_funs_rec() {
  std::vector<Header> headers;
  std::vector<RecursiveFunction> group;
  lexer_.open("a list of function declarations");
  do {
    if (lexer_.accept_open_with(Word::Par)) fail_unsupported("polymorphism");
    lexer_.open("a function declaration");
    headers.push_back(read_header());
    group.push_back({declare(Role::Recursive, headers.back()), {}});
    lexer_.close();
  } while (!lexer_.accept_close());
  lexer_.open("a list of bodies");
  for (size_t i = 0; i < group.size(); ++i) group[i].body = read_body(headers[i], false);
  lexer_.close();
  return group;
}

std::vector<Name*> Declarations::read_parameter_names() {
  std::vector<Name*> names;
  while (!lexer_.accept_close()) names.push_back(&lexer_.symbol("a sort parameter"));
  return names;
}

std::vector<Type> Declarations::bind_parameters(std::span<Name* const> names) {
  std::vector<Type> parameters;
  for (Name* name : names) parameters.push_back(symbols_.add_parameter(*name, parameters.size()));
  return parameters;
}

void Declarations::declare_datatype() {
  const Header header = read_name();
  const Lexer::Mark after_name = lexer_.mark();
  uint32_t arity = 0;
  if (lexer_.accept_open_with(Word::Par)) {
    lexer_.open("a list of parameters");
    arity = read_parameter_names().size();
  }
  lexer_.rewind(after_name);
  lexer_.blame(header.place);
  const SortFamilyId datatype = symbols_.add_sort({FamilyKind::Datatype, header.name, arity});
  read_datatype(datatype);
  finish_datatypes({&datatype, 1}, header.place);
}

void Declarations::declare_datatypes() {
  lexer_.open("a list of sort declarations");
  const char* place = lexer_.blamed();
  const std::vector<SortFamilyId> group = lexer_.peek() == '(' ? read_datatypes() : read_old_datatypes();
  if (!group.empty()) finish_datatypes(group, place);
}

std::vector<SortFamilyId> Declarations::read_datatypes() {
  std::vector<SortFamilyId> group;
  while (!lexer_.accept_close()) {
    lexer_.open("a sort declaration such as (List 1)");
    const Header header = read_name();
    const uint32_t arity = lexer_.numeral("the number of parameters");
    lexer_.blame(header.place);
    group.push_back(symbols_.add_sort({FamilyKind::Datatype, header.name, arity}));
    lexer_.close();
  }
  lexer_.open("a list of datatypes");
  for (const SortFamilyId datatype : group) read_datatype(datatype);
  lexer_.close();
  return group;
}

// Before SMT-LIB 2.6: (declare-datatypes (T) ((List nil (cons (head T) (tail List))))), where List means (List T).
std::vector<SortFamilyId> Declarations::read_old_datatypes() {
  const std::vector<Name*> names = read_parameter_names();
  lexer_.open("a list of datatypes");
  const Lexer::Mark first = lexer_.mark();
  std::vector<SortFamilyId> group;
  while (!lexer_.accept_close()) {
    lexer_.open("a datatype");
    group.push_back(symbols_.add_sort({FamilyKind::Datatype, read_name().name, static_cast<uint32_t>(names.size())}));
    lexer_.skip_to_depth(first.depth);
  }
  lexer_.rewind(first);

  Types& types = symbols_.types();
  const SymbolTable::Mark outside = symbols_.mark();
  const std::vector<Type> parameters = bind_parameters(names);
  for (const SortFamilyId datatype : group) types.family(datatype).bare = types.apply(datatype, parameters);
  for (const SortFamilyId datatype : group) {
    lexer_.open();
    read_name();
    read_constructors(datatype);
  }
  lexer_.close();
  symbols_.undo_to(outside);
  if (!names.empty()) {
    for (const SortFamilyId datatype : group) types.family(datatype).bare = {};
  }
  return group;
}

void Declarations::read_datatype(SortFamilyId datatype) {
  const SortFamily& family = symbols_.types().family(datatype);
  const SymbolTable::Mark outside = symbols_.mark();
  const bool has_parameters = lexer_.accept_open_with(Word::Par);
  size_t arity = 0;
  if (has_parameters) {
    lexer_.open("a list of parameters");
    arity = bind_parameters(read_parameter_names()).size();
  }
  lexer_.open("a list of constructors");
  if (arity != family.arity) {
    fail({"the datatype ", family.name->text, " is declared with ", count_of(family.arity, "parameter"),
          ", but defined with ", std::to_string(arity)});
  }
  read_constructors(datatype);
  if (has_parameters) lexer_.close();
  symbols_.undo_to(outside);
}

void Declarations::read_constructors(SortFamilyId datatype) {
  do {
    const bool has_fields = lexer_.accept_open();
    SortFamily::Constructor constructor{&lexer_.symbol("a constructor")};
    while (has_fields && !lexer_.accept_close()) {
      lexer_.open("a selector with its sort, such as (head Int)");
      Name& selector = lexer_.symbol("a selector");
      constructor.fields.push_back({&selector, sorts_.parse_type()});
      lexer_.close();
    }
    symbols_.types().family(datatype).constructors.push_back(std::move(constructor));
  } while (!lexer_.accept_close());
}

void Declarations::finish_datatypes(std::span<const SortFamilyId> group, const char* place) {
  lexer_.blame(place);
  symbols_.types().check_datatypes(group);
  for (const SortFamilyId datatype : group) symbols_.add_datatype_functions(datatype);
}

}  // namespace herbrand::smtlib
