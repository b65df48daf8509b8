#include "engine/proving/search_proof.hpp"

#include <algorithm>

#include "proof/calculus.hpp"
#include "term/literal.hpp"
#include "term/traversal.hpp"

namespace herbrand::proving {
namespace {

using ground::Role;
using sat::TraceId;

class SearchProver {
 public:
  SearchProver(Elaborator& elaborator, quant::Rounds& rounds, const std::function<Line(Term)>& fact)
      : elaborator_(elaborator),
        calculus_(elaborator.calculus()),
        proof_(elaborator.proof()),
        terms_(proof_.terms()),
        rounds_(rounds),
        ground_(rounds.ground()),
        sat_(ground_.sat()),
        fact_(fact) {}

  Line prove() {
    const Node root = clause_node(sat_.refutation());
    std::vector<std::pair<Node, bool>> stack{{root, false}};
    std::vector<Node> premises;
    while (!stack.empty()) {
      const auto [node, is_ready] = stack.back();
      if (state(node).is_done) {
        stack.pop_back();
        continue;
      }
      list_premises(node, premises);
      calculus_.budget.charge(2 + premises.size());
      if (is_ready) {
        const State done = conclude(node, premises);
        state(node) = done;
        continue;
      }
      stack.back().second = true;
      for (const Node premise : premises) {
        if (!state(premise).is_done) stack.emplace_back(premise, false);
      }
    }
    return state(root).has_circuits ? blast(root) : state(root).line;
  }

 private:
  // A clause of the trace, or the unit of a variable that has its value for good.
  using Node = uint32_t;
  static Node clause_node(TraceId id) { return 2 * id.id; }
  static Node unit_node(BoolVar var) { return 2 * var + 1; }

  // With circuits, the line is what those need from outside. With neither, the clause is true of itself.
  struct State {
    Line line;
    bool is_done = false;
    bool has_circuits = false;
  };

  State& state(Node node) {
    if (node >= states_.size()) states_.resize(node + node / 2 + 1);
    return states_[node];
  }

  void list_premises(Node node, std::vector<Node>& premises) {
    premises.clear();
    if (node % 2 == 1) {
      const TraceId reason = sat_.traced_reason(node / 2);
      premises.push_back(clause_node(reason));
      for (const Lit lit : sat_.trace()[reason].literals) {
        if (lit.var() != node / 2) premises.push_back(unit_node(lit.var()));
      }
      return;
    }
    const sat::Trace::Clause& clause = sat_.trace()[TraceId(node / 2)];
    for (const TraceId antecedent : clause.antecedents) premises.push_back(clause_node(antecedent));
    for (const Lit unit : clause.units) premises.push_back(unit_node(unit.var()));
  }

  // A guard is true, since its fact is. An equality of tags stands for the Distinct that it comes from.
  Term term_of(Lit lit) {
    const ground::Variable& variable = ground_.encoding().variable(lit.var());
    Term atom = variable.term ? variable.term : kTrue;
    if (const Term distinct = ground_.distinct_behind(atom)) atom = distinct;
    const bool is_dual = variable.role == Role::Or && terms_.kind(atom) == Kind::And;
    return lit.negative() != is_dual ? terms_.negate(atom) : atom;
  }

  State conclude(Node node, std::span<const Node> premises) {
    const Lit unit(node / 2, node % 2 == 1 && sat_.value(Lit(node / 2, false)) == Truth::False);
    const Lits literals = node % 2 == 1 ? Lits(&unit, 1) : sat_.trace()[TraceId(node / 2)].literals;
    const auto is_circuit = [&](Lit lit) { return ground_.encoding().variable(lit.var()).role == Role::Circuit; };
    const bool has_circuits = std::ranges::any_of(literals, is_circuit);
    const ground::Solver::Origin* origin = premises.empty() ? ground_.origin_of(TraceId(node / 2)) : nullptr;
    const bool is_on_words = origin != nullptr && origin->words.a;
    if (has_circuits && !is_on_words) return {{}, true, true};
    std::vector<Term> clause;
    in_clause_.clear();
    for (const Lit lit : literals) {
      const Term literal = is_circuit(lit) ? kFalse : term_of(lit);
      if (literal == kTrue || in_clause_.contains(terms_.negate(literal))) return {{}, true};
      if (literal != kFalse && in_clause_.insert(literal)) clause.push_back(literal);
    }
    if (is_on_words) {
      clause.push_back(proof_.equality(ground_.egraph().term(origin->words.a), ground_.egraph().term(origin->words.b)));
      return {of_theory(clause), true, true};
    }
    if (premises.empty()) return given(literals, origin, clause);
    std::vector<Line> lines;
    for (const Node premise : premises) {
      if (state(premise).has_circuits) return {{}, true, true};
      if (state(premise).line) lines.push_back(state(premise).line);
    }
    return {lines.size() == 1 ? lines[0] : proof_.resolve(clause, lines), true};
  }

