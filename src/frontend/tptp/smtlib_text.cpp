#include "frontend/tptp/smtlib_text.hpp"

#include "term/printer.hpp"

namespace herbrand::tptp {

std::string to_smtlib(const Problem& problem) {
  const Vocabulary& vocabulary = *problem.vocabulary;
  const TermStore& terms = vocabulary.terms;
  std::string text = vocabulary.usage.higher_order ? "(set-logic HO_ALL)\n" : "(set-logic ALL)\n";
  for (const auto& entry : vocabulary.sorts()) {
    text.append("(declare-sort ").append(terms.info(entry.thing).name).append(" 0)\n");
  }
  const auto declare = [&](Symbol symbol) {
    const SymbolInfo& about = terms.info(symbol);
    text.append("(declare-fun ").append(about.name).append(" (");
    for (const Sort sort : about.domain) text.append(text.back() == '(' ? "" : " ").append(to_string(terms, sort));
    text.append(") ").append(to_string(terms, about.range)).append(")\n");
  };
  for (const auto& entry : vocabulary.symbols()) declare(entry.thing);
  for (const Symbol symbol : vocabulary.choices.symbols()) declare(symbol);
  for (const std::vector<Term>* formulas : {&problem.axioms, &problem.goals}) {
    for (const Term formula : *formulas) text.append("(assert ").append(to_string(terms, formula)).append(")\n");
  }
  return text.append("(check-sat)\n");
}

}  // namespace herbrand::tptp
