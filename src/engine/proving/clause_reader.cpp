#include "engine/proving/clause_reader.hpp"

#include <algorithm>

#include "term/substitution.hpp"

namespace herbrand::proving {

using saturation::Cell;
using saturation::Cells;
using saturation::Flat;
using saturation::Glossary;
using saturation::Head;
using saturation::number_of;
using saturation::Row;

ClauseReader::ClauseReader(proof::Proof& proof, Argument& argument, const saturation::Alphabet& alphabet,
                           const Glossary& glossary, std::span<const saturation::InputClause> input, Budget& budget)
    : proof_(proof),
      terms_(proof.terms()),
      argument_(argument),
      alphabet_(alphabet),
      glossary_(glossary),
      budget_(budget) {
  samples_.resize(alphabet.size());
  for (const auto& [sort, head] : alphabet.equalities()) equality_sorts_.emplace(number_of(head), sort);
  for (const saturation::InputClause& clause : input) {
    if (clause.rule != saturation::Inference::GoalName) continue;
    goal_terms_.emplace(number_of(clause.cells.back().head()), &clause.cells[1]);
  }
}

const Glossary::Entry* ClauseReader::entry(Head head) const {
  const auto found = glossary_.entries.find(number_of(head));
  return found == glossary_.entries.end() ? nullptr : &found->second;
}

Term ClauseReader::sample(Head head) {
  if (const Term numeral = alphabet_[head].numeral) return numeral;
  if (!samples_[number_of(head)]) samples_[number_of(head)] = make_sample(head);
  return samples_[number_of(head)];
}

Term ClauseReader::make_sample(Head head) {
  const auto binary = [&](Kind kind, Sort sort) {
    return terms_.make(kind, {terms_.var(0, sort), terms_.var(1, sort)});
  };
  const saturation::Meaning meaning = alphabet_[head].meaning;
  if (meaning == saturation::Meaning::Equality) return binary(Kind::Eq, equality_sorts_.at(number_of(head)));
  const Glossary::Entry* about = entry(head);
  if (about == nullptr) return term(goal_terms_.at(number_of(head)), {}, {});

  std::vector<Sort> domain;
  Sort range = about->range;
  switch (about->role) {
    case Glossary::Role::Operator:
      if (meaning == saturation::Meaning::Sum) return binary(Kind::Add, terms_.sort(about->term));
      return meaning == saturation::Meaning::Product ? binary(Kind::Mul, terms_.sort(about->term)) : about->term;
    case Glossary::Role::Name:
      for (const Term variable : free_variables(terms_, about->term)) domain.push_back(terms_.sort(variable));
      range = terms_.sort(about->term);
      break;
    case Glossary::Role::Numbering:
      domain = {terms_.sort(terms_.arg(about->term, 0))};
      range = kInt;
      break;
    case Glossary::Role::Witness:
    case Glossary::Role::Abbreviation:
      for (const Cell variable : about->parameters) {
        domain.push_back(glossary_.passages[about->passage].sorts[variable.index()]);
      }
      break;
  }
  const Symbol symbol = about->role == Glossary::Role::Witness
                            ? terms_.fresh_symbol(SymbolKind::Skolem, "sk", domain, range)
                            : terms_.fresh_symbol(SymbolKind::Internal, "name", domain, range);
  return terms_.apply(symbol, terms_.variables(domain));
}

Term ClauseReader::term(Flat term, Sort sort, Terms values) {
  budget_.charge(3);
  if (term->is_variable()) {
    return term->index() < values.size() && values[term->index()] ? values[term->index()] : argument_.arbitrary(sort);
  }
  const Term like = sample(term->head());
  if (term->size() == 1) return like;
  std::vector<Term> args;
  args.reserve(terms_.arity(like));
  for (const Flat argument : saturation::arguments_of(term)) {
    args.push_back(this->term(argument, terms_.sort(terms_.arg(like, args.size())), values));
  }
  return terms_.with_args(like, args);
}

std::vector<Term> ClauseReader::row(Cells row, std::span<const Sort> sorts, Terms values) {
  std::vector<Term> result;
  result.reserve(sorts.size());
  for (const Flat part : Row(row)) result.push_back(term(part, sorts[result.size()], values));
  return result;
}

std::vector<Term> ClauseReader::literals(Cells clause, Terms values) {
  std::vector<Term> result;
  for (const Flat literal : Row(clause)) {
    const Term atom = term(literal, kBool, values);
    result.push_back(literal->is_negative() ? proof_.negation(atom) : atom);
  }
  return result;
}

std::vector<Sort> ClauseReader::sorts_of_variables(Cells clause) {
  std::vector<Sort> sorts;
  for (const Cell& cell : clause) {
    if (cell.is_variable()) continue;
    uint32_t position = 0;
    for (const Flat argument : saturation::arguments_of(&cell)) {
      if (argument->is_variable()) {
        sorts.resize(std::max<size_t>(sorts.size(), argument->index() + 1));
        sorts[argument->index()] = terms_.sort(terms_.arg(sample(cell.head()), position));
      }
      ++position;
    }
  }
  return sorts;
}

Term ClauseReader::closure(Cells clause) {
  const std::vector<Sort> sorts = sorts_of_variables(clause);
  const Term body = junction_of(terms_, Kind::Or, literals(clause, terms_.variables(sorts)));
  return sorts.empty() ? body : terms_.forall({sorts}, body);
}

std::vector<uint32_t> ClauseReader::inner_variables(const Glossary::Entry& abbreviation) {
  HashSet<uint64_t> seen;
  for (const Cell parameter : abbreviation.parameters) seen.insert(parameter.index());
  std::vector<uint32_t> inner;
  for (const Glossary::Word& clause : abbreviation.clauses) {
    for (const Cell cell : clause) {
      if (cell.is_variable() && seen.insert(cell.index()).second) inner.push_back(cell.index());
    }
  }
  return inner;
}

Term ClauseReader::expansion(Head head, Term application) {
  const Symbol symbol = terms_.symbol(application);
  if (!proof_.definition(symbol)) {
    const Glossary::Entry& about = *entry(head);
    proof_.define(symbol, about.role == Glossary::Role::Name        ? body_of_name(about.term)
                          : about.role == Glossary::Role::Numbering ? body_of_numbering(about.term)
                                                                    : body_of_abbreviation(about));
  }
  return substitute(terms_, proof_.definition(symbol), terms_.args(application));
}

Term ClauseReader::body_of_name(Term named) {
  std::vector<Term> parameters(terms_.free_limit(named));
  uint32_t position = 0;
  for (const Term variable : free_variables(terms_, named)) {
    parameters[terms_.payload(variable)] = terms_.var(position++, terms_.sort(variable));
  }
  return substitute(terms_, named, parameters);
}

Term ClauseReader::body_of_numbering(Term distinct) {
  const Terms args = terms_.args(distinct);
  const Term argument = terms_.var(0, terms_.sort(args[0]));
  auto position = static_cast<int64_t>(args.size() - 1);
  Term body = terms_.numeral(position, kInt);
  while (position-- > 0) {
    body = terms_.make(Kind::Ite, {proof_.equality(argument, args[position]), terms_.numeral(position, kInt), body});
  }
  return body;
}

Term ClauseReader::body_of_abbreviation(const Glossary::Entry& abbreviation) {
  const std::vector<Sort>& sorts = glossary_.passages[abbreviation.passage].sorts;
  std::vector<Term> variables(sorts.size());
  Binder binder;
  for (const uint32_t inner : inner_variables(abbreviation)) {
    variables[inner] = terms_.var(binder.sorts.size(), sorts[inner]);
    binder.sorts.push_back(sorts[inner]);
  }
  uint32_t index = binder.sorts.size();
  for (const Cell outer : abbreviation.parameters) variables[outer.index()] = terms_.var(index++, sorts[outer.index()]);
  std::vector<Term> conjuncts;
  conjuncts.reserve(abbreviation.clauses.size());
  for (const Glossary::Word& clause : abbreviation.clauses) {
    conjuncts.push_back(junction_of(terms_, Kind::Or, literals(clause, variables)));
  }
  const Term body = junction_of(terms_, Kind::And, conjuncts);
  return binder.sorts.empty() ? body : terms_.forall(binder, body);
}

}  // namespace herbrand::proving
