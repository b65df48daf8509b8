#include "frontend/tptp/smtlib_text.hpp"

#include "term/printer.hpp"

namespace herbrand::tptp {

std::vector<Symbol> declared_symbols(const Problem& problem) {
  const Vocabulary& vocabulary = *problem.vocabulary;
  const std::vector<Symbol>& choices = vocabulary.choices.symbols();
  std::vector<Symbol> symbols;
  symbols.reserve(vocabulary.symbols().size() + choices.size());
  for (const auto& entry : vocabulary.symbols()) symbols.push_back(entry.thing);
  symbols.insert(symbols.end(), choices.begin(), choices.end());
  return symbols;
}

std::string to_smtlib(const Problem& problem) {
  const Vocabulary& vocabulary = *problem.vocabulary;
  const TermStore& terms = vocabulary.terms;
  std::string text = vocabulary.usage.higher_order ? "(set-logic HO_ALL)\n" : "(set-logic ALL)\n";
  for (const auto& entry : vocabulary.sorts()) {
    text.append("(declare-sort ").append(terms.info(entry.thing).name).append(" 0)\n");
  }
  for (const Symbol symbol : declared_symbols(problem)) {
    const SymbolInfo& about = terms.info(symbol);
    text.append("(declare-fun ").append(about.name).append(" (");
    for (const Sort sort : about.domain) text.append(text.back() == '(' ? "" : " ").append(to_string(terms, sort));
    text.append(") ").append(to_string(terms, about.range)).append(")\n");
  }
  for (const std::vector<Statement>* statements : {&problem.axioms, &problem.goals}) {
    for (const Statement& statement : *statements) {
      text.append("(assert ").append(to_string(terms, statement.formula)).append(")\n");
    }
  }
  return text.append("(check-sat)\n");
}

}  // namespace herbrand::tptp
