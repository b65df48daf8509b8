// Seeded random terms, raw as a frontend makes them, over a small signature; and random models of that signature.
#pragma once

#include <algorithm>
#include <vector>

#include "term/model.hpp"
#include "util/random.hpp"

namespace herbrand {

class RandomTerms {
 public:
  // With `is_finite` there are only Bool and a sort of two elements, so that functions can be enumerated.
  RandomTerms(TermStore& terms, uint64_t seed, bool is_finite) : terms_(terms), random_(seed), is_finite_(is_finite) {
    if (!is_finite) {
      const Signature::Field fields[] = {{"head", kInt}, {"tail", list_}};
      nil_ = terms.add_constructor(list_, "nil", {});
      cons_ = terms.add_constructor(list_, "cons", fields);
      sorts_.insert(sorts_.end(), {kInt, kInt, kReal, array_, list_});
      symbols_.push_back(terms.declare_symbol("g", {kInt}, kInt));
    }
    for (const Sort sort : sorts_) {
      for (int i = 0; i < 2; ++i) symbols_.push_back(terms.declare_symbol(fresh_name(), {}, sort));
    }
    symbols_.push_back(terms.declare_symbol("f", {element_}, element_));
    symbols_.push_back(terms.declare_symbol("p", {element_}, kBool));
    symbols_.push_back(terms.declare_symbol("q", {element_, kBool}, kBool));
    symbols_.push_back(terms.declare_symbol("r", {element_, element_}, kBool));
  }

  [[nodiscard]] const std::vector<Symbol>& symbols() const { return symbols_; }
  Sort sort() { return pick(sorts_); }

  Term term(Sort sort, int height) {
    if (height <= 0 || random_.below(8) == 0) return leaf(sort);
    if (random_.below(8) == 0) return make(Kind::Ite, {kBool, sort, sort}, height);
    if (sort == kBool) return formula(height);
    if (is_numeric(sort)) return number(sort, height);
    if (sort == array_) {
      return random_.below(4) == 0 ? terms_.const_array(sort, term(kInt, height - 1))
                                   : make(Kind::Store, {sort, kInt, kInt}, height);
    }
    if (sort == list_) return apply(random_.below(3) == 0 ? terms_.info(cons_).selectors[1] : cons_, height);
    return application(sort, height);
  }

  Term quantifier(int height) {
    Binder binder;
    for (uint32_t count = 1 + random_.below(2); count > 0; --count) {
      binder.sorts.push_back(random_.below(5) == 0 ? kBool : element_);
    }
    variables_.insert(variables_.begin(), binder.sorts.begin(), binder.sorts.end());
    const Term body = term(kBool, height - 1);
    std::vector<Term> patterns;
    if (random_.below(6) == 0) patterns.push_back(terms_.make(Kind::Pattern, {application(kBool, 1)}));
    variables_.erase(variables_.begin(), variables_.begin() + binder.sorts.size());
    return terms_.forall(binder, body, patterns);
  }

  void start(Model& model) { model.values().set_universe_size(element_, 2); }

  // Every application of the symbol to values, where the integers are only a few.
  std::vector<Term> points(Model& model, Symbol symbol) {
    const std::vector<Sort>& domain = terms_.info(symbol).domain;
    std::vector<Term> applications;
    for (uint32_t bits = 0; bits < 1U << domain.size(); ++bits) {
      std::vector<Term> args;
      for (const Sort sort : domain) {
        const uint32_t bit = bits >> args.size() & 1;
        args.push_back(sort == kInt ? terms_.numeral(bit, kInt) : model.values().all(sort)[bit]);
      }
      applications.push_back(terms_.apply(symbol, args));
    }
    return applications;
  }

  void interpret(Model& model, Symbol symbol, Random& random) {
    const Sort sort = terms_.info(symbol).range;
    for (const Term point : points(model, symbol)) {
      const int64_t integer = static_cast<int64_t>(random.below(9)) - 4;
      Term value = terms_.numeral(Rational(integer, sort == kReal ? 2 : 1), sort == kReal ? kReal : kInt);
      if (sort == array_) value = terms_.const_array(sort, value);
      if (sort == list_) value = integer < 0 ? terms_.apply(nil_) : terms_.apply(cons_, {value, terms_.apply(nil_)});
      if (sort == kBool || sort == element_) value = model.values().all(sort)[random.below(2)];
      model.set(point, value);
    }
  }

 private:
  template <class T>
  T pick(const std::vector<T>& items) {
    return items[random_.below(items.size())];
  }

