#include "term/signature.hpp"

#include <algorithm>

namespace herbrand {

Signature::Signature() {
  add_sort(SortKind::Bool, "Bool");
  add_sort(SortKind::Int, "Int");
  add_sort(SortKind::Real, "Real");
}

Sort Signature::add_sort(SortKind kind, std::string name, std::vector<Sort> parameters) {
  sorts_.push_back({kind, std::move(name), std::move(parameters), {}});
  sort_kinds_.push_back(kind);
  return Sort(sorts_.size() - 1);
}

Sort Signature::compound_sort(SortKind kind, std::vector<Sort> parameters) {
  auto& known = kind == SortKind::Array ? array_sorts_ : function_sorts_;
  if (const auto found = known.find(parameters); found != known.end()) return found->second;
  const Sort sort = add_sort(kind, "", parameters);
  known.emplace(std::move(parameters), sort);
  return sort;
}

Sort Signature::declare_sort(std::string name) { return add_sort(SortKind::Uninterpreted, std::move(name)); }

Sort Signature::sort_of_bits(SortKind kind, uint32_t width, uint32_t exponent_width) {
  const uint64_t key = kind == SortKind::RoundingMode ? 0 : pair_key(width, exponent_width);
  if (const auto found = bit_sorts_.find(key); found != bit_sorts_.end()) return found->second;
  std::string name = "RoundingMode";
  if (kind == SortKind::BitVector) name.assign("(_ BitVec ").append(std::to_string(width)).append(")");
  if (kind == SortKind::Float) {
    name.assign("(_ FloatingPoint ").append(std::to_string(exponent_width)).append(" ");
    name.append(std::to_string(width - exponent_width)).append(")");
  }
  const Sort sort = add_sort(kind, std::move(name));
  sorts_.back().width = width;
  sorts_.back().exponent_width = exponent_width;
  return bit_sorts_[key] = sort;
}

Sort Signature::bit_vector_sort(uint32_t width) { return sort_of_bits(SortKind::BitVector, width, 0); }

Sort Signature::float_sort(uint32_t exponent_width, uint32_t significand_width) {
  return sort_of_bits(SortKind::Float, exponent_width + significand_width, exponent_width);
}

Sort Signature::rounding_mode_sort() { return sort_of_bits(SortKind::RoundingMode, 3, 0); }

Sort Signature::array_sort(Sort index, Sort element) { return compound_sort(SortKind::Array, {index, element}); }

Sort Signature::function_sort(std::span<const Sort> domain, Sort range) {
  if (domain.empty()) return range;
  std::vector<Sort> parameters(domain.begin(), domain.end());
  for (const Sort further : domain_of(range)) parameters.push_back(further);
  uint32_t order = 0;
  for (const Sort parameter : parameters) order = std::max(order, info(parameter).order);
  parameters.push_back(range_of(range));
  const Sort sort = compound_sort(SortKind::Function, std::move(parameters));
  sorts_[sort.id].order = order + 1;
  return sort;
}

Sort Signature::declare_datatype(std::string name, bool is_parametric) {
  const Sort sort = add_sort(SortKind::Datatype, std::move(name));
  sorts_.back().is_parametric = is_parametric;
  return sort;
}

Symbol Signature::add_symbol(SymbolKind kind, std::string name, std::vector<Sort> domain, Sort range) {
  for (const Sort further : domain_of(range)) domain.push_back(further);
  symbols_.push_back({kind, std::move(name), std::move(domain), range_of(range), {}, {}});
  return Symbol(symbols_.size() - 1);
}

Symbol Signature::add_constructor(Sort datatype, std::string name, std::span<const Field> fields) {
  const Symbol constructor = add_symbol(SymbolKind::Constructor, std::move(name), {}, datatype);
  SymbolInfo& made = symbols_.back();
  made.position = sorts_[datatype.id].constructors.size();
  sorts_[datatype.id].constructors.push_back(constructor);
  for (const Field& field : fields) {
    const Symbol selector = add_symbol(SymbolKind::Selector, field.name, {datatype}, field.sort);
    symbols_.back().constructor = constructor;
    symbols_.back().position = made.selectors.size();
    made.selectors.push_back(selector);
    made.domain.push_back(field.sort);
  }
  return constructor;
}

Symbol Signature::declare_symbol(std::string name, std::vector<Sort> domain, Sort range) {
  return add_symbol(SymbolKind::Declared, std::move(name), std::move(domain), range);
}

Symbol Signature::fresh_symbol(SymbolKind kind, const char* stem, std::vector<Sort> domain, Sort range) {
  std::string name = "@";
  name.append(stem).append("!").append(std::to_string(symbols_.size()));
  return add_symbol(kind, std::move(name), std::move(domain), range);
}

void Signature::rename(Sort sort, std::string name) {
  sorts_[sort.id].name = std::move(name);
  sorts_[sort.id].is_parametric = false;
}

void Signature::rename(Symbol symbol, std::string name) { symbols_[symbol.id].name = std::move(name); }

Symbol Signature::count_symbol(Sort predicates) {
  if (const auto known = count_symbols_.find(predicates); known != count_symbols_.end()) return known->second;
  return count_symbols_[predicates] = add_symbol(SymbolKind::Count, "gq.count", {predicates}, kInt);
}

}  // namespace herbrand
