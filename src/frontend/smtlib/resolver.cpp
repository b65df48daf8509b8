#include "frontend/smtlib/resolver.hpp"

#include <algorithm>
#include <charconv>

#include "frontend/smtlib/error.hpp"
#include "term/printer.hpp"

namespace herbrand::smtlib {
namespace {

using Role = Function::Role;

std::string sorts_of(const TermStore& terms, Arguments args) {
  std::string text = "(";
  for (const Term arg : args) text.append(text.size() > 1 ? " " : "").append(to_string(terms, terms.sort(arg)));
  return text + ")";
}

// The standard reads -5 as a symbol, but people and Z3 take it for a number.
bool is_negative_number(std::string_view text) {
  return text.size() > 1 && text[0] == '-' && text[1] != '.' && std::count(text.begin(), text.end(), '.') <= 1 &&
         text.find_first_not_of("0123456789.", 1) == std::string_view::npos;
}

// A script's own `concat` or `fp` is meant wherever no argument has bits.
bool may_be_built_in(const TermStore& terms, const Name& name, Arguments args) {
  if (name.builtin == nullptr) return false;
  return (name.builtin->origin != Origin::BitVectors && name.builtin->origin != Origin::Floats) ||
         std::ranges::any_of(args, [&](Term arg) { return terms.has_bits(terms.sort(arg)); });
}

}  // namespace

Term Resolver::apply(const Name& name, Arguments args, Sort result) {
  const Term term = apply_unqualified(name, args, result);
  return result ? coerce(terms_, generalized_.adapt(term, result), result, "", name.text) : term;
}

Term Resolver::call(Arguments operands) {
  if (operands.size() > 1) operands[0] = generalized_.adapt_to_predicate(operands[0], terms_.sort(operands[1]));
  const std::span<const Sort> domain = terms_.domain_of(terms_.sort(operands[0]));
  for (size_t i = 1; i < std::min(operands.size(), domain.size() + 1); ++i) {
    operands[i] = generalized_.adapt(operands[i], domain[i - 1]);
  }
  return call_function(terms_, operands);
}

Term Resolver::apply_unqualified(const Name& name, Arguments args, Sort result) {
  if (name.function) {
    const Function& newest = symbols_.function(name.function);
    if (!newest.previous && !may_be_built_in(terms_, name, args)) return apply_function(newest, args, result);
    if (const Function* chosen = choose_overload(name, args, result)) return apply_function(*chosen, args, result);
  }
  if (name.builtin != nullptr) return apply_operator(terms_, *name.builtin, args, keeps_notation_);
  return apply_undeclared(name, args, result);
}

Term Resolver::apply_function(const Function& function, Arguments args, Sort result) {
  const std::string_view name = function.name->text;
  if (function.term) {
    if (!args.empty() && !terms_.is_function(terms_.sort(function.term))) fail_arity(name, 0, 0, args.size());
    const Term term = function.has_calls && !keeps_calls_ ? symbols_.macros().expand(function.term) : function.term;
    has_calls_ |= function.has_calls && keeps_calls_;
    if (args.empty()) return term;
    std::vector<Term> operands{term};
    operands.insert(operands.end(), args.begin(), args.end());
    return call(operands);
  }
  const Symbol symbol = function.symbol ? function.symbol : instantiate(function, args, result);
  if (!symbol && function.role == Role::Selector) fail({name, " cannot be applied to ", sorts_of(terms_, args)});
  if (!symbol && result) fail({name, " is not a constructor of ", to_string(terms_, result)});
  if (!symbol) fail({"the sort of ", name, " cannot be inferred: write (as ", name, " SORT)"});

  const std::vector<Sort>& domain = terms_.info(symbol).domain;
  const bool is_partial = args.size() < domain.size() && symbols_.logic().is_higher_order();
  if (args.size() != domain.size() && !is_partial) fail_arity(name, domain.size(), domain.size(), args.size());
  if (is_partial) check_function_limits(0, domain.size() - args.size());
  for (size_t i = 0; i < args.size(); ++i) {
    if (terms_.sort(args[i]) == domain[i]) continue;
    args[i] = generalized_.adapt(args[i], domain[i]);
    coerce_argument(terms_, args, i, domain[i], name);
  }
  if (function.role == Role::Macro) {
    Macros& macros = symbols_.macros();
    if (!keeps_calls_) return is_partial ? macros.expand(terms_.apply(symbol, args)) : macros.call(symbol, args);
    has_calls_ = true;
  }
  return terms_.apply(symbol, args);
}

// Returns null if no declaration fits but a built-in operator may.
const Function* Resolver::choose_overload(const Name& name, Arguments args, Sort result) {
  const Function* best = nullptr;
  Fit best_fit = Fit::None;
  bool is_ambiguous = false;
  for (FunctionId id = name.function; id; id = symbols_.function(id).previous) {
    const Fit next_fit = fit(symbols_.function(id), args, result);
    if (next_fit < best_fit) continue;
    is_ambiguous = next_fit == best_fit;
    best = &symbols_.function(id);
    best_fit = next_fit;
  }
  if (best_fit == Fit::None) {
    if (name.builtin != nullptr) return nullptr;
    fail({"no declaration of ", name.text, " fits the argument sorts ", sorts_of(terms_, args)});
  }
  if (is_ambiguous) fail({name.text, " is ambiguous here: write (as ", name.text, " SORT)"});
  return best;
}

Resolver::Fit Resolver::fit(const Function& function, Arguments args, Sort result) {
  if (function.term) return args.empty() && (!result || terms_.sort(function.term) == result) ? Fit::Exact : Fit::None;
  const Symbol symbol = function.symbol ? function.symbol : instantiate(function, args, result);
  if (!symbol) return Fit::None;
  const SymbolInfo& about = terms_.info(symbol);
  if (args.size() != about.domain.size() || (result && about.range != result)) return Fit::None;
  Fit found = Fit::Exact;
  for (size_t i = 0; i < args.size(); ++i) {
    if (!converts(terms_.sort(args[i]), about.domain[i])) return Fit::None;
    if (terms_.sort(args[i]) != about.domain[i]) found = Fit::Coerced;
  }
  return found;
}

Symbol Resolver::instantiate(const Function& function, Arguments args, Sort result) {
  Types& types = symbols_.types();
  Type datatype;
  if (function.role == Role::Constructor) {
    datatype = result ? types.type_of(result) : infer_datatype(function, args);
  } else if (!args.empty()) {
    datatype = types.type_of(terms_.sort(args[0]));
  }
  if (!datatype || types.family_of(datatype) != function.datatype) return {};
  const Symbol constructor = terms_.info(types.sort_of(datatype)).constructors[function.constructor];
  return function.role == Role::Constructor ? constructor : terms_.info(constructor).selectors[function.field];
}

Type Resolver::infer_datatype(const Function& constructor, Arguments args) {
  Types& types = symbols_.types();
  const SortFamily& family = types.family(constructor.datatype);
  const std::vector<SortFamily::Field>& fields = family.constructors[constructor.constructor].fields;
  std::vector<Type> bindings(family.arity);
  for (size_t i = 0; i < std::min(args.size(), fields.size()); ++i) {
    types.infer(fields[i].type, types.type_of(terms_.sort(args[i])), bindings);
  }
  if (std::find(bindings.begin(), bindings.end(), Type()) == bindings.end()) {
    return types.apply(constructor.datatype, bindings);
  }
  // As in Z3, a bare `nil` is understood while only one instance could be meant.
  Type only;
  for (const Type instance : family.instances) {
    const auto agrees = [](Type binding, Type arg) { return !binding || binding == arg; };
    if (!std::equal(bindings.begin(), bindings.end(), types.args(instance).begin(), agrees)) continue;
    if (only) return {};
    only = instance;
  }
  return only;
}

Symbol Resolver::constructor_in(Sort sort, const Name& name) {
  Types& types = symbols_.types();
  const SortFamilyId datatype = types.family_of(types.type_of(sort));
  for (FunctionId id = name.function; id; id = symbols_.function(id).previous) {
    const Function& function = symbols_.function(id);
    if (function.role == Role::Constructor && function.datatype == datatype) {
      return terms_.info(sort).constructors[function.constructor];
    }
  }
  return {};
}

Term Resolver::test(const Name& constructor, Arguments args) {
  if (args.size() != 1) fail_arity(join({"the tester of ", constructor.text}), 1, 1, args.size());
  const Symbol symbol = constructor_in(terms_.sort(args[0]), constructor);
  if (!symbol) fail({constructor.text, " is not a constructor of ", to_string(terms_, terms_.sort(args[0]))});
  return terms_.test(symbol, args[0]);
}

const Name* Resolver::tested_constructor(const Name& name) {
  if (!name.text.starts_with("is-")) return nullptr;
  const Name& constructor = symbols_.names().intern(name.text.substr(3));
  return constructor.function ? &constructor : nullptr;
}

Term Resolver::element(const Name& name, Sort sort) {
  const std::string_view digits = name.text.substr(name.text.rfind('_') + 1);
  uint32_t index = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), index);
  if (name.text != element_name(terms_, sort, index)) fail_unknown(name);
  return terms_.element(index, sort);
}