  State given(Lits literals, const ground::Solver::Origin* origin, Terms clause) {
    if (origin == nullptr) {
      const Line line = of_connective(literals);
      return {line ? line : of_theory(clause), true};
    }
    if (origin->formula) return {from_formula(*origin, clause), true};
    const auto is_about_bits = [&](Term literal) { return proof::is_about_bits(terms_, atom_of(terms_, literal)); };
    if (!origin->clause && std::ranges::all_of(clause, is_about_bits)) return {{}, true, true};
    const Line line = origin->clause && clause.size() == 2 ? extensionality(clause) : Line();
    return {line ? line : of_theory(clause), true};
  }

  Line of_theory(Terms clause) {
    if (const Line line = calculus_.lemmas.prove(clause)) return line;
    const auto has = [&](auto&& test) {
      bool is_found = false;
      HashSet<Term> seen;
      for (const Term literal : clause)
        for_each_subterm(terms_, literal, seen, [&](Term term) { is_found |= test(term); });
      return is_found;
    };
    if (has([&](Term term) { return terms_.is_higher_order(term); })) {
      const Line line = elaborator_.functions().lemma(clause, [&](Term atom) { return ground_.difference_of(atom); });
      return line ? line : proof_.hole("lambda", clause);
    }
    if (has([&](Term term) { return terms_.has_bits(terms_.sort(term)); })) return proof_.hole("bits", clause);
    return proof_.hole(has([&](Term term) { return terms_.kind(term) == Kind::Mul; }) ? "nonlinear" : "theory", clause);
  }

  // The arrays are equal, or differ at an index that has been made for them.
  Line extensionality(Terms clause) {
    if (terms_.kind(clause[0]) != Kind::Eq || terms_.kind(terms_.sort(terms_.arg(clause[0], 0))) != SortKind::Array)
      return {};
    const Term a = terms_.arg(clause[0], 0);
    const Term b = terms_.arg(clause[0], 1);
    const Term same = atom_of(terms_, clause[1]);
    if (same == clause[1] || terms_.kind(same) != Kind::Eq || terms_.kind(terms_.arg(same, 0)) != Kind::Select)
      return {};
    const Term index = terms_.arg(terms_.arg(same, 0), 1);
    const auto reads_agree = [&](Term first, Term second, Term at) {
      return proof_.equality(terms_.make(Kind::Select, {first, at}), terms_.make(Kind::Select, {second, at}));
    };
    const bool is_witness = terms_.kind(index) == Kind::Apply &&
                            terms_.info(terms_.symbol(index)).kind == SymbolKind::Skolem && index > clause[0];
    if (!is_witness || (same != reads_agree(a, b, index) && same != reads_agree(b, a, index))) return {};
    const Term differ = proof_.negation(reads_agree(a, b, terms_.var(0, terms_.sort(index))));
    proof_.define(terms_.symbol(index),
                  written(terms_, Notation::Choice, {terms_.forall({{terms_.sort(index)}}, differ)}));
    return proof_.add("arrays_ext", clause);
  }

  // None unless it is one of the clauses that define the gate in its first or last place.
  Line of_connective(Lits literals) {
    if (literals.size() < 2) return {};
    const ground::Variable& last = ground_.encoding().variable(literals.back().var());
    if (last.role == Role::Or && literals.back().negative() &&
        std::ranges::equal(last.inputs, literals.first(literals.size() - 1))) {
      return expansion(terms_.kind(last.term) == Kind::And ? proof_.negation(last.term) : last.term);
    }
    const ground::Variable& gate = ground_.encoding().variable(literals[0].var());
    const Lits in = gate.inputs;
    const Terms args = gate.term ? terms_.args(gate.term) : Terms();
    const bool is_denied = literals[0].negative();
    const auto is = [&](Lit second, Lit third) {
      return literals.size() == 3 && literals[1] == second && literals[2] == third;
    };
    const auto no = [&](Term formula) { return proof_.negation(formula); };
    if (gate.role == Role::Or && !is_denied && literals.size() == 2) {
      const size_t position = std::ranges::find(in, ~literals[1]) - in.begin();
      if (position == in.size()) return {};
      const Term index = terms_.numeral(position, kInt);
      return terms_.kind(gate.term) == Kind::And ? proof_.add("and_pos", {no(gate.term), args[position]}, {}, {index})
                                                 : proof_.add("or_neg", {gate.term, no(args[position])}, {}, {index});
    }
    if (gate.role == Role::Iff && is(in[0], in[1] ^ is_denied)) {
      return is_denied ? proof_.add("equiv_pos1", {no(gate.term), args[0], no(args[1])})
                       : proof_.add("equiv_neg2", {gate.term, args[0], args[1]});
    }
    if (gate.role == Role::Iff && is(~in[0], ~in[1] ^ is_denied)) {
      return is_denied ? proof_.add("equiv_pos2", {no(gate.term), no(args[0]), args[1]})
                       : proof_.add("equiv_neg1", {gate.term, no(args[0]), no(args[1])});
    }
    if (gate.role == Role::Ite && is(~in[0], ~in[1] ^ is_denied)) {
      return is_denied ? proof_.add("ite_pos2", {no(gate.term), no(args[0]), args[1]})
                       : proof_.add("ite_neg2", {gate.term, no(args[0]), no(args[1])});
    }
    if (gate.role == Role::Ite && is(in[0], ~in[2] ^ is_denied)) {
      return is_denied ? proof_.add("ite_pos1", {no(gate.term), args[0], args[2]})
                       : proof_.add("ite_neg1", {gate.term, args[0], no(args[2])});
    }
    return {};
  }

