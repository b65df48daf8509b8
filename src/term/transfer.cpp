#include "term/transfer.hpp"

#include "term/traversal.hpp"

namespace herbrand {

Sort Transfer::copy(Sort sort) {
  if (sort == kBool || is_numeric(sort)) return sort;
  if (const auto known = sorts_.find(sort); known != sorts_.end()) return known->second;
  const Sort result = copy_without_constructors(sort);
  while (!unfinished_datatypes_.empty()) {
    const Sort datatype = unfinished_datatypes_.back();
    unfinished_datatypes_.pop_back();
    copy_constructors(datatype);
  }
  return result;
}

Sort Transfer::copy_without_constructors(Sort root) {
  const auto known = [&](Sort sort) {
    if (sort == kBool || is_numeric(sort)) return sort;
    const auto found = sorts_.find(sort);
    return found == sorts_.end() ? Sort() : found->second;
  };
  for (std::vector<Sort> wanted{root}; !wanted.empty();) {
    const Sort sort = wanted.back();
    const SortInfo& info = source_.info(sort);
    std::vector<Sort> parts;
    for (const Sort part : info.parameters) {
      if (!parts.emplace_back(known(part))) wanted.push_back(part);
    }
    if (wanted.back() != sort) continue;
    wanted.pop_back();
    if (known(sort)) continue;
    if (info.kind == SortKind::Array) {
      sorts_[sort] = target_.array_sort(parts[0], parts[1]);
    } else if (info.kind == SortKind::Function) {
      sorts_[sort] = target_.function_sort(std::span(parts).first(parts.size() - 1), parts.back());
    } else if (info.kind == SortKind::BitVector) {
      sorts_[sort] = target_.bit_vector_sort(info.width);
    } else if (info.kind == SortKind::Float) {
      sorts_[sort] = target_.float_sort(info.exponent_width, info.width - info.exponent_width);
    } else if (info.kind == SortKind::RoundingMode) {
      sorts_[sort] = target_.rounding_mode_sort();
    } else if (info.kind == SortKind::Datatype) {
      sorts_[sort] = target_.declare_datatype(info.name, info.is_parametric);
      unfinished_datatypes_.push_back(sort);
    } else {
      sorts_[sort] = target_.declare_sort(info.name);
    }
  }
  return known(root);
}

void Transfer::copy_constructors(Sort datatype) {
  for (const Symbol constructor : source_.info(datatype).constructors) {
    const SymbolInfo& info = source_.info(constructor);
    std::vector<Signature::Field> fields;
    fields.reserve(info.selectors.size());
    for (const Symbol selector : info.selectors) {
      fields.push_back({source_.info(selector).name, copy_without_constructors(source_.info(selector).range)});
    }
    const Symbol made = target_.add_constructor(sorts_.at(datatype), info.name, fields);
    symbols_[constructor] = made;
    for (size_t i = 0; i < fields.size(); ++i) symbols_[info.selectors[i]] = target_.info(made).selectors[i];
  }
}

Symbol Transfer::copy(Symbol symbol) {
  if (const auto known = symbols_.find(symbol); known != symbols_.end()) return known->second;
  const SymbolInfo& info = source_.info(symbol);
  std::vector<Sort> domain;
  domain.reserve(info.domain.size());
  for (const Sort sort : info.domain) domain.push_back(copy(sort));
  const Sort range = copy(info.range);
  // These come with their datatype.
  if (info.kind == SymbolKind::Constructor || info.kind == SymbolKind::Selector) return symbols_.at(symbol);
  if (info.kind == SymbolKind::Count) return symbols_[symbol] = target_.count_symbol(domain[0]);
  const Symbol made = info.kind == SymbolKind::Declared
                          ? target_.declare_symbol(info.name, std::move(domain), range)
                          : target_.fresh_symbol(info.kind, "sk", std::move(domain), range);
  symbols_[symbol] = made;
  return made;
}

Term Transfer::copy(Term term) {
  walk(
      source_, term, [&](Term part) { return !terms_.get(part); },
      [&](Term part) {
        budget_.charge(3);
        terms_[part] = rebuild(part);
      });
  return terms_.get(term);
}

Term Transfer::rebuild(Term term) {
  args_.clear();
  for (const Term arg : source_.args(term)) args_.push_back(terms_.get(arg));
  const Kind kind = source_.kind(term);
  switch (kind) {
    case Kind::True:
    case Kind::False: return term;
    case Kind::Numeral: return target_.numeral(source_.value(term), source_.sort(term));
    case Kind::Bits: return target_.bits(source_.value(term), copy(source_.sort(term)));
    case Kind::Root: return target_.root(source_.real_root(term));
    case Kind::Written:
    case Kind::BitOp:
    case Kind::FloatOp: return target_.operation(kind, source_.payload(term), copy(source_.sort(term)), args_);
    case Kind::Element: return target_.element(source_.payload(term), copy(source_.sort(term)));
    case Kind::Var: return target_.var(source_.payload(term), copy(source_.sort(term)));
    case Kind::Apply:
    case Kind::Construct:
    case Kind::Field: return target_.apply(copy(source_.symbol(term)), args_);
    case Kind::Test: return target_.test(copy(source_.symbol(term)), args_[0]);
    case Kind::ConstArray: return target_.const_array(copy(source_.sort(term)), args_[0]);
    case Kind::Forall:
    case Kind::Lambda: {
      Binder binder = source_.binder(term);
      for (Sort& sort : binder.sorts) sort = copy(sort);
      if (kind == Kind::Lambda) return target_.lambda(binder.sorts, args_[0]);
      return target_.forall(binder, args_[0], Terms(args_).subspan(1));
    }
    default: return target_.make(kind, args_);
  }
}

void Transfer::copy(Model& original, Model& model) {
  for (Sort sort{0}; sort.id < source_.sort_count(); ++sort.id) {
    if (source_.kind(sort) != SortKind::Uninterpreted) continue;
    const uint64_t size = original.values().cardinalities().count(sort);
    if (size > 1) model.values().set_universe_size(copy(sort), size);
  }
  // The canonical form of a value depends on the ages of its parts, so each is evaluated anew.
  const auto copy_value = [&](Term value) {
    const Term image = copy(value);
    const Term canonical = target_.is_atomic_value(image) ? image : model.evaluate(image);
    return canonical ? canonical : image;
  };
  std::vector<std::pair<Term, Term>> points;
  points.reserve(original.points().size());
  for (const Interpretation::Point& point : original.points()) {
    std::vector<Term> args;
    for (const Term arg : source_.args(point.application)) args.push_back(copy_value(arg));
    points.emplace_back(target_.with_args(copy(point.application), args), copy_value(point.value));
  }
  for (const auto& [application, value] : points) model.set(application, value);

  const Interpretation& interpretation = original.interpretation();
  for (const Symbol symbol : original.recursive_symbols()) {
    model.define_recursive(copy(symbol), copy(interpretation.body(symbol)));
  }
  for (Symbol symbol{0}; symbol.id < source_.symbol_count(); ++symbol.id) {
    if (const Term body = interpretation.body(symbol)) model.define(copy(symbol), copy(body));
  }
}

Transfer Transfer::inverse(Budget& budget) const {
  Transfer back(target_, source_, budget);
  for (const auto& [original, made] : sorts_) back.sorts_.emplace(made, original);
  for (const auto& [original, made] : symbols_) back.symbols_.emplace(made, original);
  return back;
}

}  // namespace herbrand
