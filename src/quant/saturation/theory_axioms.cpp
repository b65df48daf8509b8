#include "quant/saturation/theory_axioms.hpp"

namespace herbrand::saturation {
namespace {

// A wider datatype would need too many axioms to say what each test gives on each constructor.
constexpr size_t kMostTestedConstructors = 16;

class AxiomList {
 public:
  explicit AxiomList(TermStore& terms) : terms_(terms) {}

  void add_order(Sort number) {
    const std::vector<Sort> sorts{number, number};
    const Term x = terms_.var(0, number);
    const Term y = terms_.var(1, number);
    const Term upwards = terms_.make(Kind::Le, {x, y});
    const Term downwards = terms_.make(Kind::Le, {y, x});
    add(sorts, {upwards, downwards});
    add(sorts, {terms_.negate(upwards), terms_.negate(downwards), equal(x, y)});
  }

  void add_stores(Sort array) {
    const std::vector<Sort> sorts{array, terms_.index_sort(array), terms_.element_sort(array),
                                  terms_.index_sort(array)};
    const std::vector<Term> variables = terms_.variables(sorts);
    const Term stored = terms_.make(Kind::Store, Terms(variables).first(3));
    const Term written = variables[1];
    const Term read = variables[3];
    add(sorts, {equal(select(stored, written), variables[2])});
    add(sorts, {equal(written, read), equal(select(stored, read), select(variables[0], read))});
  }

  void add_constant_arrays(Sort array) {
    const std::vector<Sort> sorts{terms_.element_sort(array), terms_.index_sort(array)};
    const std::vector<Term> variables = terms_.variables(sorts);
    add(sorts, {equal(select(terms_.const_array(array, variables[0]), variables[1]), variables[0])});
  }

  void add_datatype(Sort datatype) {
    const std::vector<Symbol>& constructors = terms_.info(datatype).constructors;
    const Term any = terms_.var(0, datatype);
    std::vector<Term> tests;
    for (const Symbol constructor : constructors) {
      const SymbolInfo& about = terms_.info(constructor);
      const std::vector<Term> fields = terms_.variables(about.domain);
      const Term built = terms_.apply(constructor, fields);
      std::vector<Term> selected;
      for (const Symbol selector : about.selectors) {
        add(about.domain, {equal(terms_.apply(selector, {built}), fields[selected.size()])});
        selected.push_back(terms_.apply(selector, {any}));
      }
      tests.push_back(terms_.test(constructor, any));
      add({datatype}, {terms_.negate(tests.back()), equal(terms_.apply(constructor, selected), any)});
      add(about.domain, {terms_.test(constructor, built)});
      if (constructors.size() > kMostTestedConstructors) continue;
      for (const Symbol other : constructors) {
        if (other != constructor) add(about.domain, {terms_.negate(terms_.test(other, built))});
      }
    }
    add({datatype}, tests);
  }

  std::vector<Term> take() { return std::move(axioms_); }

 private:
  Term equal(Term a, Term b) { return terms_.make(Kind::Eq, {a, b}); }
  Term select(Term array, Term index) { return terms_.make(Kind::Select, {array, index}); }
  void add(const std::vector<Sort>& sorts, const std::vector<Term>& disjuncts) {
    const Term body = disjuncts.size() == 1 ? disjuncts[0] : terms_.make(Kind::Or, disjuncts);
    axioms_.push_back(sorts.empty() ? body : terms_.forall({sorts}, body));
  }

  TermStore& terms_;
  std::vector<Term> axioms_;
};

}  // namespace

std::vector<Term> theory_axioms(TermStore& terms, Terms subterms) {
  AxiomList axioms(terms);
  HashSet<uint64_t> seen;
  for (const Term term : subterms) {
    const Kind kind = terms.kind(term);
    const auto is_first = [&](Kind topic, Sort sort) {
      return seen.insert(pair_key(static_cast<uint32_t>(topic), sort.id)).second;
    };
    const bool makes_value = kind == Kind::Store || kind == Kind::ConstArray || kind == Kind::Construct;
    const Sort sort = terms.sort(makes_value || terms.arity(term) == 0 ? term : terms.arg(term, 0));
    if (kind == Kind::Le && is_first(kind, sort)) axioms.add_order(sort);
    if (kind == Kind::Store && is_first(kind, sort)) axioms.add_stores(sort);
    if (kind == Kind::ConstArray && is_first(kind, sort)) axioms.add_constant_arrays(sort);
    if ((kind == Kind::Construct || kind == Kind::Field || kind == Kind::Test) && is_first(Kind::Construct, sort)) {
      axioms.add_datatype(sort);
    }
  }
  return axioms.take();
}

}  // namespace herbrand::saturation
