#include "term/term_store.hpp"

#include <algorithm>

#include "term/substitution.hpp"

namespace herbrand {

TermStore::TermStore() {
  intern(Kind::True, 0, kBool, {});
  intern(Kind::False, 0, kBool, {});
}

Term TermStore::intern(Kind kind, uint32_t payload, Sort sort, Terms args) {
  uint64_t hash = hash_step(pair_key(payload, sort.id << 6), static_cast<uint64_t>(kind));
  for (const Term arg : args) hash = hash_step(hash, arg.id);
  const uint32_t found = table_.find(hash, [&](uint32_t index) {
    const Cell& cell = cells_[index];
    return cell.kind == kind && cell.payload == payload && cell.sort == sort && cell.arity == args.size() &&
           std::equal(args.begin(), args.end(), cell.args);
  });
  if (found != IndexTable::kAbsent) return Term(found);

  Cell cell{arguments_.copy(args).data(), static_cast<uint32_t>(args.size()), payload, sort, 0, 0, kind, false};
  for (const Term arg : args) {
    const Cell& child = cells_[arg.id];
    cell.free_limit = std::max(cell.free_limit, child.free_limit);
    cell.depth = std::max<int>(cell.depth, std::min(child.depth + 1, UINT16_MAX));
    cell.has_quantifier |= child.has_quantifier;
    cell.is_higher_order |= child.is_higher_order;
  }
  cell.is_higher_order |= is_function(sort);
  if (kind == Kind::Var) cell.free_limit = payload + 1;
  if (kind == Kind::Forall || kind == Kind::Lambda) {
    cell.has_quantifier = true;
    cell.free_limit -= std::min<uint32_t>(cell.free_limit, binders_[payload].sorts.size());
  }
  cells_.push_back(cell);
  table_.insert(hash, cells_.size() - 1);
  return Term(cells_.size() - 1);
}

uint32_t TermStore::intern_number(const Rational& value) {
  const uint32_t hash = hash_step(1, value.hash());
  uint32_t index = number_table_.find(hash, [&](uint32_t known) { return numbers_[known] == value; });
  if (index == IndexTable::kAbsent) {
    index = numbers_.size();
    numbers_.push_back(value);
    number_table_.insert(hash, index);
  }
  return index;
}

Term TermStore::numeral(const Rational& value, Sort sort) {
  return intern(Kind::Numeral, intern_number(value), sort, {});
}

Term TermStore::root(const RealRoot& number) {
  uint64_t hash = number.position;
  for (const Rational& coefficient : number.coefficients) hash = hash_step(hash, coefficient.hash());
  uint32_t index = root_table_.find(hash, [&](uint32_t known) { return roots_[known] == number; });
  if (index == IndexTable::kAbsent) {
    index = roots_.size();
    roots_.push_back(number);
    root_table_.insert(hash, index);
  }
  return intern(Kind::Root, index, kReal, {});
}

uint32_t TermStore::intern_binder(const Binder& binder) {
  const uint32_t hash = hash_step(Hasher{}(binder.sorts), Hasher{}(binder.name) + binder.weight);
  const uint32_t found = binder_table_.find(hash, [&](uint32_t known) { return binders_[known] == binder; });
  if (found != IndexTable::kAbsent) return found;
  binders_.push_back(binder);
  binder_table_.insert(hash, binders_.size() - 1);
  return binders_.size() - 1;
}

Term TermStore::apply(Symbol symbol, Terms args) {
  const SymbolInfo& about = info(symbol);
  Kind kind = Kind::Apply;
  if (about.kind == SymbolKind::Constructor) kind = Kind::Construct;
  if (about.kind == SymbolKind::Selector) kind = Kind::Field;
  if (args.size() >= about.domain.size()) return intern(kind, symbol.id, about.range, args);
  const std::span<const Sort> awaited = std::span(about.domain).subspan(args.size());
  std::vector<Term> all;
  all.reserve(about.domain.size());
  for (const Term arg : args) all.push_back(shift(*this, arg, awaited.size()));
  for (const Term parameter : variables(awaited)) all.push_back(parameter);
  return lambda(awaited, intern(kind, symbol.id, about.range, all));
}

Term TermStore::call(Term function, Terms args) {
  if (args.empty()) return function;
  std::vector<Term> all{function};
  all.insert(all.end(), args.begin(), args.end());
  return make(Kind::Call, all);
}

std::vector<Term> TermStore::variables(std::span<const Sort> sorts) {
  std::vector<Term> result;
  result.reserve(sorts.size());
  for (const Sort own : sorts) result.push_back(var(result.size(), own));
  return result;
}

Term TermStore::forall(const Binder& binder, Term body, Terms patterns) {
  if (patterns.empty()) return intern(Kind::Forall, intern_binder(binder), kBool, {&body, 1});
  std::vector<Term> args{body};
  args.insert(args.end(), patterns.begin(), patterns.end());
  return intern(Kind::Forall, intern_binder(binder), kBool, args);
}

Term TermStore::lambda(std::span<const Sort> parameters, Term body) {
  if (parameters.empty()) return body;
  const uint32_t binder = intern_binder({{parameters.begin(), parameters.end()}});
  return intern(Kind::Lambda, binder, function_sort(parameters, sort(body)), {&body, 1});
}

Term TermStore::make(Kind kind, Terms args) {
  Sort result = kBool;
  switch (kind) {
    case Kind::Ite: result = sort(args[1]); break;
    case Kind::Add:
    case Kind::Scale:
    case Kind::Mul:
    case Kind::Store: result = sort(args[0]); break;
    case Kind::RealDiv:
    case Kind::ToReal: result = kReal; break;
    case Kind::IntDiv:
    case Kind::Mod:
    case Kind::ToInt: result = kInt; break;
    case Kind::Select: result = element_sort(sort(args[0])); break;
    case Kind::Call:
      result = function_sort(domain_of(sort(args[0])).subspan(args.size() - 1), range_of(sort(args[0])));
      break;
    default: break;
  }
  return intern(kind, 0, result, args);
}

Term TermStore::negate(Term formula) {
  if (formula == kTrue || formula == kFalse) return boolean(formula == kFalse);
  return kind(formula) == Kind::Not ? arg(formula, 0) : make(Kind::Not, {formula});
}

}  // namespace herbrand
