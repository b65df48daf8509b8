#include "engine/recfun/explorer.hpp"

#include <algorithm>

namespace herbrand::recfun {
namespace {

constexpr size_t kMostOperators = 32;
constexpr size_t kMostSorts = 12;
constexpr size_t kMostArguments = 4;
constexpr size_t kMostClasses = 200'000;

}  // namespace

Explorer::Explorer(Vocabulary& vocabulary, const Facts& goal, uint64_t seed)
    : vocabulary_(vocabulary),
      terms_(vocabulary.terms),
      machine_(vocabulary.environment, vocabulary.program),
      random_(seed),
      defaults_(terms_, vocabulary.environment.budget) {
  add_sort(kBool);
  std::vector<Term> roots = goal;
  for (size_t i = 0; i < roots.size(); ++i) {
    for (const Term part : vocabulary.subterms({&roots[i], 1})) {
      const size_t known = operators_.size();
      if (vocabulary.is_call(part)) add_operator(part);
      const Function* callee = vocabulary.program.callee(part);
      if (callee != nullptr && operators_.size() > known) roots.push_back(callee->body);
      if (callee != nullptr && terms_.sort(part) == kInt) add_operator(terms_.make(Kind::Add, {part, part}));
      if (terms_.kind(part) == Kind::Mul && terms_.sort(part) == kInt && terms_.arity(part) == 2) add_operator(part);
    }
  }
  for (size_t i = 0; i < sorts_.size(); ++i) {
    for (const Symbol constructor : terms_.info(sorts_[i]).constructors) {
      std::vector<Term> fields;
      for (const Sort sort : terms_.info(constructor).domain) fields.push_back(terms_.var(0, sort));
      if (!fields.empty()) add_operator(terms_.apply(constructor, fields));
    }
  }
  // Constructors go first, to stand for their classes.
  std::ranges::stable_sort(operators_, {}, [&](Term like) {
    const Function* callee = vocabulary.program.callee(like);
    return callee == nullptr ? 0 : 1 + vocabulary.program.position(*callee);
  });
}

void Explorer::add_operator(Term like) {
  const auto is_same = [&](Term other) {
    return terms_.kind(other) == terms_.kind(like) && terms_.payload(other) == terms_.payload(like);
  };
  if (operators_.size() >= kMostOperators || terms_.arity(like) > kMostArguments) return;
  if (std::ranges::any_of(operators_, is_same)) return;
  operators_.push_back(like);
  add_sort(terms_.sort(like));
  for (const Term arg : terms_.args(like)) add_sort(terms_.sort(arg));
}

void Explorer::add_sort(Sort sort) {
  if (sorts_.size() >= kMostSorts || std::ranges::count(sorts_, sort) > 0) return;
  sorts_.push_back(sort);
  std::vector<Term> constants;
  if (sort == kBool) constants = {kTrue, kFalse};
  if (sort == kInt) constants = {terms_.numeral(0, kInt), terms_.numeral(1, kInt)};
  for (const Symbol constructor : terms_.info(sort).constructors) {
    if (terms_.info(constructor).domain.empty()) constants.push_back(terms_.apply(constructor));
  }
  for (const Term constant : constants) {
    Class leaf{constant, {}};
    leaf.values.fill(constant);
    classify(leaf);
  }
  for (uint32_t index = 0; index < (sort == kBool ? 1 : kVariablesPerSort); ++index) {
    Class leaf{vocabulary_.variable(sort, index), {}};
    for (Term& value : leaf.values) value = random_value(sort, random_.below(5));
    classify(leaf);
  }
}

Term Explorer::random_value(Sort sort, uint32_t size) {
  vocabulary_.environment.budget.charge(10);
  if (sort == kBool) return boolean(random_.below(2) == 0);
  if (is_numeric(sort)) return terms_.numeral(int64_t{random_.below(5)} - 1, sort);
  if (terms_.kind(sort) == SortKind::Uninterpreted) return terms_.element(random_.below(3), sort);
  std::vector<Symbol> constructors = terms_.info(sort).constructors;
  const auto is_leaf = [&](Symbol constructor) { return terms_.info(constructor).domain.empty(); };
  const auto is_recursive = [&](Symbol constructor) {
    return std::ranges::count(terms_.info(constructor).domain, sort);
  };
  if (size == 0) {
    std::erase_if(constructors, std::not_fn(is_leaf));
  } else if (std::ranges::any_of(constructors, is_recursive)) {
    std::erase_if(constructors, std::not_fn(is_recursive));
  }
  if (constructors.empty()) return defaults_.default_value(sort);
  const Symbol constructor = constructors[random_.below(constructors.size())];
  const bool is_chain = is_recursive(constructor) == 1;
  std::vector<Term> fields;
  for (const Sort field : terms_.info(constructor).domain) {
    const bool is_number_like = field != sort && is_chain && terms_.info(field).constructors.size() == 2 &&
                                terms_.info(terms_.info(field).constructors[1]).domain == std::vector{field};
    fields.push_back(
        random_value(field, field == sort && is_chain ? size - 1 : random_.below(is_number_like ? 3 : size)));
  }
  return terms_.apply(constructor, fields);
}

Term Explorer::value_of(Term like, Terms args) {
  vocabulary_.environment.budget.charge(8);
  const Term application = terms_.with_args(like, args);
  if (terms_.kind(like) == Kind::Construct) return application;
  if (terms_.kind(like) != Kind::Apply) return vocabulary_.rewriter.with_args(like, args);
  if (const auto known = results_.find(application); known != results_.end()) return known->second;
  const Machine::Oracle oracle = [&](Term point) {
    if (!results_.contains(point)) results_[point] = random_value(terms_.sort(point), random_.below(3));
    return results_[point];
  };
  const Function* callee = vocabulary_.program.callee(like);
  const Term value = callee != nullptr ? machine_.call(*callee, args, oracle) : oracle(application);
  results_.emplace(application, value);
  return value;
}

// Returns the first term with these values, or none if it is this one.
Term Explorer::classify(const Class& candidate) {
  uint64_t hash = 0;
  for (const Term value : candidate.values) hash = hash_step(hash, value.id);
  const uint32_t known = by_values_.find(hash, [&](uint32_t i) { return classes_[i].values == candidate.values; });
  if (known != IndexTable::kAbsent) return classes_[known].term;
  if (classes_.size() == kMostClasses) return {};
  by_values_.insert(hash, classes_.size());
  classes_of(terms_.sort(candidate.term), size_).push_back(classes_.size());
  classes_.push_back(candidate);
  return {};
}

void Explorer::add_shapes(Shape& shape, uint32_t size_left) {
  if (shape.sizes.size() == terms_.arity(shape.like)) {
    if (size_left == 0) shapes_.push_back(shape);
    return;
  }
  for (uint32_t size = 1; size <= size_left; ++size) {
    if (classes_of(terms_.sort(terms_.arg(shape.like, shape.sizes.size())), size).empty()) continue;
    shape.sizes.push_back(size);
    add_shapes(shape, size_left - size);
    shape.sizes.pop_back();
  }
}

bool Explorer::next_arguments() {
  if (!shapes_.empty()) {
    const Shape& shape = shapes_.back();
    for (size_t i = choices_.size(); i-- > 0; choices_[i] = 0) {
      if (++choices_[i] < classes_of(terms_.sort(terms_.arg(shape.like, i)), shape.sizes[i]).size()) return true;
    }
    shapes_.pop_back();
  }
  while (shapes_.empty()) {
    if (++size_ > kLargestTerm) return false;
    for (const Term like : operators_) {
      Shape shape{like, {}};
      add_shapes(shape, size_ - 1);
    }
    std::ranges::reverse(shapes_);
  }
  choices_.assign(shapes_.back().sizes.size(), 0);
  return true;
}

// Of the conjectures that differ only in the names of variables, one is enough.
bool Explorer::has_variables_in_order(Term term) {
  std::map<Sort, uint32_t> counts;
  return std::ranges::all_of(vocabulary_.subterms({&term, 1}), [&](Term part) {
    return !vocabulary_.is_variable(part) ||
           part == vocabulary_.variable(terms_.sort(part), counts[terms_.sort(part)]++);
  });
}

Term Explorer::step() {
  vocabulary_.allow(UINT32_MAX);
  if (is_finished() || !next_arguments()) return {};
  vocabulary_.spend(20);
  const Shape& shape = shapes_.back();
  const size_t arity = choices_.size();
  std::array<uint32_t, kMostArguments> parts{};
  Arguments args(arity);
  for (size_t i = 0; i < arity; ++i) {
    parts[i] = classes_of(terms_.sort(terms_.arg(shape.like, i)), shape.sizes[i])[choices_[i]];
    args[i] = classes_[parts[i]].term;
  }
  Class candidate{terms_.with_args(shape.like, args.all()), {}};
  for (size_t test = 0; test < kTests; ++test) {
    for (size_t i = 0; i < arity; ++i) args[i] = classes_[parts[i]].values[test];
    if (candidate.values[test] = value_of(shape.like, args.all()); !candidate.values[test]) return {};
  }
  const Term term = candidate.term;
  if (const Term equal = classify(candidate)) {
    if (!has_variables_in_order(term) && !has_variables_in_order(equal)) return {};
    return terms_.negate(terms_.make(Kind::Eq, {term, equal}));
  }
  const bool is_count = terms_.sort(term) == kInt && vocabulary_.is_call(term) && size_ == arity + 1 &&
                        std::ranges::none_of(candidate.values, [&](Term value) { return terms_.value(value) < 0; });
  if (!is_count || !has_variables_in_order(term)) return {};
  return terms_.make(Kind::Le, {term, terms_.numeral(-1, kInt)});
}

}  // namespace herbrand::recfun
