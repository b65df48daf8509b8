#include "engine/proving/saturation_proof.hpp"

#include <algorithm>
#include <utility>

#include "engine/proving/clause_reader.hpp"
#include "preprocess/higher_order/passes.hpp"
#include "quant/saturation/replay.hpp"
#include "sat/refutation.hpp"
#include "term/substitution.hpp"
#include "util/sorting.hpp"

namespace herbrand::proving {
namespace {

using saturation::Cell;
using saturation::Cells;
using saturation::ClauseId;
using saturation::Flat;
using saturation::Glossary;
using saturation::Inference;

class SaturationProof {
 public:
  SaturationProof(Elaborator& elaborator, const std::vector<Fact>& facts, saturation::Alphabet& alphabet,
                  const Glossary& glossary, saturation::Prover& prover, Budget& budget)
      : elaborator_(elaborator),
        proof_(elaborator.proof()),
        terms_(proof_.terms()),
        facts_(facts),
        glossary_(glossary),
        prover_(prover),
        clauses_(prover.clauses()),
        budget_(budget),
        argument_(elaborator),
        reader_(proof_, argument_, alphabet, glossary, prover.input(), budget),
        replay_(alphabet, prover, budget) {}

  Line run() {
    if (!prover_.empty_clause()) return refute_splits();
    prove_with_ancestors(prover_.empty_clause());
    return proved_.at(prover_.empty_clause()).line;
  }

 private:
  static constexpr std::string_view kKind = "saturation";

  struct Proved {
    Term closure;  // none for a ground clause, whose literals are those of the line
    Line line;     // none for a component, as it is its own condition
  };

  void prove_with_ancestors(ClauseId last) {
    std::vector<ClauseId> missing;
    const auto need = [&](ClauseId id) {
      if (proved_.try_emplace(id).second) missing.push_back(id);
    };
    need(last);
    for (size_t next = 0; next < missing.size(); ++next) std::ranges::for_each(clauses_[missing[next]].premises, need);
    std::sort(missing.begin(), missing.end());
    for (const ClauseId id : missing) proved_[id] = prove(id);
  }

  Proved prove(ClauseId id) {
    const saturation::Clause& clause = clauses_[id];
    const Term closure = count_variables(clause.cells) > 0 ? reader_.closure(clause.cells) : Term();
    if (clause.rule == Inference::Component) return {closure, {}};
    std::vector<Term> goal = closure ? std::vector{closure} : reader_.literals(clause.cells, {});
    for (const Lit condition : clause.conditions) goal.push_back(formula_of(~condition));

    const auto instances = replay_.instances(id);
    if (!instances) {
      for (const ClauseId premise : clause.premises) argument_.cite(proved_.at(premise).line);
      if (clause.rule == Inference::Input)
        argument_.cite(elaborator_.fact(facts_[prover_.input()[clause.input].fact].reason));
      return {closure, argument_.conclude(goal, kKind)};
    }
    const std::vector<Term> witnesses = closure ? argument_.cite_witnesses(closure) : std::vector<Term>();
    for (const auto& [premise, values] : *instances) {
      if (premise) {
        cite_instance(premise, values, witnesses);
      } else {
        const saturation::InputClause& input = prover_.input()[clause.input];
        cite_origin(input, reader_.row(values, reader_.sorts_of_variables(input.cells), witnesses));
      }
    }
    return {closure, argument_.conclude(goal, kKind)};
  }

  void cite_instance(ClauseId premise, Cells row, Terms values) {
    const auto [closure, line] = proved_.at(premise);
    argument_.cite(line);
    if (closure)
      argument_.cite(elaborator_.instantiate(closure, reader_.row(row, terms_.binder(closure).sorts, values)));
  }

  // Cites what implies the input clause at these values.
  void cite_origin(const saturation::InputClause& input, Terms own_values) {
    if (input.source == saturation::InputClause::kNoSource) return;
    const Glossary::Source& source = glossary_.sources[input.source];
    const Glossary::Passage& passage = glossary_.passages[source.passage];
    budget_.charge(passage.sorts.size());
    std::vector<Term> values(passage.sorts.size());
    for (size_t i = 0; i < own_values.size(); ++i) values[source.variables[i]] = own_values[i];

    // In the variables of the passage.
    Glossary::Word cells = input.cells;
    for (Cell& cell : cells) {
      if (cell.is_variable()) cell = Cell::variable(source.variables[cell.index()]);
    }
    for (const Flat literal : saturation::Row(cells)) {
      if (!literal->is_negative() || !has_role(literal, Glossary::Role::Abbreviation)) continue;
      return cite_abbreviated_clause(literal, values);
    }
    cite_definitions(cells, values);
    if (input.rule == Inference::Input) argument_.cite(elaborator_.fact(facts_[input.fact].reason));
    for (const Glossary::Opening& opening : passage.openings) cite_opening(opening, passage, values);
  }

