#include "frontend/tptp/model_text.hpp"

#include <algorithm>

namespace herbrand::tptp {
namespace {

constexpr uint64_t kLargestTable = 1 << 16;

std::string_view function_name(Kind kind) {
  switch (kind) {
    case Kind::True: return "$true";
    case Kind::False: return "$false";
    case Kind::Ite: return "$ite";
    case Kind::Distinct: return "$distinct";
    case Kind::Add: return "$sum";
    case Kind::RealDiv: return "$quotient";
    case Kind::IntDiv: return "$quotient_e";
    case Kind::Mod: return "$remainder_e";
    case Kind::Le: return "$lesseq";
    case Kind::ToInt: return "$to_int";
    default: return "$product";
  }
}

class ModelWriter {
 public:
  ModelWriter(const Vocabulary& vocabulary, Model& model)
      : vocabulary_(vocabulary), terms_(vocabulary.terms), usage_(vocabulary.usage), model_(model) {
    for (const auto& entry : vocabulary.symbols()) {
      spellings_.emplace(entry.thing, entry.spelling);
      const std::string& name = entry.spelling;
      const size_t digit = name.find_first_not_of('e');
      if (digit != std::string::npos && name[digit] >= '0' && name[digit] <= '9' && digit >= stem_.size()) {
        stem_.assign(digit + 1, 'e');
      }
    }
  }

  std::string write() {
    for (const auto& entry : vocabulary_.sorts()) write_domain(entry.thing);
    for (const auto& entry : vocabulary_.symbols()) {
      if (!entry.spelling.empty()) write_symbol(entry.thing);
    }
    return std::move(out_);
  }

 private:
  // Text to write, then perhaps a term under so many variables.
  struct Piece {
    std::string text;
    Term term{};
    uint32_t depth = 0;
  };

  void open_statement(std::string_view role, bool needs_types = false) {
    is_typed_ = usage_.types || needs_types;
    out_ += usage_.higher_order ? "thf" : is_typed_ ? "tff" : "fof";
    out_.append("(model_").append(std::to_string(++statements_)).append(", ").append(role).append(", ");
  }

  // The conjunction of the formulas, one on each line.
  void write_statement(std::string_view role, Terms formulas, bool needs_types = false) {
    open_statement(role, needs_types);
    for (size_t i = 0; i < formulas.size(); ++i) {
      if (formulas.size() > 1) out_ += i == 0 ? "\n    " : "\n  & ";
      write_term(formulas[i]);
    }
    out_ += ").\n";
  }

  void write_domain(Sort sort) {
    const Terms elements = model_.universe(sort);
    first_elements_[sort] = element_count_ + 1;
    element_count_ += elements.size();
    std::vector<Term> cases;
    cases.reserve(elements.size());
    for (const Term element : elements) {
      cases.push_back(terms_.make(Kind::Eq, {terms_.var(0, sort), element}));
      if (!usage_.types) continue;
      open_statement("type");
      out_.append(leaf_text(element, 0)).append(": ").append(vocabulary_.spell(sort)).append(").\n");
    }
    std::vector<Term> formulas{terms_.forall({{sort}}, cases.size() == 1 ? cases[0] : terms_.make(Kind::Or, cases))};
    if (elements.size() > 1) formulas.push_back(terms_.make(Kind::Distinct, elements));
    write_statement("fi_domain", formulas);
  }

  Term equation(Term left, Term right) {
    if (right == kTrue || right == kFalse) return right == kTrue ? left : terms_.negate(left);
    return terms_.make(Kind::Eq, {left, right});
  }

  // Empty if the domain is too large, or some value is not known.
  std::vector<Term> table_of(Symbol symbol) {
    const std::vector<Sort>& domain = terms_.info(symbol).domain;
    uint64_t size = 1;
    for (const Sort sort : domain) {
      if (sort != kBool && terms_.kind(sort) != SortKind::Uninterpreted) return {};
      size *= model_.universe(sort).size();
      if (size > kLargestTable) return {};
    }
    std::vector<Term> rows;
    std::vector<Term> args(domain.size());
    for (uint64_t row = 0; row < size; ++row) {
      uint64_t rest = row;
      for (size_t i = domain.size(); i-- > 0;) {
        const Terms elements = model_.universe(domain[i]);
        args[i] = elements[rest % elements.size()];
        rest /= elements.size();
      }
      const Term application = terms_.apply(symbol, args);
      const Term value = model_.evaluate(application);
      if (!value) return {};
      rows.push_back(equation(application, value));
    }
    return rows;
  }

  void write_symbol(Symbol symbol) {
    const SymbolInfo& about = terms_.info(symbol);
    const std::string_view role = about.range == kBool ? "fi_predicates" : "fi_functors";
    if (const std::vector<Term> rows = table_of(symbol); !rows.empty()) return write_statement(role, rows);
    Term formula = equation(terms_.apply(symbol, terms_.variables(about.domain)), model_.definition(symbol));
    if (!about.domain.empty()) formula = terms_.forall({about.domain}, formula);
    write_statement(role, {&formula, 1}, true);
  }

