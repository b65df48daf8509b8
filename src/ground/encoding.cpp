#include "ground/encoding.hpp"

#include <algorithm>

#include "term/closure.hpp"
#include "util/options.hpp"

namespace herbrand::ground {

Encoding::Encoding(Environment& environment, const Options& options, sat::Solver& sat, EGraph& egraph)
    : terms_(environment.terms),
      rewriter_(environment.rewriter),
      budget_(environment.budget),
      sat_(sat),
      egraph_(egraph),
      literals_{kTrueLit, ~kTrueLit},
      variables_{{Role::Plain, kTrue, Node(), 0, {}}},
      node_links_(2),
      newest_first_(options.newest_first),
      seed_(options.seed) {}

Lit Encoding::literal(Term formula, uint32_t generation) {
  if (const Lit known = known_literal(formula)) return known;
  generation_ = generation;
  encode(formula);
  return known_literal(formula);
}

Node Encoding::node(Term term, uint32_t generation) {
  if (const Node known = egraph_.node(term)) return known;
  generation_ = generation;
  encode(term);
  return argument_node(term);
}

bool Encoding::is_encoded(Term term) const {
  return terms_.sort(term) == kBool ? static_cast<bool>(known_literal(term)) : static_cast<bool>(egraph_.node(term));
}

void Encoding::encode(Term root) {
  const auto open = [&](Term term) {
    if (!is_encoded(term)) stack_.emplace_back(term, false);
  };
  open(root);
  while (!stack_.empty()) {
    const auto [term, opened] = stack_.back();
    const Kind kind = terms_.kind(term);
    if (!opened && !is_encoded(term)) {
      stack_.back().second = true;
      if (kind == Kind::Le) {
        for (const Term monomial : monomials_of(terms_, terms_.args(term)[0])) open(factor_of(terms_, monomial));
      } else if (kind != Kind::Forall) {
        const Terms args = terms_.args(kind == Kind::Lambda ? closure_of(rewriter_, budget_, term) : term);
        std::for_each(args.rbegin(), args.rend(), open);
      }
      continue;
    }
    stack_.pop_back();
    if (is_encoded(term)) continue;
    budget_.charge(20 + 2 * terms_.arity(term));
    if (terms_.sort(term) == kBool) {
      encode_formula(term);
    } else if (kind == Kind::Ite) {
      encode_branches(term, add_node(term, {}));
    } else if (kind == Kind::Lambda) {
      const Term closure = closure_of(rewriter_, budget_, term);
      add_node(term, terms_.args(closure), closure);
    } else {
      add_node(term, terms_.args(term));
    }
  }
}

void Encoding::encode_formula(Term formula) {
  Lit lit;
  switch (terms_.kind(formula)) {
    case Kind::Or: lit = encode_gate(Role::Or, formula, false); break;
    case Kind::And: lit = ~encode_gate(Role::Or, formula, true); break;
    case Kind::Ite: lit = encode_gate(Role::Ite, formula, false); break;
    case Kind::Le: lit = add_variable(Role::Comparison, formula); break;
    case Kind::Forall: lit = add_variable(Role::Quantifier, formula); break;
    case Kind::Distinct: lit = add_variable(Role::Distinct, formula); break;
    case Kind::Eq:
      lit =
          terms_.sort(terms_.arg(formula, 0)) == kBool ? encode_gate(Role::Iff, formula, false) : encode_atom(formula);
      break;
    default: lit = terms_.arity(formula) == 0 ? add_variable(Role::Plain, formula) : encode_atom(formula);
  }
  set_literal(formula, lit);
}

Lit Encoding::encode_gate(Role role, Term formula, bool negate_inputs) {
  literal_scratch_.clear();
  for (const Term arg : terms_.args(formula)) literal_scratch_.push_back(known_literal(arg) ^ negate_inputs);
  const Lit gate = add_variable(role, formula, Node(), literal_scratch_);
  const Lits in = variables_.back().inputs;
  if (role == Role::Or) {
    for (const Lit input : in) sat_.add_clause({gate, ~input});
    literal_scratch_.push_back(~gate);
    sat_.add_clause(literal_scratch_);
    return gate;
  }
  for (const bool flip : {false, true}) {
    if (role == Role::Iff) {
      sat_.add_clause({gate ^ flip, in[0], in[1] ^ flip});
      sat_.add_clause({gate ^ flip, ~in[0], ~in[1] ^ flip});
    } else {
      sat_.add_clause({gate ^ flip, ~in[0], ~in[1] ^ flip});
      sat_.add_clause({gate ^ flip, in[0], ~in[2] ^ flip});
      sat_.add_clause({gate ^ flip, ~in[1] ^ flip, ~in[2] ^ flip});
    }
  }
  return gate;
}

Lit Encoding::encode_atom(Term atom) { return add_variable(Role::Node, atom, add_node(atom, terms_.args(atom))); }

void Encoding::encode_branches(Term ite, Node node) {
  Lit branches[3] = {known_literal(terms_.arg(ite, 0))};
  for (const size_t i : {1, 2}) {
    // Not rewritten: that could lift the Ite out of the equality, and so lose the link to its node.
    const Term equality = terms_.make(Kind::Eq, {terms_.arg(ite, i), ite});
    branches[i] = encode_atom(equality);
    set_literal(equality, branches[i]);
    sat_.add_clause({branches[0] ^ (i == 1), branches[i]});
  }
  node_links_[node.id].branches = inputs_.copy(branches).data();
}

Node Encoding::argument_node(Term term) {
  if (const Node known = egraph_.node(term)) return known;
  const Lit meaning = known_literal(term);
  const Node node = egraph_.add(term, {}, generation_);
  node_links_.emplace_back();
  const Lit proxy = add_variable(Role::Proxy, term, node, {&meaning, 1});
  sat_.add_clause({~proxy, meaning});
  sat_.add_clause({proxy, ~meaning});
  return node;
}

Node Encoding::add_node(Term term, Terms args, Term closure) {
  node_scratch_.clear();
  for (const Term arg : args) node_scratch_.push_back(argument_node(arg));
  node_links_.emplace_back();
  return egraph_.add(term, node_scratch_, generation_, closure);
}

Lit Encoding::add_variable(Role role, Term term, Node node, Lits inputs) {
  uint32_t priority = newest_first_ ? variables_.size() : 0;
  if (seed_ != 0) priority += hash_step(hash_step(0, seed_), variables_.size()) % 64;
  const Lit lit(sat_.add_variable(priority), false);
  variables_.push_back({role, term, node, generation_, inputs_.copy(inputs)});
  if (node) node_links_[node.id].literal = lit;
  return lit;
}

void Encoding::set_literal(Term formula, Lit lit) {
  if (formula.id >= literals_.size()) literals_.resize(terms_.size() + terms_.size() / 4);
  literals_[formula.id] = lit;
}

}  // namespace herbrand::ground
