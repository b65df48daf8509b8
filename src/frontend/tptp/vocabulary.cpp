#include "frontend/tptp/vocabulary.hpp"

#include <algorithm>

#include "term/printer.hpp"
#include "term/substitution.hpp"

namespace herbrand::tptp {
namespace {

// No SMT-LIB symbol can hold a bar or a backslash.
std::string smtlib_name(std::string_view prefix, std::string_view text) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string name(prefix);
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (c == '|' || c == '\\' || c == '%' || byte < ' ' || byte > '~') {
      name.append({'%', kDigits[byte / 16], kDigits[byte % 16]});
    } else {
      name += c;
    }
  }
  return quote_symbol(name);
}

std::string spelling_of(std::string_view word) {
  const auto is_lower = [](char c) { return c >= 'a' && c <= 'z'; };
  const auto is_plain = [&](char c) {
    return is_lower(c) || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
  };
  if (!word.empty() && is_lower(word[0]) && std::ranges::all_of(word, is_plain)) return std::string(word);
  return std::string("'").append(word).append("'");
}

bool is_kind(const Node& node) { return node.tag == Tag::Defined && node.text == "$tType"; }

}  // namespace

Sort Vocabulary::add_sort(std::string spelling, std::string name) {
  const Sort sort = terms.declare_sort(std::move(name));
  sort_entries_.emplace(sort, sorts_.size());
  sorts_.push_back({std::move(spelling), sort});
  return sort;
}

Symbol Vocabulary::add_symbol(std::string spelling, std::string name, Type type) {
  const Symbol symbol = terms.declare_symbol(std::move(name), {}, type.sort);
  symbols_.push_back({std::move(spelling), symbol});
  if (type.is_rational && guards_rationals) {
    const std::vector<Sort>& domain = terms.info(symbol).domain;
    const Term guard = is_rational(terms.apply(symbol, terms.variables(domain)));
    guards_.push_back(domain.empty() ? guard : terms.forall({domain}, guard));
  }
  return symbol;
}

Sort Vocabulary::individuals() {
  if (!individuals_) individuals_ = add_sort("$i", "$i");
  return individuals_;
}

void Vocabulary::declare(const Syntax& syntax, const Node& typing) {
  if (typing.tag != Tag::Typing) fail(typing.text, {"expected a declaration, as in 'name: type'"});
  const Node& name = syntax[typing.first];
  if (name.tag != Tag::Word || name.child_count > 0) fail(name.text, {"only a plain name can be declared"});
  if (is_kind(syntax[typing.last])) {
    if (sorts_by_word_.contains(name.text)) return;
    sorts_by_word_.emplace(name.text, add_sort(spelling_of(name.text), smtlib_name("tptp.", name.text)));
    return;
  }
  const Type type = read_type(syntax, syntax[typing.last]);
  if (const Symbol known = find(name.text)) {
    const Sort old = terms.function_sort(terms.info(known).domain, terms.info(known).range);
    if (old != type.sort) fail(name.text, {spelling_of(name.text), " already has the type ", spell(old)});
    return;
  }
  symbols_by_word_.emplace(name.text, add_symbol(spelling_of(name.text), smtlib_name("tptp.", name.text), type));
}

Type Vocabulary::read_defined_type(const Node& node) {
  if (node.text == "$i" || node.text == "$iType") return {individuals()};
  if (node.text == "$o" || node.text == "$oType") return {kBool};
  if (node.text == "$int") {
    usage.integers = true;
    return {kInt};
  }
  if (is_kind(node)) fail_polymorphic(node.text);
  if (node.text != "$rat" && node.text != "$real") fail(node.text, {"the type ", node.text, " is not supported"});
  const bool is_rational = node.text == "$rat";
  (is_rational ? usage.rationals : usage.reals) = true;
  if (is_rational && guards_rationals && usage.higher_order) {
    fail(node.text, {"in THF, $rat is not supported together with $real or nonlinear arithmetic"});
  }
  return {kReal, is_rational};
}