  std::string fresh_name() { return std::string("c").append(std::to_string(symbols_.size())); }

  std::vector<Term> arguments(const std::vector<Sort>& sorts, int height) {
    std::vector<Term> args;
    args.reserve(sorts.size());
    for (const Sort sort : sorts) args.push_back(term(sort, height - 1));
    return args;
  }
  Term make(Kind kind, const std::vector<Sort>& sorts, int height) {
    return terms_.make(kind, arguments(sorts, height));
  }
  Term apply(Symbol symbol, int height) { return terms_.apply(symbol, arguments(terms_.info(symbol).domain, height)); }

  Term application(Sort sort, int height) {
    std::vector<Symbol> fitting = symbols_;
    std::erase_if(fitting, [&](Symbol symbol) {
      return terms_.info(symbol).range != sort || terms_.info(symbol).domain.empty() != (height <= 0);
    });
    return fitting.empty() ? leaf(sort) : apply(pick(fitting), height);
  }

  Term numeral(Sort sort) {
    const int64_t integer = static_cast<int64_t>(random_.below(11)) - 4;
    return terms_.numeral(Rational(integer, sort == kReal ? 1 + random_.below(2) : 1), sort);
  }

  Term leaf(Sort sort) {
    for (size_t attempt = 0; attempt < 3 && !variables_.empty(); ++attempt) {
      const uint32_t index = random_.below(variables_.size());
      if (variables_[index] == sort && random_.below(5) != 0) return terms_.var(index, sort);
    }
    if (is_numeric(sort) && random_.below(2) == 0) return numeral(sort);
    if (sort == list_ && random_.below(3) == 0) return terms_.apply(nil_);
    if (sort == kBool && random_.below(8) == 0) return boolean(random_.below(2) == 0);
    return application(sort, 0);
  }

  Term formula(int height) {
    const Sort any = sort();
    const Sort numeric = random_.below(2) == 0 ? kInt : kReal;
    switch (random_.below(is_finite_ ? 11 : 16)) {
      case 0: return make(Kind::Not, {kBool}, height + 1);
      case 1: return make(Kind::And, std::vector(2 + random_.below(2), kBool), height);
      case 2:
      case 3: return make(Kind::Or, std::vector(2 + random_.below(2), kBool), height);
      case 4: return terms_.negate(make(Kind::Eq, {any, any}, height));
      case 5: return make(Kind::Eq, {any, any}, height);
      case 6: return quantifier(height);
      case 7: return terms_.negate(quantifier(height));
      case 8:
      case 9:
      case 10: return application(kBool, std::min(height, 2));
      case 11: return make(Kind::Distinct, {any, any, any}, height);
      case 12: return terms_.test(random_.below(2) == 0 ? nil_ : cons_, term(list_, height - 1));
      case 13: return make(Kind::Eq, {numeric, numeric}, height);
      default: return make(Kind::Le, {numeric, numeric}, height);
    }
  }

  Term number(Sort sort, int height) {
    const Kind division = sort == kReal ? Kind::RealDiv : pick<Kind>({Kind::IntDiv, Kind::Mod});
    switch (random_.below(10)) {
      case 0:
      case 1: return make(Kind::Add, std::vector(2 + random_.below(2), sort), height);
      case 2: return terms_.make(Kind::Mul, {terms_.numeral(-1, sort), term(sort, height - 1)});
      case 3: return terms_.make(Kind::Mul, {term(sort, height - 1), numeral(sort)});
      case 4: return make(Kind::Mul, std::vector(2 + random_.below(2), sort), height);
      case 5: return terms_.make(division, {term(sort, height - 1), numeral(sort)});
      case 6: return make(division, {sort, sort}, height);
      default: break;
    }
    if (sort == kReal) return make(Kind::ToReal, {kInt}, height);
    switch (random_.below(4)) {
      case 0: return make(Kind::ToInt, {kReal}, height);
      case 1: return make(Kind::Select, {array_, kInt}, height);
      case 2: return apply(terms_.info(cons_).selectors[0], height);
      default: return application(kInt, height);
    }
  }

  TermStore& terms_;
  Random random_;
  bool is_finite_;
  Sort element_ = terms_.declare_sort("U");
  Sort array_ = terms_.array_sort(kInt, kInt);
  Sort list_ = is_finite_ ? Sort() : terms_.declare_datatype("List");
  Symbol nil_;
  Symbol cons_;
  std::vector<Sort> sorts_{kBool, element_};
  std::vector<Symbol> symbols_;
  std::vector<Sort> variables_;  // by index
};

}  // namespace herbrand
