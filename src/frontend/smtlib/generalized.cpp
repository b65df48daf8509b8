#include "frontend/smtlib/generalized.hpp"

#include <algorithm>
#include <functional>

#include "frontend/smtlib/error.hpp"
#include "term/count.hpp"
#include "term/printer.hpp"

namespace herbrand::smtlib {
namespace {

using Form = Determiner::Form;

constexpr std::string_view kGqPrefix = "gq.";

constexpr Determiner kDeterminers[] = {
    {"every", Form::Every, 0},           {"some", Form::Some, 0},       {"no", Form::No, 0},
    {"most", Form::MoreThan, 0, {1, 2}}, {"even", Form::Even, 0},       {"at-least", Form::AtLeast, 1},
    {"at-most", Form::AtMost, 1},        {"exactly", Form::Exactly, 1}, {"more-than", Form::MoreThan, 2},
};

// Writes closed terms with named variables.
class DefinitionWriter {
 public:
  struct Variable {
    uint32_t level;
    Sort sort;
  };
  using Variables = std::vector<Variable>;
  using Body = std::function<Term(const Variables&)>;
  using Unary = std::function<Term(Variable)>;

  explicit DefinitionWriter(TermStore& terms) : terms_(terms) {}

  Term lambda(const std::vector<Sort>& sorts, const Body& body) { return terms_.lambda(sorts, inside(sorts, body)); }
  Term forall(const std::vector<Sort>& sorts, const Body& body) { return terms_.forall({sorts}, inside(sorts, body)); }
  Term exists(const std::vector<Sort>& sorts, const Body& body) {
    return terms_.negate(terms_.forall({sorts}, terms_.negate(inside(sorts, body))));
  }
  // These three bind one variable, of the sort that the predicate takes or has.
  Term set_like(Variable predicate, const Unary& body) { return lambda(domain(predicate), first_of(body)); }
  Term some_member(Variable predicate, const Unary& body) {
    return exists(domain(predicate), [&](const Variables& x) { return all({call(predicate, x), body(x[0])}); });
  }
  Term some_subset(Variable predicate, const Unary& body) {
    return exists({predicate.sort}, [&](const Variables& subset) {
      const Term is_within = forall(domain(predicate), [&](const Variables& x) {
        const Term is_member = call(subset[0], x);
        return implies(is_member, call(predicate, x));
      });
      return all({is_within, body(subset[0])});
    });
  }

  Term value(Variable variable) { return terms_.var(depth_ - 1 - variable.level, variable.sort); }
  Term call(Variable function, const Variables& args) {
    std::vector<Term> values;
    values.reserve(args.size());
    for (const Variable arg : args) values.push_back(value(arg));
    return terms_.call(value(function), values);
  }
  Term apply(Variable function, Term arg) { return terms_.call(value(function), {arg}); }
  Term quantify(Variable quantifier, Variable restriction, Term scope) {
    return terms_.call(value(quantifier), {value(restriction), scope});
  }
  Term equal(Variable a, Variable b) { return terms_.make(Kind::Eq, {value(a), value(b)}); }
  Term all(std::initializer_list<Term> conjuncts) { return terms_.make(Kind::And, conjuncts); }
  Term implies(Term premise, Term conclusion) { return terms_.make(Kind::Or, {terms_.negate(premise), conclusion}); }
  // Every member of `left` is related to every one of `right`, or to every other one.
  Term relates(Variable relation, Variable left, Variable right, bool skips_itself) {
    return forall(domain(relation), [&](const Variables& pair) {
      const Term premise = all({call(left, {pair[0]}), call(right, {pair[1]}),
                                skips_itself ? terms_.negate(equal(pair[0], pair[1])) : kTrue});
      return implies(premise, call(relation, pair));
    });
  }
  std::vector<Sort> domain(Variable function) {
    const std::span<const Sort> sorts = terms_.domain_of(function.sort);
    return {sorts.begin(), sorts.end()};
  }