// It recurses only into the types of arguments, and so no deeper than the highest order.
Type Vocabulary::read_type(const Syntax& syntax, const Node& node, uint32_t depth) {
  if (depth > kHighestOrder) fail(node.text, {"the order of this type is above the limit of 64"});
  std::vector<Sort> domain;
  const Node* result = &node;
  for (; result->tag == Tag::Arrow; result = &syntax[result->last]) {
    for (NodeIndex part = result->first; part != result->last; part = syntax[part].next) {
      if (syntax[part].tag != Tag::Product) {
        domain.push_back(read_type(syntax, syntax[part], depth + 1).sort);
        continue;
      }
      for (NodeIndex factor = syntax[part].first; factor != kNoNode; factor = syntax[factor].next) {
        domain.push_back(read_type(syntax, syntax[factor], depth + 1).sort);
      }
    }
  }
  if (result->tag == Tag::List || result->tag == Tag::Product) fail(result->text, {"tuples are not supported"});
  if (result->tag == Tag::Variable || (result->tag == Tag::Word && result->child_count > 0)) {
    fail_polymorphic(result->text);
  }
  Type type;
  if (result->tag == Tag::Defined && result->child_count == 0) {
    type = read_defined_type(*result);
  } else if (result->tag != Tag::Word) {
    fail(result->text, {"expected a type"});
  } else if (const auto known = sorts_by_word_.find(result->text); known != sorts_by_word_.end()) {
    type.sort = known->second;
  } else {
    fail(result->text, {"the type ", spelling_of(result->text), " is not declared"});
  }
  type.sort = terms.function_sort(domain, type.sort);
  return type;
}

Symbol Vocabulary::find(std::string_view word) const {
  const auto known = symbols_by_word_.find(word);
  return known == symbols_by_word_.end() ? Symbol() : known->second;
}

Symbol Vocabulary::declare_by_use(std::string_view word, size_t arity, bool is_predicate) {
  const std::vector<Sort> domain(arity, arity > 0 ? individuals() : Sort());
  const Sort sort = terms.function_sort(domain, is_predicate ? kBool : individuals());
  return symbols_by_word_[word] = add_symbol(spelling_of(word), smtlib_name("tptp.", word), {sort});
}

Term Vocabulary::distinct_object(const std::string& spelling) {
  Symbol& symbol = made_symbols_[spelling];
  if (!symbol) {
    symbol = add_symbol(spelling, smtlib_name("$object.", spelling), {individuals()});
    objects_.push_back(terms.apply(symbol));
  }
  return terms.apply(symbol);
}

Term Vocabulary::unspecified(std::string_view operation, Term argument, Type result) {
  const Sort sort = terms.sort(argument);
  const std::string name = std::string(operation).append(sort == kInt ? ".open.int" : ".open.real");
  Symbol& symbol = made_symbols_[name];
  if (!symbol) symbol = add_symbol("", name, {terms.function_sort({&sort, 1}, result.sort), result.is_rational});
  return terms.apply(symbol, {argument});
}

Term Vocabulary::is_rational(Term real) {
  if (terms.kind(real) == Kind::Numeral || terms.sort(real) == kInt) return kTrue;
  const Term denominator = terms.var(0, kInt);
  const Term multiple = terms.make(Kind::Mul, {terms.make(Kind::ToReal, {denominator}), shift(terms, real, 2)});
  const Term is_whole = terms.make(Kind::Eq, {multiple, terms.make(Kind::ToReal, {terms.var(1, kInt)})});
  const Term is_unfit = terms.make(Kind::Le, {denominator, terms.numeral(0, kInt)});
  return terms.negate(terms.forall({{kInt, kInt}}, terms.make(Kind::Or, {is_unfit, terms.negate(is_whole)})));
}

std::vector<Term> Vocabulary::axioms() {
  std::vector<Term> all = choices.axioms();
  all.insert(all.end(), guards_.begin(), guards_.end());
  if (objects_.size() > 1) all.push_back(terms.make(Kind::Distinct, objects_));
  return all;
}

std::string Vocabulary::spell(Sort sort) const {
  if (sort == kBool) return "$o";
  if (sort == kInt) return "$int";
  if (sort == kReal) return usage.rationals && !usage.reals ? "$rat" : "$real";
  if (!terms.is_function(sort)) return sorts_[sort_entries_.at(sort)].spelling;
  const std::string_view separator = usage.higher_order ? " > " : " * ";
  std::string text;
  for (const Sort parameter : terms.domain_of(sort)) {
    if (!text.empty()) text += separator;
    text += terms.is_function(parameter) ? std::string("(").append(spell(parameter)).append(")") : spell(parameter);
  }
  if (!usage.higher_order && terms.domain_of(sort).size() > 1) text = std::string("(").append(text).append(")");
  return text.append(" > ").append(spell(terms.range_of(sort)));
}

}  // namespace herbrand::tptp