Term Resolver::apply_undeclared(const Name& name, Arguments args, Sort result) {
  if (const Name* constructor = tested_constructor(name)) return test(*constructor, args);
  if (name.text == "const" && result && args.size() == 1) return constant_array(terms_, result, args[0]);
  if (generalized_.admit(name)) return generalized_.apply(name, args);
  if (!args.empty()) fail_unknown(name);
  if (result && terms_.kind(result) == SortKind::Uninterpreted) return element(name, result);
  if (is_negative_number(name.text)) {
    const bool is_real = symbols_.logic().numerals_are_real() || name.text.find('.') != std::string_view::npos;
    return terms_.numeral(-Rational::parse(name.text.substr(1)), is_real ? kReal : kInt);
  }
  fail_unknown(name);
}

void Resolver::check_known(const Name& name) {
  if (name.function || name.builtin != nullptr || tested_constructor(name) != nullptr) return;
  if (name.local) fail({name.text, " is a variable, and takes no arguments"});
  if (!generalized_.admit(name)) fail_unknown(name);
}

bool Resolver::needs_arguments(const Name& name) const {
  if (!name.function) return name.builtin == nullptr || name.builtin->most > 0;
  const Function& function = symbols_.function(name.function);
  if (function.role == Role::Constructor) {
    return !symbols_.types().family(function.datatype).constructors[function.constructor].fields.empty();
  }
  return function.role == Role::Selector || (function.symbol && !terms_.info(function.symbol).domain.empty());
}

void Resolver::fail_unknown(const Name& name) {
  if (const std::string_view theory = foreign_theory_of_function(name.text); !theory.empty()) fail_unsupported(theory);
  fail({"unknown symbol ", quote_symbol(name.text)});
}

}  // namespace herbrand::smtlib
