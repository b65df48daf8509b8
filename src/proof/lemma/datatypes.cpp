// The axioms of datatypes. Injectivity and clashes follow from those of selectors and testers, by congruence.
#include "proof/lemma/axioms.hpp"

namespace herbrand::proof::lemma {

Axioms::Node Axioms::constructor_of(Node node) const {
  const Node root = closure_.root(node);
  Node member = root;
  do {
    context_.spend();
    if (terms_.kind(closure_.term(member)) == Kind::Construct) return member;
    member = closure_.next(member);
  } while (member != root);
  return kAbsent;
}

void Axioms::define_field(Term constructed, Symbol selector) {
  const Term field = terms_.apply(selector, {constructed});
  state("dt_select", {proof_.equality(field, terms_.arg(constructed, terms_.info(selector).position))});
}

void Axioms::define_test(Term constructed, Symbol constructor) {
  state("dt_test",
        {context_.literal(terms_.test(constructor, constructed), terms_.symbol(constructed) == constructor)});
}

void Axioms::inspect(Node inspector) {
  const Term term = closure_.term(inspector);
  const Term subject = terms_.arg(term, 0);
  const Symbol symbol = terms_.symbol(term);
  const bool is_test = terms_.kind(term) == Kind::Test;
  const Node own = closure_.args(inspector)[0];
  const Node known = terms_.kind(subject) == Kind::Construct ? own : constructor_of(own);
  if (known != kAbsent) {
    const Term constructed = closure_.term(known);
    if (is_test) return define_test(constructed, symbol);
    if (terms_.info(symbol).constructor == terms_.symbol(constructed)) define_field(constructed, symbol);
  } else if (is_test && search_.value(term) == Truth::True) {
    std::vector<Term> fields;
    for (const Symbol selector : terms_.info(symbol).selectors) fields.push_back(terms_.apply(selector, {subject}));
    state("dt_construct", {proof_.negation(term), proof_.equality(subject, terms_.apply(symbol, fields))});
  } else if (is_within(inspector, is_test ? 0 : 2)) {
    split(subject);
  }
}

void Axioms::unify(Node node) {
  const Node first = constructor_of(node);
  if (first == node) return;
  const Term a = closure_.term(first);
  const Term b = closure_.term(node);
  const Symbol constructor = terms_.symbol(a);
  for (const Term side : {a, b}) {
    if (terms_.symbol(b) != constructor) {
      define_test(side, constructor);
      continue;
    }
    for (const Symbol selector : terms_.info(constructor).selectors) {
      const uint32_t position = terms_.info(selector).position;
      if (terms_.arg(a, position) != terms_.arg(b, position)) define_field(side, selector);
    }
  }
}

void Axioms::split(Term term) {
  std::vector<Term> tests;
  for (const Symbol constructor : terms_.info(terms_.sort(term)).constructors) {
    tests.push_back(terms_.test(constructor, term));
  }
  context_.spend(4 * tests.size());
  state("dt_split", tests);
}

// The constructors around a cycle of classes are nested into one term, which congruence equates with a part of itself.
void Axioms::break_cycle() {
  enum class Visit : uint8_t { Never, Open, Done };
  struct Frame {
    Node constructor;
    uint32_t next;
  };
  std::vector<Visit> visits;
  std::vector<Frame> path;
  const auto enter = [&](Node node) {
    if (visits.empty()) visits.resize(closure_.size());
    if (visits[closure_.root(node)] != Visit::Never) return;
    const Node constructor = constructor_of(node);
    visits[closure_.root(node)] = constructor == kAbsent ? Visit::Done : Visit::Open;
    if (constructor != kAbsent) path.push_back({constructor, 0});
  };
  for (Node start = 0; start < closure_.size(); ++start) {
    if (terms_.kind(closure_.term(start)) == Kind::Construct) enter(start);
    while (!path.empty()) {
      Frame& top = path.back();
      if (top.next == closure_.args(top.constructor).size()) {
        visits[closure_.root(top.constructor)] = Visit::Done;
        path.pop_back();
        continue;
      }
      const Node part = closure_.args(top.constructor)[top.next++];
      if (visits[closure_.root(part)] != Visit::Open) {
        enter(part);
        continue;
      }
      Term nested = closure_.term(part);
      for (bool is_closed = false; !is_closed; path.pop_back()) {
        const Term outer = closure_.term(path.back().constructor);
        std::vector<Term> args(terms_.args(outer).begin(), terms_.args(outer).end());
        args[path.back().next - 1] = nested;
        nested = terms_.with_args(outer, args);
        is_closed = closure_.root(path.back().constructor) == closure_.root(part);
      }
      state("dt_cycle", {proof_.negation(proof_.equality(closure_.term(part), nested))});
      return;
    }
  }
}

}  // namespace herbrand::proof::lemma
