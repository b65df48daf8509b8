#include "quant/syntax/grammar.hpp"

#include <algorithm>

#include "term/bits/inverses.hpp"
#include "term/cardinality.hpp"
#include "term/traversal.hpp"

namespace herbrand::quant {
namespace {

// The size of a term is the number of its leaves and operators.
constexpr size_t kLargestEnumerated = 9;
constexpr size_t kAttemptsPerRuleAndSize = 500;
constexpr size_t kMostGrammarSorts = 32;
constexpr uint32_t kMostNestedLambdas = 3;

}  // namespace

void Vocabulary::add_leaf(Term term) {
  if (is_leaf_.insert(term).second) leaves.push_back(term);
}

void Vocabulary::add_symbol(TermStore& terms, Symbol symbol) {
  if (terms.info(symbol).domain.empty()) return add_leaf(terms.apply(symbol));
  if (is_function_.insert(symbol).second) functions.push_back(symbol);
}

void Vocabulary::add_symbols_of(Environment environment, Term term) {
  TermStore& terms = environment.terms;
  for_each_subterm(terms, term, seen_, [&](Term part) {
    environment.budget.charge(5);
    if (terms.kind(part) == Kind::Apply) add_symbol(terms, terms.symbol(part));
    if (terms.kind(part) == Kind::Numeral || terms.kind(part) == Kind::Bits) numerals.push_back(part);
  });
}

Grammar::Grammar(Environment environment, const Vocabulary& vocabulary, uint32_t nesting)
    : environment_(environment),
      leaves_(vocabulary.leaves),
      given_leaves_(leaves_.size()),
      functions_(vocabulary.functions),
      numerals_(vocabulary.numerals),
      choice_(vocabulary.choice),
      nesting_(nesting) {
  TermStore& terms = environment.terms;
  environment.budget.charge(100 + 5 * (leaves_.size() + functions_.size()));
  for (const Term leaf : leaves_) note_sort(terms.sort(leaf));
  for (const Symbol function : functions_) note_sort(terms.info(function).range);
  for (const Sort sort : {kInt, kReal}) leaves_.insert(leaves_.end(), {terms.numeral(0, sort), terms.numeral(1, sort)});
  leaves_.insert(leaves_.end(), {kTrue, kFalse});
  leaves_.insert(leaves_.end(), vocabulary.numerals.begin(), vocabulary.numerals.end());
}

void Grammar::note_sort(Sort sort) {
  size_t next = sorts_.size();
  const auto note = [&](Sort any) {
    if (sorts_.size() < kMostGrammarSorts && is_noted_.insert(any).second) sorts_.push_back(any);
  };
  for (note(sort); next < sorts_.size(); ++next) {
    for (const Sort part : part_sorts(environment_.terms, sorts_[next])) note(part);
  }
}

Grammar::Language& Grammar::language_of(Sort sort) {
  if (const auto found = by_sort_.find(sort); found != by_sort_.end()) return *found->second;
  TermStore& terms = environment_.terms;
  environment_.budget.charge(50 + leaves_.size() + functions_.size());
  Language& language = languages_.emplace_back();
  by_sort_.emplace(sort, &language);
  language.sort = sort;
  if (!terms.is_function(sort)) language.rules = rules_for(sort);
  if (terms.has_bits(sort)) {
    const bool is_word = terms.kind(sort) == SortKind::BitVector;
    leaves_.insert(leaves_.end(), {terms.bits(0, sort), terms.bits(1, sort)});
    if (is_word)
      std::ranges::copy(extreme_values(environment_.rewriter.bits(), terms.width(sort)), std::back_inserter(leaves_));
  }
  for (const Term leaf : leaves_) {
    if (terms.sort(leaf) == sort && seen_.insert(leaf).second) language.terms.push_back(leaf);
  }
  for (const Symbol constructor : terms.info(sort).constructors) {
    if (!terms.info(constructor).domain.empty()) continue;
    if (const Term leaf = terms.apply(constructor); seen_.insert(leaf).second) language.terms.push_back(leaf);
  }
  if (terms.is_function(sort)) {
    if (nesting_ < kMostNestedLambdas) language.inner = grammar_of_bodies(sort);
    add_lambdas(language, 1);
    for (const Symbol function : functions_) {
      const SymbolInfo& info = terms.info(function);
      if (info.range != terms.range_of(sort) || !std::ranges::equal(info.domain, terms.domain_of(sort))) continue;
      if (const Term leaf = terms.apply(function); seen_.insert(leaf).second) language.terms.push_back(leaf);
    }
  }
  language.ends.push_back(language.terms.size());
  return language;
}

std::unique_ptr<Grammar> Grammar::grammar_of_bodies(Sort function) {
  const std::span<const Sort> domain = environment_.terms.domain_of(function);
  Vocabulary vocabulary;
  vocabulary.leaves = environment_.terms.variables(domain);
  for (const Term leaf : Terms(leaves_).first(given_leaves_)) {
    vocabulary.leaves.push_back(environment_.rewriter.shift(leaf, domain.size()));
  }
  vocabulary.functions = functions_;
  vocabulary.numerals = numerals_;
  vocabulary.choice = choice_;
  return std::make_unique<Grammar>(environment_, vocabulary, nesting_ + 1);
}

// A lambda has the size of its body.
void Grammar::add_lambdas(Language& language, size_t size) {
  if (!language.inner) return;
  const TermStore& terms = environment_.terms;
  Language& bodies = language.inner->language_of(terms.range_of(language.sort));
  language.inner->grow(bodies, size);
  for (size_t i = bodies.ends[size - 1]; i < bodies.ends[size]; ++i) {
    const Term function = environment_.rewriter.lambda(terms.domain_of(language.sort), bodies.terms[i]);
    if (seen_.insert(function).second) language.terms.push_back(function);
  }
}

void Grammar::add_higher_order_rules(Sort sort, std::vector<Rule>& rules) {
  TermStore& terms = environment_.terms;
  for (const Term leaf : leaves_) {
    const std::span<const Sort> domain = terms.domain_of(terms.sort(leaf));
    if (domain.empty() || terms.range_of(terms.sort(leaf)) != sort) continue;
    const Term form = environment_.rewriter.body_of(leaf);
    rules.push_back({form, {domain.begin(), domain.end()}});
  }
  if (nesting_ == 0) return;
  const auto predicates = [&](Sort own) { return terms.function_sort({&own, 1}, kBool); };
  if (choice_ != nullptr && terms.kind(sort) == SortKind::Uninterpreted) {
    rules.push_back({choice_->choice(terms.var(0, predicates(sort))), {predicates(sort)}});
  }
  for (const Sort bound : sorts_) {
    if (sort != kBool || bound == kBool) continue;
    const Term holds = terms.call(terms.var(1, predicates(bound)), {terms.var(0, bound)});
    rules.push_back({terms.forall({{bound}}, holds), {predicates(bound)}});
    rules.push_back({terms.negate(terms.forall({{bound}}, terms.negate(holds))), {predicates(bound)}});
  }
}

std::vector<Grammar::Rule> Grammar::rules_for(Sort sort) {
  TermStore& terms = environment_.terms;
  std::vector<Rule> rules;
  const auto add_call = [&](Symbol symbol) {
    const SymbolInfo& info = terms.info(symbol);
    if (info.range != sort || info.domain.empty()) return;
    std::vector<Term> holes;
    for (const Sort hole : info.domain) holes.push_back(terms.var(holes.size(), hole));
    rules.push_back({terms.apply(symbol, holes), info.domain});
  };
  for (const Symbol function : functions_) add_call(function);
  for (const Sort whole : sorts_) {
    if (terms.kind(whole) == SortKind::Array && terms.element_sort(whole) == sort) {
      const Sort index = terms.index_sort(whole);
      rules.push_back({terms.make(Kind::Select, {terms.var(0, whole), terms.var(1, index)}), {whole, index}});
    }
    for (const Symbol constructor : terms.info(whole).constructors) {
      for (const Symbol selector : terms.info(constructor).selectors) add_call(selector);
      if (sort == kBool) rules.push_back({terms.test(constructor, terms.var(0, whole)), {whole}});
    }
  }
  for (const Symbol constructor : terms.info(sort).constructors) add_call(constructor);
  add_theory_rules(sort, rules);
  add_higher_order_rules(sort, rules);
  return rules;
}

void Grammar::add_theory_rules(Sort sort, std::vector<Rule>& rules) {
  TermStore& terms = environment_.terms;
  const auto add = [&](Kind kind, std::vector<Sort> holes) {
    std::vector<Term> args;
    args.reserve(holes.size());
    for (const Sort hole : holes) args.push_back(terms.var(args.size(), hole));
    rules.push_back({terms.make(kind, args), std::move(holes)});
  };
  if (is_numeric(sort)) {
    add(Kind::Add, {sort, sort});
    rules.push_back({environment_.rewriter.subtract(terms.var(0, sort), terms.var(1, sort)), {sort, sort}});
  }
  if (sort == kReal) rules.push_back({environment_.rewriter.scale(Rational(1, 2), terms.var(0, sort)), {sort}});
  if (terms.kind(sort) == SortKind::Array) {
    const Sort element = terms.element_sort(sort);
    rules.push_back({terms.const_array(sort, terms.var(0, element)), {element}});
    add(Kind::Store, {sort, terms.index_sort(sort), element});
  }
  add_bit_rules(sort, rules);
  if (sort != kBool) return add(Kind::Ite, {kBool, sort, sort});
  for (const Sort compared : sorts_) {
    if (compared != kBool) add(Kind::Eq, {compared, compared});
    if (is_numeric(compared)) add(Kind::Le, {compared, compared});
  }
  add(Kind::Not, {kBool});
  add(Kind::And, {kBool, kBool});
  add(Kind::Or, {kBool, kBool});
}

void Grammar::add_bit_rules(Sort sort, std::vector<Rule>& rules) {
  TermStore& terms = environment_.terms;
  BitRewriter& bits = environment_.rewriter.bits();
  const auto hole = [&](uint32_t index) { return terms.var(index, sort); };
  if (terms.kind(sort) == SortKind::BitVector) {
    for (const Term shape : {bits.invert(hole(0)), bits.scale(-1, hole(0))}) rules.push_back({shape, {sort}});
    rules.push_back({bits.subtract(hole(0), hole(1)), {sort, sort}});
    for (const BitOp op : {BitOp::Add, BitOp::And, BitOp::Or, BitOp::Xor, BitOp::Shl, BitOp::Lshr}) {
      rules.push_back({bits.apply(op, hole(0), hole(1)), {sort, sort}});
    }
  } else if (terms.kind(sort) == SortKind::Float) {
    for (const FloatOp op : {FloatOp::Neg, FloatOp::Abs})
      rules.push_back({float_term(terms, op, sort, {hole(0)}), {sort}});
    const Term mode = rounding_mode(terms, RoundingMode::NearestEven);
    rules.push_back({float_term(terms, FloatOp::Add, sort, {mode, hole(0), hole(1)}), {sort, sort}});
  }
  for (const Sort compared : sort == kBool ? sorts_ : std::vector<Sort>()) {
    const std::array sides{terms.var(0, compared), terms.var(1, compared)};
    if (terms.kind(compared) == SortKind::BitVector) {
      for (const BitOp op : {BitOp::Ult, BitOp::Slt}) rules.push_back({bits.apply(op, sides), {compared, compared}});
    } else if (terms.kind(compared) == SortKind::Float) {
      rules.push_back({float_term(terms, FloatOp::AtMost, kBool, sides), {compared, compared}});
    }
  }
}

Term Grammar::term(Sort sort, size_t index) {
  Language& language = language_of(sort);
  while (index >= language.terms.size() && language.ends.size() <= kLargestEnumerated) {
    grow(language, language.ends.size());
  }
  return index < language.terms.size() ? language.terms[index] : Term();
}

// The parts of a term are smaller than it, so the recursion through `fill` is no deeper than the size.
void Grammar::grow(Language& language, size_t size) {
  while (language.ends.size() <= size) {
    add_lambdas(language, language.ends.size());
    for (const Rule& rule : language.rules) {
      Filling filling{rule, language};
      fill(filling, language.ends.size() - 1);
    }
    language.ends.push_back(language.terms.size());
  }
}

// Fills the remaining holes with terms of this size in all.
void Grammar::fill(Filling& filling, size_t size) {
  const size_t remaining = filling.rule.holes.size() - filling.parts.size();
  environment_.budget.charge(3);
  if (remaining == 0) {
    environment_.budget.charge(45);
    const Term made = environment_.rewriter.substitute(filling.rule.form, filling.parts);
    if (seen_.insert(made).second) filling.language.terms.push_back(made);
    return;
  }
  Language& source = language_of(filling.rule.holes[filling.parts.size()]);
  for (size_t own = remaining == 1 ? size : 1; own > 0 && own + remaining - 1 <= size; ++own) {
    if (filling.attempts >= kAttemptsPerRuleAndSize) return;
    grow(source, own);
    for (size_t i = source.ends[own - 1]; i < source.ends[own] && filling.attempts++ < kAttemptsPerRuleAndSize; ++i) {
      filling.parts.push_back(source.terms[i]);
      fill(filling, size - own);
      filling.parts.pop_back();
    }
  }
}

}  // namespace herbrand::quant
