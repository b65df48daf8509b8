#include "proof/calculus.hpp"

#include <algorithm>

#include "term/bits/operators.hpp"
#include "term/substitution.hpp"
#include "term/traversal.hpp"

namespace herbrand::proof {
namespace {

// Higher terms are not transported below their binders, as that recurses.
constexpr uint32_t kHighestTransportedBinder = 1000;

std::string_view kind_of_rewrite(const TermStore& terms, Term term) {
  if (terms.is_higher_order(term)) return "lambda";
  const auto has_bits = [&](Term part) { return terms.has_bits(terms.sort(part)); };
  return has_bits(term) || std::ranges::any_of(terms.args(term), has_bits) ? "bits" : "rewrite";
}

}  // namespace

bool is_about_bits(const TermStore& terms, Term term) {
  const Kind kind = terms.kind(term);
  if (kind == Kind::BitOp) return bit_op(terms, term) < BitOp::ToInt;
  return (kind == Kind::Eq || kind == Kind::Ite || kind == Kind::Distinct) &&
         terms.kind(terms.sort(terms.arg(term, 1))) == SortKind::BitVector;
}

Line Calculus::flip(Line equality) {
  return equality ? proof.add("symm", {proof.equality(right(equality), left(equality))}, {equality}) : Line();
}

Line Calculus::chain(Lines equalities) {
  std::vector<Line> links;
  for (const Line link : equalities) {
    if (link) links.push_back(link);
  }
  if (links.size() <= 1) return links.empty() ? Line() : links[0];
  const Term first = left(links.front());
  const Term last = right(links.back());
  return first == last ? Line() : proof.add("trans", {proof.equality(first, last)}, links);
}

Line Calculus::congruence(Term a, Term b, Lines equalities) {
  if (a == b) return {};
  std::vector<Line> premises;
  for (const Line premise : equalities) {
    if (premise) premises.push_back(premise);
  }
  return premises.empty() ? alike(a, b) : proof.add("cong", {proof.equality(a, b)}, premises);
}

Line Calculus::bind(Term a, Term b, Terms names, Term body_of_a, Line equal_bodies) {
  if (!equal_bodies) return alike(a, b);
  const auto rename = [&](Term term, Term body) {
    if (terms.is_binder(term)) return variables.renamed(term, names, body);
    const Term binder = variables.renamed(terms.arg(term, 0), names, body);
    return terms.with_args(term, {&binder, 1});
  };
  const Term named_a = rename(a, body_of_a);
  const Term named_b = rename(b, right(equal_bodies));
  return chain(
      {alike(a, named_a), proof.bind(proof.equality(named_a, named_b), names, equal_bodies), alike(named_b, b)});
}

Line Calculus::try_equate(Term a, Term b) {
  if (const auto known = equated_.find(pair_key(a.id, b.id)); known != equated_.end()) return known->second;
  const bool is_respelled =
      terms.kind(a) == Kind::Mul && terms.kind(b) == Kind::Scale && std::ranges::equal(terms.args(a), terms.args(b));
  const Line line = is_respelled                                              ? alike(a, b)
                    : is_about_bits(terms, a) && terms.kind(a) == Kind::BitOp ? by("bitblast", a, b)
                                                                              : lemmas.equate(a, b);
  return equated_[pair_key(a.id, b.id)] = line;
}

Line Calculus::equate(Term a, Term b) {
  if (a == b) return {};
  if (const Line line = try_equate(a, b)) return line;
  return is_about_bits(terms, a) ? by("bitblast", a, b) : proof.hole(kind_of_rewrite(terms, a), {proof.equality(a, b)});
}

Line Calculus::lemma(Clause clause, Lines premises, std::string_view kind) {
  std::vector<Line> cited;
  for (const Line premise : premises) {
    if (premise) cited.push_back(premise);
  }
  const Line line = lemmas.prove(clause, cited);
  if (!line) return proof.hole(kind, clause, cited);
  // Callers read a lone literal off the line.
  return clause.size() != 1 || std::ranges::equal(proof.clause(line), clause) ? line : proof.resolve(clause, {line});
}

Line Calculus::forwards(Line equality) {
  return equality ? proof.add("equiv1", {proof.negation(left(equality)), right(equality)}, {equality}) : Line();
}

Line Calculus::backwards(Line equality) {
  return equality ? proof.add("equiv2", {left(equality), proof.negation(right(equality))}, {equality}) : Line();
}

Line Calculus::follow(Line fact, Line equality) {
  return equality ? proof.resolve({right(equality)}, {forwards(equality), fact}) : fact;
}

Line Calculus::equivalence(Term a, Term b, Line a_gives_b, Line b_gives_a) {
  const Term equal = proof.equality(a, b);
  const Line both_true = proof.add("equiv_neg1", {equal, proof.negation(a), proof.negation(b)});
  const Line both_false = proof.add("equiv_neg2", {equal, a, b});
  const Line if_true = proof.resolve({equal, proof.negation(a)}, {both_true, a_gives_b});
  return proof.resolve({equal}, {both_false, b_gives_a, if_true});
}

Line Calculus::instantiate(Term quantifier, Terms values) {
  const Term literals[] = {proof.negation(quantifier), substitute(terms, terms.body(quantifier), values)};
  return proof.add("or", literals, {proof.add("forall_inst", {terms.make(Kind::Or, literals)}, {}, values)});
}

std::vector<Term> Calculus::choices(Term quantifier, Terms witnesses) {
  const std::vector<Term> names = variables.of(quantifier);
  std::vector<Term> values = names;
  std::vector<Term> chosen;
  for (size_t i = 0; i < names.size(); ++i) {
    budget.charge(50);
    Term rest = i == 0 ? variables.body(quantifier) : substitute(terms, terms.body(quantifier), values);
    if (i + 1 < names.size()) rest = variables.named(Terms(names).subspan(i + 1), rest);
    const Term binder = variables.named({&names[i], 1}, proof.negation(rest));
    const auto payload = static_cast<uint32_t>(Notation::Choice);
    chosen.push_back(terms.operation(Kind::Written, payload, terms.sort(names[i]), {&binder, 1}));
    values[i] = witnesses.empty() ? chosen.back() : witnesses[i];
  }
  return chosen;
}

Line Calculus::witness(Term quantifier, Terms witnesses) {
  const Term instance = substitute(terms, terms.body(quantifier), witnesses);
  const Line last = proof.add("refl", {proof.equality(variables.body(quantifier), instance)});
  return proof.witness(proof.equality(quantifier, instance), variables.of(quantifier), witnesses, last);
}

// As one of `choices`, for an open quantifier.
Term Calculus::open_choice(Term quantifier, Terms witnesses, uint32_t index) {
  const std::vector<Sort>& sorts = terms.binder(quantifier).sorts;
  const uint32_t later = sorts.size() - index - 1;
  std::vector<Term> values;
  for (uint32_t i = 0; i < sorts.size(); ++i) {
    values.push_back(i < index ? shift(terms, witnesses[i], later + 1)
                               : terms.var(i == index ? later : i - index - 1, sorts[i]));
  }
  Term rest = substitute(terms, terms.body(quantifier), values, later + 1);
  if (later > 0) rest = terms.forall({{sorts.end() - later, sorts.end()}}, rest);
  return written(terms, Notation::Choice, {terms.forall({{sorts[index]}}, proof.negation(rest))});
}

// Returns false if the witnesses cannot be those of this quantifier.
bool Calculus::define(Term quantifier, Terms witnesses) {
  const auto application_in = [&](Term witness) { return terms.is_binder(witness) ? terms.body(witness) : witness; };
  const auto is_fit = [&](Term witness) { return terms.kind(application_in(witness)) == Kind::Apply; };
  if (!std::ranges::all_of(witnesses, is_fit) || variables.rank(quantifier) > 0) return false;
  const Symbol first = terms.symbol(application_in(witnesses[0]));
  if (const auto known = witnessed_.find(first); known != witnessed_.end() && known->second == quantifier) return true;
  const bool are_constants = std::ranges::all_of(witnesses, [&](Term witness) { return terms.arity(witness) == 0; });
  if (are_constants && !terms.is_closed(quantifier)) return false;
  std::vector<Term> bodies = are_constants ? choices(quantifier, witnesses) : std::vector<Term>();
  for (uint32_t i = bodies.size(); i < witnesses.size(); ++i) {
    const Term choice = open_choice(quantifier, witnesses, i);
    // A function passes its own parameters last.
    const size_t own = terms.domain_of(terms.sort(witnesses[i])).size();
    const Term application = application_in(witnesses[i]);
    const Terms args = terms.args(application).first(terms.arity(application) - own);
    std::vector<Term> parameters(terms.free_limit(choice), kTrue);
    for (const Term variable : free_variables(terms, choice)) {
      const size_t position = std::ranges::find(args, shift(terms, variable, own)) - args.begin();
      if (position == args.size()) return false;
      parameters[terms.payload(variable)] = terms.var(position, terms.sort(variable));
    }
    const std::vector<Term> all = terms.variables(terms.info(terms.symbol(application)).domain);
    bodies.push_back(terms.call(substitute(terms, choice, parameters), Terms(all).last(own)));
  }
  for (size_t i = 0; i < witnesses.size(); ++i) {
    const Symbol symbol = terms.symbol(application_in(witnesses[i]));
    proof.define(symbol, bodies[i]);
    if (proof.definition(symbol) != bodies[i]) return false;
  }
  witnessed_[first] = quantifier;
  return true;
}

Line Calculus::skolemize(Term quantifier, Terms witnesses, Terms parameters) {
  const Term closed = substitute(terms, quantifier, parameters);
  std::vector<Term> values;
  for (const Term open : witnesses) values.push_back(substitute(terms, open, parameters));
  const auto instance = [&] { return substitute(terms, terms.body(closed), values); };
  if (!define(quantifier, witnesses)) return proof.hole("skolemization", {proof.equality(closed, instance())});
  if (std::ranges::none_of(witnesses, [&](Term open) { return terms.is_binder(open); })) return witness(closed, values);
  const Line chosen = witness(closed, choices(closed));
  return chain({chosen, by("beta", right(chosen), instance())});
}

Line Calculus::transport(Term term, Terms from, Terms to, Lines equalities) {
  struct Image {
    Term from;
    Term to;
    Line line;
  };
  HashMap<Term, Image> images;
  const auto below_binder = [&](Term part, Term binder) -> Image {
    const Term a = substitute(terms, part, from);
    const Term b = substitute(terms, part, to);
    if (a == b) return {a, b, {}};
    if (terms.depth(part) > kHighestTransportedBinder) return {a, b, proof.hole("depth", {proof.equality(a, b)}, {})};
    const std::vector<Term> names =
        variables.of(terms.binder(binder).sorts, std::max(variables.rank(a), variables.rank(b)) + 1);
    std::vector<Term> inner_from = names;
    std::vector<Term> inner_to = names;
    std::vector<Line> inner_equalities(names.size());
    inner_from.insert(inner_from.end(), from.begin(), from.end());
    inner_to.insert(inner_to.end(), to.begin(), to.end());
    inner_equalities.insert(inner_equalities.end(), equalities.begin(), equalities.end());
    const Line bodies = transport(terms.body(binder), inner_from, inner_to, inner_equalities);
    return {a, b, bind(a, b, names, bodies ? left(bodies) : Term(), bodies)};
  };
  const auto enter = [&](Term part) {
    if (images.contains(part)) return false;
    const bool is_carrier = is_written(terms, part, Notation::Choice) || is_written(terms, part, Notation::Exists);
    const uint32_t index = terms.payload(part);
    if (!terms.is_closed(part) && terms.kind(part) != Kind::Var && !terms.is_binder(part) && !is_carrier) return true;
    const Image image = terms.is_closed(part)           ? Image{part, part, {}}
                        : terms.kind(part) == Kind::Var ? Image{from[index], to[index], equalities[index]}
                                                        : below_binder(part, is_carrier ? terms.arg(part, 0) : part);
    images[part] = image;
    return false;
  };
  walk(terms, term, enter, [&](Term part) {
    budget.charge(10);
    std::vector<Term> from_args;
    std::vector<Term> to_args;
    std::vector<Line> lines;
    for (const Term arg : terms.args(part)) {
      const Image image = images.at(arg);
      from_args.push_back(image.from);
      to_args.push_back(image.to);
      lines.push_back(image.line);
    }
    const Term a = terms.with_args(part, from_args);
    const Term b = terms.with_args(part, to_args);
    images[part] = {a, b, congruence(a, b, lines)};
  });
  return images.at(term).line;
}

}  // namespace herbrand::proof