 private:
  static Body first_of(const Unary& body) {
    return [&body](const Variables& variables) { return body(variables[0]); };
  }
  Term inside(const std::vector<Sort>& sorts, const Body& body) {
    depth_ += sorts.size();
    Variables variables;
    for (uint32_t i = 0; i < sorts.size(); ++i) variables.push_back({depth_ - 1 - i, sorts[i]});
    const Term result = body(variables);
    depth_ -= sorts.size();
    return result;
  }

  TermStore& terms_;
  uint32_t depth_ = 0;
};

using Bound = DefinitionWriter::Variable;
using Bounds = DefinitionWriter::Variables;

// Q1, Q2, A, B, R
Term cumulative_lift(DefinitionWriter& w, const Bounds& p) {
  const auto has_partner = [&](Bound x) { return w.some_member(p[3], [&](Bound y) { return w.call(p[4], {x, y}); }); };
  const auto is_partner = [&](Bound y) { return w.some_member(p[2], [&](Bound x) { return w.call(p[4], {x, y}); }); };
  return w.all(
      {w.quantify(p[0], p[2], w.set_like(p[2], has_partner)), w.quantify(p[1], p[3], w.set_like(p[3], is_partner))});
}

Term branching_lift(DefinitionWriter& w, const Bounds& p) {
  return w.some_subset(p[2], [&](Bound left) {
    return w.some_subset(p[3], [&](Bound right) {
      return w.all({w.call(p[0], {p[2], left}), w.call(p[1], {p[3], right}), w.relates(p[4], left, right, false)});
    });
  });
}

// Q, A, R
Term ramsey_lift(DefinitionWriter& w, const Bounds& p) {
  return w.some_subset(p[1], [&](Bound clique) {
    return w.all({w.call(p[0], {p[1], clique}), w.relates(p[2], clique, clique, true)});
  });
}

// Q, A, and a predicate on groups
Term existential_lift(DefinitionWriter& w, const Bounds& p) {
  return w.some_subset(p[1], [&](Bound group) { return w.all({w.call(p[0], {p[1], group}), w.call(p[2], {group})}); });
}

Term distributive_lift(DefinitionWriter& w, const Bounds& p) {
  return w.quantify(p[0], p[1], w.set_like(p[1], [&](Bound x) {
    const Term singleton = w.set_like(p[1], [&](Bound y) { return w.equal(y, x); });
    return w.apply(p[2], singleton);
  }));
}

Term neutral_lift(DefinitionWriter& w, const Bounds& p) {
  return w.quantify(p[0], p[1], w.set_like(p[1], [&](Bound x) {
    return w.some_subset(p[1], [&](Bound group) { return w.all({w.call(group, {x}), w.call(p[2], {group})}); });
  }));
}

// Its arguments are some quantifiers, a restriction for each, and a last one.
struct Lift {
  std::string_view name;
  uint32_t quantifiers;
  bool is_collective;  // the last argument is a predicate on groups, and no binary relation
  Term (*write)(DefinitionWriter&, const Bounds&);
};

constexpr Lift kLifts[] = {
    {"gq.cumulative", 2, false, cumulative_lift},
    {"gq.branching", 2, false, branching_lift},
    {"gq.ramsey", 1, false, ramsey_lift},
    {"gq.existential", 1, true, existential_lift},
    {"gq.distributive", 1, true, distributive_lift},
    {"gq.neutral", 1, true, neutral_lift},
};

const Determiner* determiner_named(const Name& name) {
  return name.text.starts_with(kGqPrefix) ? find_determiner(name.text.substr(kGqPrefix.size())) : nullptr;
}

}  // namespace

const Determiner* find_determiner(std::string_view name) {
  const Determiner* found = std::ranges::find(kDeterminers, name, &Determiner::name);
  return found == std::end(kDeterminers) ? nullptr : found;
}

bool GeneralizedQuantifiers::admit(const Name& name) {
  const bool is_known = determiner_named(name) != nullptr || name.text == "gq.count" || name.text == "gq.henkin" ||
                        std::ranges::count(kLifts, name.text, &Lift::name) > 0;
  if (is_known) symbols_.logic().admit_functions();
  return is_known;
}

Term GeneralizedQuantifiers::apply(const Name& name, Arguments args) {
  if (const Determiner* determiner = determiner_named(name)) {
    if (determiner->written_indices > 0) {
      fail({name.text, " needs indices, as in (_ ", name.text, determiner->written_indices == 1 ? " 3)" : " 2 3)"});
    }
    if (args.empty()) return stand_in(*determiner);
    if (args.size() > 2) fail_arity(name.text, 2, 2, args.size());
    return call_definition(define(*determiner, predicate_sort(args, 0, name.text)), name.text, args);
  }
  if (name.text == "gq.henkin") return henkin(name.text, args);
  if (name.text != "gq.count") return polyadic(name.text, args);
  if (args.size() != 1) fail_arity(name.text, 1, 1, args.size());
  check_countable(predicate_sort(args, 0, name.text));
  return make_count(terms_, args[0]);
}

Term GeneralizedQuantifiers::read_indexed(const Name& name, Lexer& lexer) {
  const Determiner* row = determiner_named(name);
  if (row == nullptr || row->written_indices == 0) fail({name.text, " takes no indices"});
  Determiner determiner = *row;
  for (uint32_t i = 0; i < row->written_indices; ++i) determiner.indices[i] = lexer.numeral("a numeral");
  if (row->form == Form::MoreThan && determiner.indices[1] == 0) fail({"the denominator of ", name.text, " is zero"});
  return stand_in(determiner);
}

Term GeneralizedQuantifiers::stand_in(const Determiner& determiner) {
  const Term term = define(determiner, terms_.function_sort({&kBool, 1}, kBool));
  stand_ins_.emplace(term, determiner);
  return term;
}

Term GeneralizedQuantifiers::adapt(Term term, Sort wanted) {
  return terms_.is_function(wanted) ? adapt_to_predicate(term, terms_.domain_of(wanted)[0]) : term;
}

Term GeneralizedQuantifiers::adapt_to_predicate(Term term, Sort predicate) {
  if (!terms_.is_function(predicate) || terms_.range_of(predicate) != kBool) return term;
  const auto found = stand_ins_.find(term);
  return found == stand_ins_.end() ? term : define(found->second, predicate);
}

Term GeneralizedQuantifiers::define(const Determiner& determiner, Sort predicate) {
  DefinitionWriter w(terms_);
  const auto number = [&](int64_t value) { return terms_.numeral(value, kInt); };
  const auto times = [&](int64_t factor, Term count) { return terms_.make(Kind::Mul, {number(factor), count}); };
  return w.lambda({predicate, predicate}, [&](const Bounds& p) {
    const std::vector<Sort> domain = w.domain(p[0]);
    const auto in_both = [&](const Bounds& x) { return w.all({w.call(p[0], x), w.call(p[1], x)}); };
    if (determiner.form == Form::Some) return w.exists(domain, in_both);
    if (determiner.form == Form::No) return terms_.negate(w.exists(domain, in_both));
    if (determiner.form == Form::Every) {
      return w.forall(domain, [&](const Bounds& x) {
        const Term is_member = w.call(p[0], x);
        return w.implies(is_member, w.call(p[1], x));
      });
    }
    check_countable(predicate);
    const Term count = make_count(terms_, w.lambda(domain, in_both));
    const Term index = number(determiner.indices[0]);
    switch (determiner.form) {
      case Form::Even: return terms_.make(Kind::Eq, {terms_.make(Kind::Mod, {count, number(2)}), number(0)});
      case Form::AtLeast: return terms_.make(Kind::Le, {index, count});
      case Form::AtMost: return terms_.make(Kind::Le, {count, index});
      case Form::Exactly: return terms_.make(Kind::Eq, {count, index});
      default:
        return terms_.negate(terms_.make(Kind::Le, {times(determiner.indices[1], count),
                                                    times(determiner.indices[0], make_count(terms_, w.value(p[0])))}));
    }
  });
}

// A sort such as String stands as an uninterpreted one, and counting would make it finite.
void GeneralizedQuantifiers::check_countable(Sort predicate) {
  const Types& types = symbols_.types();
  if (types.has_opaque_sorts() && types.sorts_with_opaque_parts()[predicate.id]) {
    fail({"cannot count the members of ", to_string(terms_, predicate),
          ", as the theory of their sort is not supported"});
  }
}

// With `arity` zero, the predicate may have any.
Sort GeneralizedQuantifiers::predicate_sort(Arguments args, size_t index, std::string_view function, size_t arity) {
  const Sort sort = terms_.sort(args[index]);
  if (!terms_.is_function(sort) || terms_.range_of(sort) != kBool ||
      (arity > 0 && terms_.domain_of(sort).size() != arity)) {
    fail({"argument ", std::to_string(index + 1), " of ", function, " has sort ", to_string(terms_, sort),
          ", but must be a predicate", arity > 0 ? " of " + count_of(arity, "argument") : ""});
  }
  return sort;
}

Term GeneralizedQuantifiers::polyadic(std::string_view name, Arguments args) {
  const Lift& lift = *std::ranges::find(kLifts, name, &Lift::name);
  const size_t count = lift.quantifiers;
  if (args.size() != 2 * count + 1) fail_arity(name, 2 * count + 1, 2 * count + 1, args.size());
  std::vector<Sort> sorts(args.size());
  for (size_t i = 0; i < count; ++i) {
    const Sort predicate = sorts[count + i] = predicate_sort(args, count + i, name, 1);
    sorts[i] = terms_.function_sort(std::array{predicate, predicate}, kBool);
  }
  const std::array pair{terms_.domain_of(sorts[count])[0], terms_.domain_of(sorts[2 * count - 1])[0]};
  sorts.back() =
      lift.is_collective ? terms_.function_sort({&sorts[count], 1}, kBool) : terms_.function_sort(pair, kBool);
  DefinitionWriter w(terms_);
  return call_definition(w.lambda(sorts, [&](const Bounds& p) { return lift.write(w, p); }), name, args);
}

// The relation takes a universal and an existential variable for each row of the prefix.
Term GeneralizedQuantifiers::henkin(std::string_view name, Arguments args) {
  if (args.size() != 1) fail_arity(name, 1, 1, args.size());
  const Sort relation = predicate_sort(args, 0, name);
  const std::span<const Sort> domain = terms_.domain_of(relation);
  if (domain.size() % 2 != 0) fail({name, " needs a predicate with an even number of arguments"});
  std::vector<Sort> universals;
  std::vector<Sort> choices;
  for (size_t i = 0; i < domain.size(); i += 2) {
    universals.push_back(domain[i]);
    choices.push_back(terms_.function_sort(domain.subspan(i, 1), domain[i + 1]));
  }
  DefinitionWriter w(terms_);
  const Term definition = w.lambda({relation}, [&](const Bounds& p) {
    return w.exists(choices, [&](const Bounds& chosen) {
      return w.forall(universals, [&](const Bounds& given) {
        std::vector<Term> tuple;
        for (size_t i = 0; i < given.size(); ++i)
          tuple.insert(tuple.end(), {w.value(given[i]), w.call(chosen[i], {given[i]})});
        return terms_.call(w.value(p[0]), tuple);
      });
    });
  });
  return terms_.call(definition, args);
}

Term GeneralizedQuantifiers::call_definition(Term definition, std::string_view name, Arguments args) {
  const std::span<const Sort> domain = terms_.domain_of(terms_.sort(definition));
  for (size_t i = 0; i < args.size(); ++i) {
    args[i] = adapt(args[i], domain[i]);
    coerce_argument(terms_, args, i, domain[i], name);
  }
  return terms_.call(definition, args);
}

}  // namespace herbrand::smtlib
