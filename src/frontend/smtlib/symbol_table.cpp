#include "frontend/smtlib/symbol_table.hpp"

#include <algorithm>

#include "frontend/smtlib/error.hpp"
#include "term/printer.hpp"

namespace herbrand::smtlib {

SymbolTable::SymbolTable(TermStore& terms, Names& names)
    : terms_(terms), names_(names), types_(terms, names), macros_(terms) {
  for (const auto table : operator_tables()) {
    for (const Operator& op : table) names.intern(op.name).builtin = &op;
  }
}

bool SymbolTable::clash(const Function& a, const Function& b) const {
  if (a.datatype && a.datatype == b.datatype && a.role == b.role) return true;
  if ((!a.symbol && !a.term) || (!b.symbol && !b.term)) return false;
  const auto domain = [&](const Function& f) {
    return f.symbol ? std::span<const Sort>(terms_.info(f.symbol).domain) : std::span<const Sort>();
  };
  const auto range = [&](const Function& f) { return f.symbol ? terms_.info(f.symbol).range : terms_.sort(f.term); };
  return range(a) == range(b) && std::ranges::equal(domain(a), domain(b));
}

void SymbolTable::add_function(Function function) {
  Name& name = *function.name;
  if (name.builtin != nullptr && logic_.reserves(name.builtin->origin)) {
    fail({name.text, " is a symbol of the logic, and cannot be declared again"});
  }
  for (FunctionId other = name.function; other; other = functions_[other.id].previous) {
    if (clash(function, functions_[other.id])) fail({quote_symbol(name.text), " is already declared"});
  }
  function.previous = name.function;
  functions_.push_back(function);
  name.function = FunctionId(functions_.size() - 1);
}

void SymbolTable::add_datatype_functions(SortFamilyId datatype) {
  const SortFamily& family = types_.family(datatype);
  const Sort sort = family.arity == 0 ? types_.sort_of(family.bare) : Sort();
  for (uint32_t i = 0; i < family.constructors.size(); ++i) {
    const SortFamily::Constructor& constructor = family.constructors[i];
    const Symbol symbol = sort ? terms_.info(sort).constructors[i] : Symbol();
    Function function{.role = Function::Role::Constructor, .name = constructor.name, .symbol = symbol};
    function.datatype = datatype;
    function.constructor = i;
    add_function(function);
    function.role = Function::Role::Selector;
    for (; function.field < constructor.fields.size(); ++function.field) {
      function.name = constructor.fields[function.field].name;
      if (symbol) function.symbol = terms_.info(symbol).selectors[function.field];
      add_function(function);
    }
  }
}

SortFamilyId SymbolTable::add_sort(SortFamily family) {
  const SortFamilyId known = family.name->sort;
  if (known && (!types_.is_built_in(known) || logic_.reserves(types_.family(known).origin))) {
    fail({"the sort ", quote_symbol(family.name->text), " is already declared"});
  }
  return bind_sort(std::move(family));
}

Type SymbolTable::add_parameter(Name& name, uint32_t position) {
  return types_.family(bind_sort({.kind = SortFamily::Kind::Parameter, .name = &name, .position = position})).bare;
}

SortFamilyId SymbolTable::bind_sort(SortFamily family) {
  Name& name = *family.name;
  sorts_.push_back({&name, name.sort});
  return name.sort = types_.add_family(std::move(family));
}

void SymbolTable::undo_to(Mark mark) {
  labels_.resize(std::min(labels_.size(), mark.labels));
  for (; functions_.size() > mark.functions; functions_.pop_back()) {
    functions_.back().name->function = functions_.back().previous;
  }
  for (; sorts_.size() > mark.sorts; sorts_.pop_back()) sorts_.back().name->sort = sorts_.back().previous;
}

}  // namespace herbrand::smtlib