  bool has_role(Flat term, Glossary::Role role) const {
    const Glossary::Entry* entry = term->is_variable() ? nullptr : reader_.entry(term->head());
    return entry != nullptr && entry->role == role;
  }

  Term cite_expansion(Flat term, Terms values) {
    const Term application = reader_.term(term, {}, values);
    const Term expansion = reader_.expansion(term->head(), application);
    argument_.cite(proof_.add("refl", {proof_.equality(application, expansion)}));
    return expansion;
  }

  void cite_abbreviated_clause(Flat atom, Terms values) {
    const Term expansion = cite_expansion(atom, values);
    std::vector<Term> instance;
    for (const uint32_t inner : ClauseReader::inner_variables(*reader_.entry(atom->head())))
      instance.push_back(values[inner]);
    if (!instance.empty()) argument_.cite_instance(expansion, instance);
  }

  // The variables that an abbreviation hides get the values at which it fails, if it does.
  void cite_definitions(Cells clause, std::vector<Term>& values) {
    for (std::vector<Cells> open{clause}; !open.empty();) {
      const Cells cells = open.back();
      open.pop_back();
      for (const Cell& cell : cells) {
        if (has_role(&cell, Glossary::Role::Name) || has_role(&cell, Glossary::Role::Numbering)) {
          cite_expansion(&cell, values);
        } else if (has_role(&cell, Glossary::Role::Abbreviation)) {
          const Glossary::Entry& entry = *reader_.entry(cell.head());
          const Term expansion = cite_expansion(&cell, values);
          const std::vector<uint32_t> inner = ClauseReader::inner_variables(entry);
          const std::vector<Term> witnesses = inner.empty() ? std::vector<Term>() : argument_.cite_witnesses(expansion);
          for (size_t i = 0; i < inner.size(); ++i) values[inner[i]] = witnesses[i];
          open.insert(open.end(), entry.clauses.begin(), entry.clauses.end());
        }
      }
    }
  }

  void cite_opening(const Glossary::Opening& opening, const Glossary::Passage& passage, Terms values) {
    if (opening.is_asserted) {
      const auto [quantifier, instance] = read_opening(opening, values);
      return argument_.cite(elaborator_.instantiate(quantifier, instance));
    }
    std::vector<Term> variables(values.size());
    std::vector<Term> parameters;
    for (const Cell& parameter : Cells(opening.scope.back()).subspan(1)) {
      const Sort sort = passage.sorts[parameter.index()];
      variables[parameter.index()] = terms_.var(parameters.size(), sort);
      parameters.push_back(reader_.term(&parameter, sort, values));
    }
    const auto [quantifier, witnesses] = read_opening(opening, variables);
    argument_.cite(elaborator_.skolemize(quantifier, witnesses, parameters));
  }

  // The quantifier, and what the clausifier put for its variables.
  std::pair<Term, std::vector<Term>> read_opening(const Glossary::Opening& opening, Terms values) {
    const auto read = [&](size_t index, Sort sort) {
      return reader_.term(opening.scope[opening.scope.size() - 1 - index].data(), sort, values);
    };
    std::vector<Term> own;
    for (const Sort sort : terms_.binder(opening.quantifier).sorts) own.push_back(read(own.size(), sort));
    std::vector<Term> outer(terms_.free_limit(opening.quantifier));
    for (const Term variable : free_variables(terms_, opening.quantifier)) {
      outer[terms_.payload(variable)] = read(own.size() + terms_.payload(variable), terms_.sort(variable));
    }
    budget_.charge(50 + 10 * terms_.depth(opening.quantifier));
    return {substitute(terms_, opening.quantifier, outer), own};
  }

  Term formula_of(Lit component) {
    if (!components_.contains(component.var())) {
      components_.emplace(component.var(), reader_.closure(prover_.splitter().component(component.var())));
    }
    const Term formula = components_.at(component.var());
    return component.negative() ? proof_.negation(formula) : formula;
  }

  std::vector<Term> formulas_of(Lits components) {
    std::vector<Term> formulas;
    formulas.reserve(components.size());
    for (const Lit component : components) formulas.push_back(formula_of(component));
    return formulas;
  }

