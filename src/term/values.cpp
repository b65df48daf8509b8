#include "term/values.hpp"

#include <algorithm>

namespace herbrand {
namespace {

constexpr uint64_t kTermCost = 5;

// Calls `visit` on every tuple that has its i-th member from `choices[i]`.
template <class Visit>
void for_each_tuple(const std::vector<Terms>& choices, Visit&& visit) {
  std::vector<size_t> digits(choices.size());
  std::vector<Term> tuple(choices.size());
  for (;;) {
    for (size_t i = 0; i < choices.size(); ++i) tuple[i] = choices[i][digits[i]];
    visit(tuple);
    size_t place = 0;
    while (place < choices.size() && ++digits[place] == choices[place].size()) digits[place++] = 0;
    if (place == choices.size()) return;
  }
}

bool by_index(const ArrayEntry& a, const ArrayEntry& b) { return a.index < b.index; }

// Of floats: the positive ones, the negative ones, and NaN.
std::vector<Term> list_bits(TermStore& terms, Sort sort, int64_t count) {
  const bool is_float = terms.kind(sort) == SortKind::Float;
  const int64_t positives = is_float ? count / 2 : count;
  std::vector<Term> list;
  list.reserve(count);
  for (int64_t code = 0; code < positives; ++code) list.push_back(terms.bits(code, sort));
  if (!is_float) return list;
  const int64_t sign = int64_t{1} << (terms.width(sort) - 1);
  for (int64_t code = 0; code < positives; ++code) list.push_back(terms.bits(sign + code, sort));
  list.push_back(terms.bits(positives - 1 + (sign >> (terms.info(sort).exponent_width + 1)), sort));
  return list;
}

}  // namespace

Values::SortValues& Values::of(Sort sort) {
  if (sort.id >= sorts_.size()) sorts_.resize(terms_.sort_count());
  return sorts_[sort.id];
}

Term Values::default_value(Sort sort) {
  if (const Term known = of(sort).default_value) return known;
  std::vector<Sort> wanting{sort};
  HashSet<Sort> reached{sort};
  for (size_t i = 0; i < wanting.size(); ++i) {
    for (const Sort part : part_sorts(terms_, wanting[i])) {
      if (!of(part).default_value && reached.insert(part).second) wanting.push_back(part);
    }
  }
  std::ranges::sort(wanting, {}, [&](Sort part) { return cardinalities_.rank(part); });
  // Only mutual recursion takes more than one pass. Datatypes are well founded, so each pass settles some sort.
  while (!wanting.empty()) {
    budget_.charge(kTermCost * wanting.size());
    std::erase_if(wanting, [&](Sort part) {
      const Term value = default_from_parts(part);
      of(part).default_value = value;
      return static_cast<bool>(value);
    });
  }
  return of(sort).default_value;
}

Term Values::default_from_parts(Sort sort) {
  const SortInfo& info = terms_.info(sort);
  switch (info.kind) {
    case SortKind::Bool: return kFalse;
    case SortKind::Int:
    case SortKind::Real: return terms_.numeral(Rational(0), sort);
    case SortKind::BitVector:
    case SortKind::Float:
    case SortKind::RoundingMode: return terms_.bits(0, sort);
    case SortKind::Uninterpreted: return terms_.element(0, sort);
    case SortKind::Array:
    case SortKind::Function: {
      const Term element = of(info.parameters.back()).default_value;
      if (!element) return {};
      if (info.kind == SortKind::Array) return terms_.const_array(sort, element);
      return terms_.lambda(std::span(info.parameters).first(info.parameters.size() - 1), element);
    }
    case SortKind::Datatype: break;
  }
  Symbol best;
  for (const Symbol constructor : info.constructors) {
    const std::vector<Sort>& fields = terms_.info(constructor).domain;
    if (best && terms_.info(best).domain.size() <= fields.size()) continue;
    if (std::ranges::all_of(fields, [&](Sort field) { return static_cast<bool>(of(field).default_value); })) {
      best = constructor;
    }
  }
  return best ? construct_from_defaults(best) : Term();
}

Term Values::construct_from_defaults(Symbol constructor, uint32_t position, Term field) {
  std::vector<Term> fields;
  for (const Sort sort : terms_.info(constructor).domain) fields.push_back(default_value(sort));
  if (field) fields[position] = field;
  return terms_.apply(constructor, fields);
}

Term Values::fill(const Hole& hole, Term part) {
  budget_.charge(kTermCost);
  if (hole.constructor) return construct_from_defaults(hole.constructor, hole.position, part);
  if (hole.position == 1) return terms_.const_array(hole.sort, part);
  return store(default_value(hole.sort), {{part, other_value(terms_.element_sort(hole.sort))}});
}

Term Values::other_value(Sort sort) {
  std::vector<Hole> path;
  for (;; sort = path.back().part) {
    const SortInfo& info = terms_.info(sort);
    if (info.kind == SortKind::Array) {
      path.push_back({sort, terms_.element_sort(sort), Symbol(), 1});
    } else if (info.constructors.size() == 1) {
      const std::vector<Sort>& fields = terms_.info(info.constructors[0]).domain;
      const auto field = std::ranges::find_if(fields, [&](Sort part) { return cardinalities_.count(part) > 1; });
      path.push_back({sort, *field, info.constructors[0], static_cast<uint32_t>(field - fields.begin())});
    } else {
      break;
    }
  }
  Term value = kTrue;
  if (is_numeric(sort)) value = terms_.numeral(Rational(1), sort);
  if (terms_.has_bits(sort)) value = terms_.bits(1, sort);
  if (terms_.kind(sort) == SortKind::Uninterpreted) value = terms_.element(1, sort);
  if (terms_.kind(sort) == SortKind::Datatype) {
    const std::vector<Symbol>& constructors = terms_.info(sort).constructors;
    value = construct_from_defaults(constructors[terms_.symbol(default_value(sort)) == constructors[0] ? 1 : 0]);
  }
  for (size_t i = path.size(); i-- > 0;) value = fill(path[i], value);
  return value;
}

// An infinite part of an infinite sort. One that is not recursive is best, as it gives new values without new depth.
Values::Hole Values::growing_hole(Sort sort) {
  if (terms_.kind(sort) == SortKind::Array) {
    const Sort element = terms_.element_sort(sort);
    return cardinalities_.is_infinite(element) ? Hole{sort, element, Symbol(), 1} : Hole{sort, terms_.index_sort(sort)};
  }
  Hole best;
  for (const Symbol constructor : terms_.info(sort).constructors) {
    const std::vector<Sort>& fields = terms_.info(constructor).domain;
    for (uint32_t i = 0; i < fields.size(); ++i) {
      if (!cardinalities_.is_infinite(fields[i])) continue;
      if (!cardinalities_.is_recursive(fields[i])) return {sort, fields[i], constructor, i};
      if (!best.sort) best = {sort, fields[i], constructor, i};
    }
  }
  return best;
}

// Follows infinite parts down to a number, or to a sort met before. There it takes the next number, or the last value.
Term Values::next_value(Sort sort) {
  std::vector<Hole> path;
  HashSet<Sort> met;
  for (; !is_numeric(sort) && met.insert(sort).second; sort = path.back().part) path.push_back(growing_hole(sort));
  budget_.charge(kTermCost);
  Term value = is_numeric(sort) ? terms_.numeral(Rational(of(sort).numbers_used++), sort) : of(sort).deepest;
  if (!value) value = default_value(sort);
  for (size_t i = path.size(); i-- > 0;) {
    value = fill(path[i], value);
    if (path[i].sort == sort) of(sort).deepest = value;
  }
  return value;
}

Terms Values::all(Sort sort) {
  if (!of(sort).all.empty()) return of(sort).all;
  std::vector<Sort> wanting{sort};
  HashSet<Sort> reached{sort};
  for (size_t i = 0; i < wanting.size(); ++i) {
    if (cardinalities_.count(wanting[i]) == 1) continue;
    for (const Sort part : part_sorts(terms_, wanting[i])) {
      if (of(part).all.empty() && reached.insert(part).second) wanting.push_back(part);
    }
  }
  std::ranges::sort(wanting, {}, [&](Sort part) { return cardinalities_.rank(part); });
  for (const Sort part : wanting) {
    std::vector<Term> list = list_from_parts(part);
    of(part).all = std::move(list);
  }
  return of(sort).all;
}

std::vector<Term> Values::list_from_parts(Sort sort) {
  const uint64_t count = cardinalities_.count(sort);
  budget_.charge(kTermCost * count);
  if (count == 1) return {default_value(sort)};
  if (sort == kBool) return {kFalse, kTrue};
  if (terms_.is_function(sort)) return list_functions(sort);
  std::vector<Term> list;
  if (terms_.kind(sort) == SortKind::Uninterpreted) {
    for (uint32_t i = 0; i < count; ++i) list.push_back(terms_.element(i, sort));
  } else if (terms_.has_bits(sort)) {
    list = list_bits(terms_, sort, count);
  } else if (terms_.kind(sort) == SortKind::Array) {
    const Terms indices = all(terms_.index_sort(sort));
    for_each_tuple(std::vector<Terms>(indices.size(), all(terms_.element_sort(sort))), [&](Terms elements) {
      std::vector<ArrayEntry> entries;
      for (size_t i = 0; i < indices.size(); ++i) entries.push_back({indices[i], elements[i]});
      list.push_back(store(default_value(sort), std::move(entries)));
    });
  }
  for (const Symbol constructor : terms_.info(sort).constructors) {
    std::vector<Terms> choices;
    for (const Sort field : terms_.info(constructor).domain) choices.push_back(all(field));
    for_each_tuple(choices, [&](Terms fields) { list.push_back(terms_.apply(constructor, fields)); });
  }
  return list;
}

// Each is a chain of cases, which ends in its result at the first point.
std::vector<Term> Values::list_functions(Sort sort) {
  const std::span<const Sort> domain = terms_.domain_of(sort);
  const std::vector<Term> parameters = terms_.variables(domain);
  std::vector<Terms> choices;
  choices.reserve(domain.size());
  for (const Sort parameter : domain) choices.push_back(all(parameter));
  std::vector<Term> points;
  for_each_tuple(choices, [&](Terms args) {
    std::vector<Term> equalities;
    equalities.reserve(args.size());
    for (size_t i = 0; i < args.size(); ++i) equalities.push_back(terms_.make(Kind::Eq, {parameters[i], args[i]}));
    points.push_back(equalities.size() == 1 ? equalities[0] : terms_.make(Kind::And, equalities));
  });
  std::vector<Term> list;
  for_each_tuple(std::vector<Terms>(points.size(), all(terms_.range_of(sort))), [&](Terms results) {
    budget_.charge(kTermCost * points.size());
    Term body = results[0];
    for (size_t i = 1; i < points.size(); ++i) {
      if (results[i] != results[0]) body = terms_.make(Kind::Ite, {points[i], results[i], body});
    }
    list.push_back(terms_.lambda(domain, body));
  });
  return list;
}

Term Values::select(Term array, Term index) {
  for (; terms_.kind(array) == Kind::Store; array = terms_.arg(array, 0)) {
    budget_.charge();
    if (terms_.arg(array, 1) == index) return terms_.arg(array, 2);
  }
  return terms_.arg(array, 0);
}

Term Values::store(Term base, std::vector<ArrayEntry> entries) {
  const Sort sort = terms_.sort(base);
  for (; terms_.kind(base) == Kind::Store; base = terms_.arg(base, 0)) {
    entries.push_back({terms_.arg(base, 1), terms_.arg(base, 2)});
  }
  budget_.charge(kTermCost * entries.size());
  std::ranges::stable_sort(entries, by_index);
  const auto same_index = [](const ArrayEntry& a, const ArrayEntry& b) { return a.index == b.index; };
  entries.erase(std::unique(entries.begin(), entries.end(), same_index), entries.end());

  Term fallback = terms_.arg(base, 0);
  const Sort index_sort = terms_.index_sort(sort);
  if (2 * entries.size() >= cardinalities_.count(index_sort)) fallback = most_frequent(index_sort, fallback, entries);
  Term array = terms_.const_array(sort, fallback);
  for (const auto [index, element] : entries) {
    if (element != fallback) array = terms_.make(Kind::Store, {array, index, element});
  }
  return array;
}

// Also extends the sorted `entries` to every index, by `fallback`.
Term Values::most_frequent(Sort index_sort, Term fallback, std::vector<ArrayEntry>& entries) {
  const auto given = static_cast<ptrdiff_t>(entries.size());
  for (const Term index : all(index_sort)) {
    const ArrayEntry entry{index, fallback};
    if (!std::binary_search(entries.begin(), entries.begin() + given, entry, by_index)) entries.push_back(entry);
  }
  std::ranges::sort(entries, by_index);
  HashMap<Term, uint32_t> frequency;
  Term best = fallback;
  uint32_t most = 0;
  for (const ArrayEntry& entry : entries) {
    const uint32_t count = ++frequency[entry.element];
    if (count > most || (count == most && entry.element < best)) {
      best = entry.element;
      most = count;
    }
  }
  return best;
}

}  // namespace herbrand
