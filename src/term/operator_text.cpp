#include "term/operator_text.hpp"

#include "term/bit_notation.hpp"
#include "term/notation.hpp"
#include "term/printer.hpp"

namespace herbrand {
namespace {

std::string_view operator_name(Kind kind) {
  switch (kind) {
    case Kind::True: return "true";
    case Kind::False: return "false";
    case Kind::Not: return "not";
    case Kind::And: return "and";
    case Kind::Or: return "or";
    case Kind::Ite: return "ite";
    case Kind::Eq: return "=";
    case Kind::Distinct: return "distinct";
    case Kind::Add: return "+";
    case Kind::Scale:
    case Kind::Mul: return "*";
    case Kind::RealDiv: return "/";
    case Kind::IntDiv: return "div";
    case Kind::Mod: return "mod";
    case Kind::Le: return "<=";
    case Kind::ToReal: return "to_real";
    case Kind::ToInt: return "to_int";
    case Kind::Select: return "select";
    case Kind::Store: return "store";
    case Kind::Forall: return "forall";
    case Kind::Lambda: return "lambda";
    case Kind::Pattern: return ":pattern";
    case Kind::NoPattern: return ":no-pattern";
    case Kind::Call: return "@";
    case Kind::Closure: return "closure";
    default: return {};
  }
}

std::string numeral_text(const Rational& value, Sort sort) {
  const char* point = sort == kReal ? ".0" : "";
  std::string text = value.numerator().abs().to_string() + point;
  if (!value.is_integer()) text = "(/ " + text + " " + value.denominator().to_string() + point + ")";
  return value.sign() < 0 ? "(- " + text + ")" : text;
}

// As Z3 prints it, counting the roots from 1.
std::string root_text(const RealRoot& root) {
  std::string text = "(root-obj (+";
  for (size_t power = root.coefficients.size(); power-- > 0;) {
    const Rational& coefficient = root.coefficients[power];
    if (coefficient.is_zero()) continue;
    const std::string x = power == 1 ? "x" : "(^ x " + std::to_string(power) + ")";
    const std::string number = numeral_text(coefficient, kInt);
    text.append(" ").append(power == 0             ? number
                            : coefficient.is_one() ? x
                                                   : ("(* " + number).append(" ").append(x).append(")"));
  }
  return text.append(") ").append(std::to_string(root.position + 1)).append(")");
}

}  // namespace

void append_operator(const TermStore& terms, Term term, std::string& out) {
  constexpr std::string_view kNotations[] = {"=>", "xor", "<", ">", ">=", "-", "exists", "choice", "forall", ""};
  const Sort sort = terms.sort(term);
  const auto qualify = [&](std::string_view name) {
    out.append("(as ").append(name).append(" ").append(to_string(terms, sort)).append(")");
  };
  switch (terms.kind(term)) {
    case Kind::Numeral: out += numeral_text(terms.value(term), sort); break;
    case Kind::Root: out += root_text(terms.real_root(term)); break;
    case Kind::Bits:
    case Kind::BitOp:
    case Kind::FloatOp: out += bit_notation(terms, term); break;
    case Kind::Element: qualify(quote_symbol(element_name(terms, sort, terms.payload(term)))); break;
    case Kind::ConstArray: qualify("const"); break;
    case Kind::Test: out.append("(_ is ").append(terms.info(terms.symbol(term)).name).append(")"); break;
    case Kind::Construct:
      if (terms.info(sort).is_parametric) return qualify(terms.info(terms.symbol(term)).name);
      [[fallthrough]];
    case Kind::Apply:
    case Kind::Field: out += terms.info(terms.symbol(term)).name; break;
    case Kind::Written: out += kNotations[static_cast<size_t>(notation_of(terms, term))]; break;
    default: out += operator_name(terms.kind(term));
  }
}

}  // namespace herbrand