  [[nodiscard]] std::string application_text(std::string_view name, const std::string& a, const std::string& b) const {
    if (usage_.higher_order)
      return std::string("(").append(name).append(" @ ").append(a).append(" @ ").append(b).append(")");
    return std::string(name).append("(").append(a).append(", ").append(b).append(")");
  }

  [[nodiscard]] std::string leaf_text(Term term, uint32_t depth) const {
    const uint32_t index = terms_.payload(term);
    switch (terms_.kind(term)) {
      case Kind::Var: return std::string("X").append(std::to_string(depth - 1 - index));
      case Kind::Element: return stem_ + std::to_string(first_elements_.at(terms_.sort(term)) + index);
      case Kind::Apply: return std::string(spellings_.at(terms_.symbol(term)));
      case Kind::ToReal: return vocabulary_.spell(kReal) == "$rat" ? "$to_rat" : "$to_real";
      case Kind::Numeral: break;
      default: return std::string(function_name(terms_.kind(term)));
    }
    const Rational& value = terms_.value(term);
    const std::string top = value.numerator().to_string();
    const std::string bottom = value.denominator().to_string();
    if (terms_.sort(term) == kInt) return value.to_string();
    if (vocabulary_.spell(kReal) == "$rat") return top + "/" + bottom;
    return value.is_integer() ? top + ".0" : application_text("$quotient", top + ".0", bottom + ".0");
  }

  [[nodiscard]] std::vector<Piece> binder_pieces(Term term, uint32_t depth) const {
    const std::vector<Sort>& sorts = terms_.binder(term).sorts;
    const uint32_t inner = depth + sorts.size();
    std::string text = terms_.kind(term) == Kind::Forall ? "(! [" : "(^ [";
    for (size_t i = 0; i < sorts.size(); ++i) {
      text.append(i == 0 ? "X" : ", X").append(std::to_string(inner - 1 - i));
      if (is_typed_) text.append(": ").append(vocabulary_.spell(sorts[i]));
    }
    return {{text + "] : ", terms_.body(term), inner}, {")"}};
  }

  [[nodiscard]] std::vector<Piece> pieces_of(Term term, uint32_t depth) const {
    const Kind kind = terms_.kind(term);
    const Terms args = terms_.args(term);
    if (args.empty()) return {{leaf_text(term, depth)}};
    if (terms_.is_binder(term)) return binder_pieces(term, depth);
    const std::string name = leaf_text(term, depth);
    const bool is_curried = usage_.higher_order && kind != Kind::Ite && kind != Kind::Distinct;
    std::string opening = is_curried ? std::string("(").append(name).append(" @ ") : name + "(";
    std::string separator = is_curried ? " @ " : ", ";
    if (kind == Kind::Not) opening = "(~ ";
    if (kind == Kind::And || kind == Kind::Or || kind == Kind::Eq || kind == Kind::Call) opening = "(";
    if (kind == Kind::And || kind == Kind::Or) separator = kind == Kind::And ? " & " : " | ";
    if (kind == Kind::Eq) separator = terms_.sort(args[0]) == kBool ? " <=> " : " = ";
    // Sums and products take two arguments.
    const bool is_nested = kind == Kind::Add || kind == Kind::Mul;
    std::vector<Piece> pieces;
    pieces.reserve(args.size() + 1);
    for (size_t i = 0; i < args.size(); ++i) {
      const bool opens = i == 0 || (is_nested && i + 1 < args.size());
      pieces.push_back({(i == 0 ? "" : separator) + (opens ? opening : ""), args[i], depth});
    }
    pieces.push_back({std::string(is_nested ? args.size() - 1 : 1, ')')});
    return pieces;
  }

  void write_term(Term root) {
    std::vector<Piece> pending{{"", root}};
    while (!pending.empty()) {
      const Piece piece = std::move(pending.back());
      pending.pop_back();
      out_ += piece.text;
      if (!piece.term) continue;
      const std::vector<Piece> parts = pieces_of(piece.term, piece.depth);
      pending.insert(pending.end(), parts.rbegin(), parts.rend());
    }
  }

  const Vocabulary& vocabulary_;
  TermStore& terms_;
  const Usage& usage_;
  Model& model_;
  HashMap<Symbol, std::string_view> spellings_;
  std::string stem_ = "e";  // with a number after it, the name of no symbol
  HashMap<Sort, uint64_t> first_elements_;
  uint64_t element_count_ = 0;
  uint64_t statements_ = 0;
  bool is_typed_ = false;  // the statement at hand
  std::string out_;
};

}  // namespace

std::string model_text(const Vocabulary& vocabulary, Model& model) { return ModelWriter(vocabulary, model).write(); }

}  // namespace herbrand::tptp
