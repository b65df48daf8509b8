#include "check/alethe/shape.hpp"

#include <algorithm>

namespace herbrand::check::alethe {
namespace {

// A parenthesis or a word; empty at the end.
std::string_view take_word(std::string_view& text) {
  if (text.starts_with(' ')) text.remove_prefix(1);
  size_t length = 0;
  while (length < text.size() && text[length] != ' ' && text[length] != '(' && text[length] != ')') ++length;
  const std::string_view word = text.substr(0, std::max<size_t>(length, 1));
  text.remove_prefix(word.size());
  return word;
}

constexpr std::pair<std::string_view, Kind> kKindWords[] = {
    {"not", Kind::Not},
    {"=", Kind::Eq},
    {"or", Kind::Or},
    {"and", Kind::And},
    {"ite", Kind::Ite},
    {"<=", Kind::Le},
    {"true", Kind::True},
    {"false", Kind::False},
    {"+", Kind::Add},
    {"*", Kind::Mul},
    {"/", Kind::RealDiv},
    {"div", Kind::IntDiv},
    {"mod", Kind::Mod},
    {"to_real", Kind::ToReal},
    {"to_int", Kind::ToInt},
    {"select", Kind::Select},
    {"store", Kind::Store},
    {"forall", Kind::Forall},
    {"const", Kind::ConstArray},
    {"distinct", Kind::Distinct},
};
// In the order of Notation.
constexpr std::string_view kNotationWords[] = {"=>", "xor", "<", ">", ">=", "-", "exists", "choice"};

std::string_view word_of(const TermStore& terms, Term term) {
  if (terms.kind(term) == Kind::Written && terms.payload(term) < std::size(kNotationWords))
    return kNotationWords[terms.payload(term)];
  if (terms.kind(term) == Kind::Numeral)
    return terms.value(term).is_zero() ? "0" : terms.value(term).is_one() ? "1" : "";
  if (terms.kind(term) == Kind::Var) return terms.payload(term) == 0 ? "#" : "";
  for (const auto& [word, kind] : kKindWords) {
    if (kind == terms.kind(term)) return word;
  }
  return "";
}

bool is_letter(std::string_view word) { return word.size() == 1 && word[0] >= 'a' && word[0] <= 'z'; }

}  // namespace

bool Shape::fits(std::string_view shapes, Terms terms) {
  return std::ranges::all_of(terms, [&](Term term) { return fits_next(shapes, term); }) && shapes.empty();
}

bool Shape::fits_next(std::string_view& text, Term term) {
  const std::string_view word = take_word(text);
  if (is_letter(word)) {
    Term& known = letters_[word[0] - 'a'];
    if (!known) known = term;
    return known == term;
  }
  if (word != "(") return !word.empty() && word == word_of(terms_, term);
  if (take_word(text) != word_of(terms_, term)) return false;
  if (formulas_.binding(term) != Binding::None) {
    if (!first_binder_) first_binder_ = term;
    return std::ranges::equal(formulas_.bound_sorts(term), formulas_.bound_sorts(first_binder_)) &&
           fits_next(text, formulas_.body(term)) && take_word(text) == ")";
  }
  return std::ranges::all_of(terms_.args(term), [&](Term arg) { return fits_next(text, arg); }) &&
         take_word(text) == ")";
}

Term Shape::build_next(std::string_view& text) {
  const std::string_view word = take_word(text);
  if (word != "(") return is_letter(word) ? (*this)[word[0]] : boolean(word == "true");
  const std::string_view head = take_word(text);
  std::vector<Term> args;
  while (!text.starts_with(')')) args.push_back(build_next(text));
  take_word(text);
  if (head == "=>") return written(terms_, Notation::Implies, args);
  return terms_.make(std::ranges::find(kKindWords, head, &std::pair<std::string_view, Kind>::first)->second, args);
}

}  // namespace herbrand::check::alethe
