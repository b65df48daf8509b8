#include "engine/counting/abstraction.hpp"

#include <algorithm>

#include "engine/counting/separation.hpp"
#include "term/count.hpp"
#include "term/substitution.hpp"

namespace herbrand::counting {
namespace {

constexpr size_t kMostNamed = 256;
// Of all counts with free variables together.
constexpr size_t kMostInstances = 64;
constexpr size_t kMostComparisons = 600;

class Abstractor {
 public:
  Abstractor(Environment environment, const std::vector<Fact>& facts)
      : environment_(environment),
        terms_(environment.terms),
        rewriter_(environment.rewriter),
        separator_(environment, facts),
        zero_(terms_.numeral(0, kInt)) {
    for (const Fact& fact : facts) result_.formulas.push_back(replace_counts(separator_.separate(fact.formula)));
  }

  Abstraction finish() {
    for (const Term formula : result_.formulas) collect_closed_terms(formula);
    for (const Shape& shape : closed_) collect_closed_terms(shape.predicate);
    for (const Shape& shape : open_) collect_closed_terms(shape.predicate);
    compare_shapes();
    for (const Shape& shape : open_) add_instances(shape);
    for (size_t i = 0; i < result_.families.size(); ++i) complete_family(i);
    return std::move(result_);
  }

 private:
  // A count, in which Var i is parameter i.
  struct Shape {
    std::vector<Sort> parameters;
    Term predicate;
    Term count;
  };

  Term replace_counts(Term formula) {
    return transform(
        terms_, formula, 0, cache_, [&](Term part, uint32_t) { return terms_.is_higher_order(part) ? Term() : part; },
        [](Term, uint32_t, uint32_t) { return 0U; },
        [&](Term part, uint32_t, Terms args) {
          if (!is_count(terms_, part)) return rewriter_.with_args(part, args);
          return terms_.is_closed(args[0]) ? closed_count(args[0]) : open_count(args[0]);
        });
  }

  Term closed_count(Term predicate) {
    if (const auto known = counts_.find(predicate); known != counts_.end()) return known->second;
    if (!separator_.has_finite_domain(terms_.sort(predicate))) {
      const IntegerRange range =
          range_of_members(rewriter_, environment_.budget, separator_.cardinalities(), predicate);
      if (!range.low) {
        const Term count = counts_[predicate] = terms_.fresh_constant(SymbolKind::Internal, "count", kInt);
        result_.lemmas.push_back(rewriter_.at_most(zero_, count));
        return count;
      }
      add_range(range);
    }
    const Term count = add_set(predicate);
    // The set of all members comes with its family.
    if (closed_.empty() || closed_.back().count != count) closed_.push_back({{}, predicate, count});
    return count;
  }

  void add_range(const IntegerRange& range) {
    const Term member = terms_.var(0, kInt);
    const Term is_within =
        rewriter_.make(Kind::And, {rewriter_.at_most(range.low, member), rewriter_.at_most(member, range.high)});
    const Term width = rewriter_.add(rewriter_.subtract(range.high, range.low), terms_.numeral(1, kInt));
    const Term size = rewriter_.make(Kind::Ite, {rewriter_.at_most(zero_, width), width, zero_});
    result_.lemmas.push_back(rewriter_.equal(add_set(rewriter_.lambda({&kInt, 1}, is_within)), size));
  }

  size_t family_of(Sort predicates) {
    const auto [entry, is_new] = family_by_sort_.try_emplace(predicates, result_.families.size());
    const size_t index = entry->second;
    if (!is_new) return index;
    const std::span<const Sort> domain = terms_.domain_of(predicates);
    result_.families.emplace_back().domain.assign(domain.begin(), domain.end());
    if (!separator_.has_finite_domain(predicates)) return index;
    const Term size = result_.families[index].size = closed_count(rewriter_.lambda(domain, kTrue));
    Cardinalities& cardinalities = separator_.cardinalities();
    Rational tuples = 1;
    bool is_known = true;
    for (const Sort sort : domain) {
      is_known &= cardinalities.is_fixed(sort) && cardinalities.count(sort) < Cardinalities::kHuge;
      if (is_known) tuples *= static_cast<int64_t>(cardinalities.count(sort));
    }
    const Term least = terms_.numeral(tuples, kInt);
    result_.lemmas.push_back(is_known ? rewriter_.equal(least, size) : rewriter_.at_most(least, size));
    return index;
  }

