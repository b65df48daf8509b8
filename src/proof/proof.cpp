#include "proof/proof.hpp"

#include <utility>

namespace herbrand::proof {

Line Proof::append(Form form, std::string_view rule, Clause clause, Lines premises, List<Term> args) {
  entries_.push_back({form, rule, term_lists_.copy(clause), line_lists_.copy(premises), term_lists_.copy(args)});
  return Line(entries_.size() - 1);
}

Line Proof::assume(Term formula) {
  Line& line = assumptions_[formula];
  if (!line) line = append(Form::Assumption, "assume", {formula}, {}, {});
  return line;
}

Line Proof::add(std::string_view rule, Clause clause, Lines premises, List<Term> args) {
  return append(Form::Step, rule, clause, premises, args);
}

Line Proof::hole(std::string_view kind, Clause clause, Lines premises) {
  return append(Form::Hole, kind, clause, premises, {});
}

Line Proof::suppose(Term formula) { return append(Form::Supposition, "assume", {formula}, {}, {}); }

Line Proof::discharge(Lines suppositions, Line last) {
  std::vector<Term> literals;
  for (const Line supposition : suppositions) literals.push_back(negation(formula(supposition)));
  literals.push_back(clause(last).empty() ? kFalse : formula(last));
  std::vector<Line> premises(suppositions.begin(), suppositions.end());
  premises.push_back(last);
  return append(Form::Discharge, "subproof", literals, premises, {});
}

Line Proof::bind(Term equality, List<Term> variables, Line last) {
  return append(Form::Binding, "bind", {equality}, {last}, variables);
}

Line Proof::witness(Term equality, List<Term> variables, List<Term> witnesses, Line last) {
  std::vector<Term> args(variables.begin(), variables.end());
  args.insert(args.end(), witnesses.begin(), witnesses.end());
  return append(Form::Witnesses, "sko_forall", {equality}, {last}, args);
}

Term Proof::definition(Symbol symbol) const {
  const auto found = definitions_.find(symbol);
  return found == definitions_.end() ? Term() : found->second;
}

std::vector<Line> Proof::lines_below(Line last) const {
  std::vector<Line> order;
  std::vector<bool> is_seen(entries_.size());
  for (std::vector<std::pair<Line, uint32_t>> path{{last, 0}}; !path.empty();) {
    const auto [line, next] = path.back();
    const std::span<const Line> premises = entries_[line.id].premises;
    if (next == premises.size()) {
      order.push_back(line);
      path.pop_back();
      continue;
    }
    ++path.back().second;
    if (is_seen[premises[next].id]) continue;
    is_seen[premises[next].id] = true;
    path.emplace_back(premises[next], 0);
  }
  return order;
}

}  // namespace herbrand::proof
