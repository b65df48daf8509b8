#include <algorithm>

#include "api/access.hpp"
#include "frontend/smtlib/bit_operators.hpp"
#include "frontend/smtlib/error.hpp"
#include "term/printer.hpp"
#include "term/traversal.hpp"

namespace herbrand_v1 {
namespace {

namespace core = herbrand;
namespace smtlib = herbrand::smtlib;
using detail::Access;
using StorePointer = std::shared_ptr<detail::Store>;

// The SMT-LIB reader's checks serve here too.
template <class Public, class Build>
Public make_handle(const StorePointer& store, Build&& build) {
  const std::lock_guard lock(store->mutex);
  try {
    return Access::wrap<Public>(store, build(store->terms));
  } catch (const smtlib::CommandError& error) {
    throw Error(error.what());
  }
}

const smtlib::Operator* find_operator(const std::string& name) {
  for (const auto table : smtlib::operator_tables()) {
    if (const auto found = std::ranges::find(table, name, &smtlib::Operator::name); found != table.end())
      return &*found;
  }
  return smtlib::find_indexed_operator(name);
}

core::Rational parse_number(std::string_view text) {
  const auto part = [&](std::string_view digits) {
    const bool is_number = digits.find_first_not_of("0123456789.") == std::string_view::npos &&
                           std::ranges::count(digits, '.') <= 1 && !digits.empty() && digits != ".";
    if (!is_number) throw Error("not a number: " + std::string(text));
    return core::Rational::parse(digits);
  };
  const std::string_view magnitude = text.substr(text.starts_with('-') ? 1 : 0);
  const size_t slash = magnitude.find('/');
  const core::Rational divisor = slash == std::string_view::npos ? 1 : part(magnitude.substr(slash + 1));
  if (divisor.is_zero()) throw Error("not a number: " + std::string(text));
  return part(magnitude.substr(0, slash)) / (text.starts_with('-') ? -divisor : divisor);
}

Term quantify(const StorePointer& store, bool is_universal, const std::vector<Term>& constants, const Term& body,
              const std::vector<std::vector<Term>>& patterns) {
  return make_handle<Term>(store, [&](core::TermStore& terms) {
    core::Binder binder;
    core::HashMap<core::Term, uint32_t> indices;
    for (const core::Term constant : Access::unwrap_all<core::Term>(store, constants)) {
      if (terms.kind(constant) != core::Kind::Apply || terms.arity(constant) > 0)
        throw Error("only a constant can be bound");
      if (indices.try_emplace(constant, binder.sorts.size()).second) binder.sorts.push_back(terms.sort(constant));
    }
    core::TransformCache cache;
    const auto bind = [&](core::Term root) {
      const auto variable = [&](core::Term term, uint32_t bound) {
        return indices.contains(term) ? terms.var(bound + indices.at(term), terms.sort(term)) : core::Term();
      };
      return transform(terms, root, 0, cache, variable, count_binders(terms),
                       [&](core::Term term, uint32_t, core::Terms args) { return terms.with_args(term, args); });
    };
    const core::Term formula = smtlib::coerce(terms, Access::unwrap<core::Term>(store, body), core::kBool, "the body");
    if (binder.sorts.empty()) return formula;
    std::vector<core::Term> triggers;
    for (const std::vector<Term>& pattern : patterns) {
      if (!pattern.empty())
        triggers.push_back(bind(terms.make(core::Kind::Pattern, Access::unwrap_all<core::Term>(store, pattern))));
    }
    if (is_universal) return terms.forall(binder, bind(formula), triggers);
    return terms.negate(terms.forall(binder, terms.negate(bind(formula)), triggers));
  });
}

}  // namespace

std::string version() { return HERBRAND_VERSION; }

std::string Sort::to_string() const {
  const StorePointer& store = Access::store(*this);
  const std::lock_guard lock(store->mutex);
  return core::to_string(store->terms, Access::unwrap<core::Sort>(store, *this));
}

std::string Term::to_string() const {
  const StorePointer& store = Access::store(*this);
  const std::lock_guard lock(store->mutex);
  return core::to_string(store->terms, Access::unwrap<core::Term>(store, *this));
}

Sort Term::sort() const {
  const StorePointer& store = Access::store(*this);
  return make_handle<Sort>(
      store, [&](core::TermStore& terms) { return terms.sort(Access::unwrap<core::Term>(store, *this)); });
}

Term Function::operator()(const std::vector<Term>& args) const {
  const StorePointer& store = Access::store(*this);
  return make_handle<Term>(store, [&](core::TermStore& terms) {
    const auto symbol = Access::unwrap<core::Symbol>(store, *this);
    const core::SymbolInfo& info = terms.info(symbol);
    std::vector<core::Term> given = Access::unwrap_all<core::Term>(store, args);
    if (given.size() != info.domain.size())
      smtlib::fail_arity(info.name, info.domain.size(), info.domain.size(), given.size());
    for (size_t i = 0; i < given.size(); ++i) smtlib::coerce_argument(terms, given, i, info.domain[i], info.name);
    return terms.apply(symbol, given);
  });
}

Context::Context() : store_(std::make_shared<detail::Store>()) {}

Sort Context::sort(const std::string& name, const std::vector<uint32_t>& indices) {
  return make_handle<Sort>(store_, [&](core::TermStore& terms) {
    if (name == "BitVec" && indices.size() == 1) return smtlib::bit_vector_sort(terms, indices[0]);
    if (name == "FloatingPoint" && indices.size() == 2) return smtlib::float_sort(terms, indices[0], indices[1]);
    for (const core::Sort plain : {core::kBool, core::kInt, core::kReal, terms.rounding_mode_sort()}) {
      if (indices.empty() && terms.info(plain).name == name) return plain;
    }
    throw Error("no sort " + name + " has so many indices");
  });
}

Sort Context::array_sort(const Sort& index, const Sort& element) {
  return make_handle<Sort>(store_, [&](core::TermStore& terms) {
    return terms.array_sort(Access::unwrap<core::Sort>(store_, index), Access::unwrap<core::Sort>(store_, element));
  });
}

Sort Context::declare_sort(const std::string& name) {
  return make_handle<Sort>(store_,
                           [&](core::TermStore& terms) { return terms.declare_sort(core::quote_symbol(name)); });
}

Function Context::declare_function(const std::string& name, const std::vector<Sort>& domain, const Sort& range) {
  return make_handle<Function>(store_, [&](core::TermStore& terms) {
    return terms.declare_symbol(core::quote_symbol(name), Access::unwrap_all<core::Sort>(store_, domain),
                                Access::unwrap<core::Sort>(store_, range));
  });
}

Term Context::constant(const std::string& name, const Sort& sort) { return declare_function(name, {}, sort)({}); }

Term Context::value(const std::string& number, const Sort& sort) {
  return make_handle<Term>(store_, [&](core::TermStore& terms) {
    const auto own = Access::unwrap<core::Sort>(store_, sort);
    const core::Rational parsed = parse_number(number);
    if (own == core::kReal || (own == core::kInt && parsed.is_integer())) return terms.numeral(parsed, own);
    if (terms.kind(own) == core::SortKind::BitVector && parsed.is_integer())
      return terms.bits(parsed.bits(0, terms.width(own)), own);
    throw Error(number + " is no value of the sort " + core::to_string(terms, own));
  });
}

Term Context::constant_array(const Sort& index, const Term& element) {
  return make_handle<Term>(store_, [&](core::TermStore& terms) {
    const auto own = Access::unwrap<core::Term>(store_, element);
    return terms.const_array(terms.array_sort(Access::unwrap<core::Sort>(store_, index), terms.sort(own)), own);
  });
}

Term Context::apply(const std::string& name, const std::vector<Term>& args, const std::vector<uint32_t>& indices) {
  return make_handle<Term>(store_, [&](core::TermStore& terms) {
    const smtlib::Operator* op = find_operator(name);
    if (op == nullptr) throw Error("unknown operator " + name);
    if (op->indices != indices.size())
      throw Error("the number of indices of " + name + " is " + std::to_string(op->indices));
    std::vector<core::Term> operands;
    operands.reserve(indices.size() + args.size());
    for (const uint32_t index : indices) operands.push_back(terms.numeral(index, core::kInt));
    for (const Term& arg : args) operands.push_back(Access::unwrap<core::Term>(store_, arg));
    return smtlib::apply_operator(terms, *op, operands);
  });
}

Term Context::forall(const std::vector<Term>& constants, const Term& body,
                     const std::vector<std::vector<Term>>& patterns) {
  return quantify(store_, true, constants, body, patterns);
}

Term Context::exists(const std::vector<Term>& constants, const Term& body,
                     const std::vector<std::vector<Term>>& patterns) {
  return quantify(store_, false, constants, body, patterns);
}

}  // namespace herbrand_v1