  // The rewriter keeps the order of the input, and so would make two sets of `p and q` and `q and p`.
  Term with_sorted_junctions(Term predicate) {
    return transform(
        terms_, predicate, 0, sorted_,
        [&](Term part, uint32_t) { return terms_.is_closed(part) && part != predicate ? part : Term(); },
        [](Term, uint32_t, uint32_t) { return 0U; },
        [&](Term part, uint32_t, Terms args) {
          environment_.budget.charge(5 + args.size());
          std::vector<Term> sorted(args.begin(), args.end());
          if (terms_.kind(part) == Kind::And || terms_.kind(part) == Kind::Or) std::ranges::sort(sorted);
          return terms_.with_args(part, sorted);
        });
  }

  // The predicate must have finitely many members.
  Term add_set(Term predicate) {
    const size_t family = family_of(terms_.sort(predicate));
    const Term key = with_sorted_junctions(predicate);
    if (const auto known = sets_.find(key); known != sets_.end()) return known->second;
    environment_.budget.charge(50);
    const Term count = terms_.fresh_constant(SymbolKind::Internal, "count", kInt);
    result_.families[family].sets.push_back({count, rewriter_.body_of(predicate)});
    result_.axioms.push_back(implies(rewriter_.at_most(count, zero_), is_empty(predicate)));
    sets_.emplace(key, count);
    return counts_[predicate] = count;
  }

  Term open_count(Term predicate) {
    const std::vector<Term> variables = free_variables(terms_, predicate);
    std::vector<Term> renaming(terms_.free_limit(predicate));
    environment_.budget.charge(50 + renaming.size());
    std::vector<Sort> parameters;
    for (const Term variable : variables) {
      renaming[terms_.payload(variable)] = terms_.var(parameters.size(), terms_.sort(variable));
      parameters.push_back(terms_.sort(variable));
    }
    const Term renamed = rewriter_.substitute(predicate, renaming);
    if (!counts_.contains(renamed)) {
      const Symbol function = terms_.fresh_symbol(SymbolKind::Internal, "count", parameters, kInt);
      counts_[renamed] = terms_.apply(function, terms_.variables(parameters));
      open_.push_back({parameters, renamed, counts_.at(renamed)});
    }
    return terms_.with_args(counts_.at(renamed), variables);
  }

  Term implies(Term premise, Term conclusion) { return rewriter_.make(Kind::Or, {terms_.negate(premise), conclusion}); }
  Term for_members(Term predicate, Term body) {
    const std::span<const Sort> domain = terms_.domain_of(terms_.sort(predicate));
    return rewriter_.forall({{domain.begin(), domain.end()}}, body);
  }
  Term is_empty(Term predicate) { return for_members(predicate, terms_.negate(rewriter_.body_of(predicate))); }

  void add_axiom(const std::vector<Sort>& parameters, Term body, std::vector<Term> triggers) {
    std::erase_if(triggers, [&](Term count) { return terms_.is_closed(count); });
    const Term pattern = terms_.make(Kind::Pattern, triggers);
    result_.axioms.push_back(rewriter_.forall({parameters}, body, {&pattern, 1}));
  }

  bool is_finite(const Shape& shape) {
    return separator_.has_finite_domain(terms_.sort(shape.predicate)) ||
           range_of_members(rewriter_, environment_.budget, separator_.cardinalities(), shape.predicate).low;
  }

  void compare_shapes() {
    std::vector<const Shape*> finite;
    for (const Shape& shape : open_) {
      add_axiom(shape.parameters, rewriter_.at_most(zero_, shape.count), {shape.count});
      if (!is_finite(shape)) continue;
      finite.push_back(&shape);
      add_axiom(shape.parameters, rewriter_.equal(rewriter_.at_most(shape.count, zero_), is_empty(shape.predicate)),
                {shape.count});
    }
    for (const Shape* shape : finite) {
      for (const Shape* other : finite) compare(*shape, *other);
    }
    for (const Shape* shape : finite) {
      for (const Shape& other : closed_) {
        compare(*shape, other);
        compare(other, *shape);
      }
    }
  }

  // A subset is no larger.
  void compare(const Shape& part, const Shape& whole) {
    environment_.budget.charge();
    if (terms_.sort(part.predicate) != terms_.sort(whole.predicate) || ++comparisons_ > kMostComparisons) return;
    std::vector<Sort> parameters = part.parameters;
    parameters.insert(parameters.end(), whole.parameters.begin(), whole.parameters.end());
    const Term predicate = rewriter_.shift(whole.predicate, part.parameters.size());
    const Term count = rewriter_.shift(whole.count, part.parameters.size());
    const Term is_within =
        for_members(predicate, implies(rewriter_.body_of(part.predicate), rewriter_.body_of(predicate)));
    add_axiom(parameters, implies(is_within, rewriter_.at_most(part.count, count)), {part.count, count});
  }