  // That one of the components holds, or one of the conditions fails.
  Line prove_split(ClauseId id, Lits literals) {
    prove_with_ancestors(id);
    const auto [closure, line] = proved_.at(id);
    if (!closure) return line;
    std::vector<Term> values(terms_.binder(closure).sorts.size());
    for (const saturation::Splitter::Part& part : prover_.splitter().parts_of(id)) {
      if (formula_of(part.name) == closure) return line;
      if (count_variables(part.cells) == 0) continue;
      const std::vector<Term> witnesses = argument_.cite_witnesses(formula_of(part.name));
      auto next = witnesses.begin();
      for (const Cell cell : part.cells) {
        if (cell.is_variable() && !values[cell.index()]) values[cell.index()] = *next++;
      }
    }
    argument_.cite(elaborator_.instantiate(closure, values));
    argument_.cite(line);
    return argument_.conclude(formulas_of(literals), kKind);
  }

  // The splitter's solver keeps no proof, so its clauses are refuted again.
  Line refute_splits() {
    std::vector<std::vector<Lit>> given;
    std::vector<ClauseId> origins;
    uint32_t variable_count = 0;
    for (const ClauseId id : prover_.splitter().premises()) {
      std::vector<Lit> clause;
      for (const saturation::Splitter::Part& part : prover_.splitter().parts_of(id)) clause.push_back(part.name);
      for (const Lit condition : clauses_[id].conditions) clause.push_back(~condition);
      sort_distinct(clause);
      if (std::ranges::adjacent_find(clause, {}, &Lit::var) != clause.end()) continue;
      variable_count = std::max(variable_count, clause.back().var() + 1);
      given.push_back(std::move(clause));
      origins.push_back(id);
    }
    const std::optional<sat::Refutation> chains = sat::refute(given, variable_count, budget_, UINT64_MAX);
    return chains ? follow_chains(*chains, std::move(given), origins) : Line();
  }

  Line follow_chains(const sat::Refutation& chains, std::vector<std::vector<Lit>> literals,
                     std::span<const ClauseId> origins) {
    std::vector<bool> is_used(chains.size());
    is_used.back() = true;
    for (size_t index = chains.size(); index-- > 0;) {
      if (!is_used[index]) continue;
      for (const sat::Resolution step : chains[index]) is_used[step.clause] = true;
    }
    literals.resize(chains.size());
    std::vector<Line> lines(chains.size());
    for (size_t index = 0; index < chains.size(); ++index) {
      if (!is_used[index]) continue;
      if (index < origins.size()) {
        lines[index] = prove_split(origins[index], literals[index]);
        continue;
      }
      std::vector<Lit>& resolvent = literals[index];
      std::vector<Line> premises;
      for (const sat::Resolution step : chains[index]) {
        budget_.charge(5 + resolvent.size() * literals[step.clause].size() / 4);
        for (const Lit lit : literals[step.clause]) {
          if (std::ranges::find(resolvent, lit) == resolvent.end()) resolvent.push_back(lit);
        }
        if (!premises.empty()) std::erase_if(resolvent, [&](Lit lit) { return lit.var() == step.pivot; });
        premises.push_back(lines[step.clause]);
      }
      lines[index] = proof_.resolve(formulas_of(resolvent), premises);
    }
    return lines.back();
  }

  Elaborator& elaborator_;
  proof::Proof& proof_;
  TermStore& terms_;
  const std::vector<Fact>& facts_;
  const Glossary& glossary_;
  saturation::Prover& prover_;
  const saturation::ClauseStore& clauses_;
  Budget& budget_;
  Argument argument_;
  ClauseReader reader_;
  saturation::Replay replay_;
  HashMap<ClauseId, Proved> proved_;
  HashMap<uint64_t, Term> components_;  // by their variable
};

}  // namespace

Line prove_saturation(Elaborator& elaborator, const std::vector<Fact>& facts, saturation::Alphabet& alphabet,
                      const Glossary& glossary, saturation::Prover& prover, Budget& budget) {
  const TermStore& terms = elaborator.proof().terms();
  if (!is_higher_order(terms, facts))
    return SaturationProof(elaborator, facts, alphabet, glossary, prover, budget).run();
  Argument argument(elaborator);
  for (const uint32_t fact : prover.used_facts()) argument.cite(elaborator.fact(facts[fact]));
  return argument.conclude({}, "lambda");
}

}  // namespace herbrand::proving