  // The clause of an Or, or a negated And, that says it fails or one of its disjuncts holds. None for other formulas.
  Line expansion(Term formula) {
    const Term atom = atom_of(terms_, formula);
    if (terms_.kind(atom) != (atom == formula ? Kind::Or : Kind::And)) return {};
    std::vector<Term> clause{atom == formula ? proof_.negation(atom) : atom};
    for (const Term arg : terms_.args(atom)) clause.push_back(atom == formula ? arg : proof_.negation(arg));
    return proof_.add(atom == formula ? "or_pos" : "and_neg", clause);
  }

  Line from_formula(const ground::Solver::Origin& origin, Terms clause) {
    std::vector<Line> lines;
    const Term guard = term_of(origin.guard);
    if (guard == kTrue) {
      lines.push_back(fact_(origin.formula));
    } else if (origin.guard.negative()) {
      const Line chosen = elaborator_.skolemize(atom_of(terms_, guard), rounds_.witnesses_of(atom_of(terms_, guard)));
      const Term body = terms_.negate(origin.formula);
      lines.push_back(
          calculus_.backwards(calculus_.chain({chosen, elaborator_.settle(calculus_.right(chosen), body)})));
    } else {
      add_instance(origin, lines);
    }
    if (origin.formula == kFalse)
      lines.push_back(origin.guard.negative() ? proof_.add("true", {kTrue})
                                              : proof_.add("false", {proof_.negation(kFalse)}));
    lines.push_back(expansion(origin.formula));
    std::erase(lines, Line());
    return lines.size() == 1 ? lines[0] : proof_.resolve(clause, lines);
  }

  void add_instance(const ground::Solver::Origin& origin, std::vector<Line>& lines) {
    const std::vector<quant::Instance>& instances = rounds_.gate().instances();
    for (; indexed_ < instances.size(); ++indexed_) {
      if (instances[indexed_].clause) by_clause_.emplace(instances[indexed_].clause, indexed_);
    }
    const quant::Instance& instance = instances[by_clause_.at(origin.clause)];
    Term quantifier = instance.quantifier->term;
    std::vector<Term> values;
    if (instance.binding.empty()) {
      const quant::SpecialCase& special = rounds_.gate().special_case(origin.clause);
      lines.push_back(elaborator_.functions().special_case(quantifier, special.values, special.formula));
      if (special.formula == origin.formula) return;
      quantifier = special.formula;
      values = special.binding;
    }
    for (const herbrand::Node node : instance.binding) values.push_back(ground_.egraph().term(node));
    const Line line = lines.emplace_back(elaborator_.instantiate(quantifier, values));
    elaborator_.note_instance(quantifier, values);
    lines.push_back(calculus_.forwards(elaborator_.settle(proof_.clause(line)[1], origin.formula)));
  }

  Line blast(Node root) {
    std::vector<Line> lines;
    HashSet<uint64_t> seen{root};
    std::vector<Node> premises;
    for (std::vector<Node> open{root}; !open.empty();) {
      list_premises(open.back(), premises);
      open.pop_back();
      for (const Node premise : premises) {
        if (!seen.insert(premise).second) continue;
        if (state(premise).has_circuits) open.push_back(premise);
        if (state(premise).line) lines.push_back(state(premise).line);
      }
    }
    std::vector<Term> clause;
    for (const Lit lit : sat_.trace()[TraceId(root / 2)].literals) {
      if (term_of(lit) != kFalse) clause.push_back(term_of(lit));
    }
    return elaborator_.blast(clause, lines);
  }

  Elaborator& elaborator_;
  proof::Calculus& calculus_;
  proof::Proof& proof_;
  TermStore& terms_;
  quant::Rounds& rounds_;
  ground::Solver& ground_;
  sat::Solver& sat_;
  const std::function<Line(Term)>& fact_;
  std::vector<State> states_;
  TermSet in_clause_;
  HashMap<ground::ClauseId, uint32_t> by_clause_;
  size_t indexed_ = 0;
};

}  // namespace

Line prove_search(Elaborator& elaborator, quant::Rounds& rounds, const std::function<Line(Term)>& fact) {
  return SearchProver(elaborator, rounds, fact).prove();
}

}  // namespace herbrand::proving