  void collect_closed_terms(Term root) {
    for_each_subterm(terms_, root, seen_, [&](Term part) {
      environment_.budget.charge(3);
      const bool is_pattern = terms_.kind(part) == Kind::Pattern || terms_.kind(part) == Kind::NoPattern;
      if (!terms_.is_closed(part) || is_pattern || terms_.sort(part) == kBool) return;
      const bool is_own =
          terms_.kind(part) == Kind::Apply && terms_.info(terms_.symbol(part)).kind == SymbolKind::Internal;
      if (!is_own) closed_terms_[terms_.sort(part)].push_back(part);
    });
  }

  // The latest terms go first, as the goals come last.
  void add_instances(const Shape& shape) {
    const size_t share = std::max<size_t>(kMostInstances / open_.size(), 1);
    std::vector<Term> tuple(shape.parameters.size());
    for (size_t number = 0; number < share && instances_ < kMostInstances; ++number, ++instances_) {
      size_t digits = number;
      for (size_t i = 0; i < tuple.size(); ++i) {
        const std::vector<Term>& choices = closed_terms_[shape.parameters[i]];
        if (choices.empty()) return;
        tuple[i] = choices.rbegin()[digits % choices.size()];
        digits /= choices.size();
      }
      if (digits > 0) return;
      const Term count = closed_count(rewriter_.substitute(shape.predicate, tuple));
      result_.lemmas.push_back(rewriter_.equal(rewriter_.substitute(shape.count, tuple), count));
    }
  }

  // A region gives each atom a value freely. Further sets tie down those that are closed or that name an element.
  void complete_family(size_t index) {
    Family& family = result_.families[index];
    const std::vector<Sort>& domain = family.domain;
    const SortKind kind = terms_.kind(domain[0]);
    if (family.size && domain.size() == 1 && (kind == SortKind::Uninterpreted || kind == SortKind::Datatype)) {
      family.named = closed_terms_[domain[0]];
      family.named.resize(std::min(family.named.size(), kMostNamed));
    }
    HashSet<Term> handled;
    for (const Term name : family.named) handled.insert(rewriter_.equal(terms_.var(0, domain[0]), name));
    for (size_t i = 0, end = family.sets.size(); i < end; ++i) {
      for (const Term atom : atoms_below(environment_, family.sets[i].body)) {
        if (!handled.insert(atom).second) continue;
        if (terms_.is_closed(atom) && family.size) {
          for (const Term literal : {atom, terms_.negate(atom)}) {
            const Term count = add_set(rewriter_.lambda(domain, literal));
            result_.lemmas.push_back(implies(terms_.negate(literal), rewriter_.at_most(count, zero_)));
          }
        } else if (domain.size() == 1 && is_singleton(atom)) {
          result_.lemmas.push_back(rewriter_.equal(add_set(rewriter_.lambda(domain, atom)), terms_.numeral(1, kInt)));
        }
      }
    }
  }

  [[nodiscard]] bool is_singleton(Term atom) const {
    const auto equates = [&](size_t side) {
      return terms_.kind(terms_.arg(atom, side)) == Kind::Var && terms_.is_closed(terms_.arg(atom, 1 - side));
    };
    return terms_.kind(atom) == Kind::Eq && (equates(0) || equates(1));
  }

  Environment environment_;
  TermStore& terms_;
  Rewriter& rewriter_;
  Separator separator_;
  Term zero_;
  Abstraction result_;
  TransformCache cache_;
  TransformCache sorted_;
  HashMap<Sort, size_t> family_by_sort_;
  HashMap<Term, Term> counts_;  // by predicate
  HashMap<Term, Term> sets_;    // those that are in a family, by sorted predicate
  std::vector<Shape> closed_;
  std::vector<Shape> open_;
  HashSet<Term> seen_;
  HashMap<Sort, std::vector<Term>> closed_terms_;
  size_t instances_ = 0;
  size_t comparisons_ = 0;
};

}  // namespace

Abstraction abstract_counts(Environment environment, const std::vector<Fact>& facts) {
  return Abstractor(environment, facts).finish();
}

}  // namespace herbrand::counting
