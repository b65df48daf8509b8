#include "proof/term_text.hpp"

#include <algorithm>
#include <charconv>

#include "term/operator_text.hpp"
#include "term/printer.hpp"
#include "term/substitution.hpp"

namespace herbrand::proof {
namespace {

bool is_made_kind(SymbolKind kind) { return kind == SymbolKind::Skolem || kind == SymbolKind::Internal; }

}  // namespace

TermText::TermText(Proof& proof, Variables& variables, const Signature& declared, std::string& out)
    : proof_(proof), terms_(proof.terms()), variables_(variables), out_(out) {
  HashMap<std::string_view, std::vector<const SymbolInfo*>> by_name(2 * declared.symbol_count());
  for (uint32_t id = 0; id < declared.symbol_count(); ++id) {
    const SymbolInfo& about = declared.info(Symbol(id));
    if (is_made_kind(about.kind)) continue;
    while (about.name.starts_with(prefix_)) prefix_ += '@';
    std::vector<const SymbolInfo*>& others = by_name[about.name];
    const auto same_domain = std::ranges::find(others, about.domain, &SymbolInfo::domain);
    if (same_domain == others.end()) {
      others.push_back(&about);
    } else if ((*same_domain)->range != about.range) {
      overloaded_.insert(about.name);
    }
  }
}

// An instance of a parametric constructor has its sort anyway.
bool TermText::is_overloaded(Term term) const {
  const Kind kind = terms_.kind(term);
  const bool is_plain = kind == Kind::Apply || kind == Kind::Field ||
                        (kind == Kind::Construct && !terms_.info(terms_.sort(term)).is_parametric);
  return !overloaded_.empty() && is_plain && overloaded_.contains(terms_.info(terms_.symbol(term)).name);
}

bool TermText::is_made(Term term) const {
  return terms_.kind(term) == Kind::Apply && is_made_kind(terms_.info(terms_.symbol(term)).kind) &&
         variables_.name(term).rank == 0;
}

bool TermText::is_worth_naming(Term term) const {
  return terms_.arity(term) > 0 && (terms_.kind(term) != Kind::Not || terms_.kind(terms_.arg(term, 0)) == Kind::Not);
}

// The Forall, Lambda or Named that has the variables and the body of a term; none if it binds nothing.
Term TermText::binder_of(Term term) const {
  if (terms_.kind(term) != Kind::Written) return terms_.is_binder(term) ? term : Term();
  const Notation notation = notation_of(terms_, term);
  if (notation == Notation::Exists || notation == Notation::Choice) return terms_.arg(term, 0);
  return notation == Notation::Named ? term : Term();
}

Terms TermText::parts_of(Term term) {
  const Term binder = binder_of(term);
  if (!binder) return terms_.args(term);
  Term& body = bodies_[binder];
  if (!body) body = terms_.is_binder(binder) ? variables_.body(binder) : terms_.arg(binder, 0);
  return {&body, 1};
}

// The body at the parameters, as a list.
Terms TermText::definition_of(Symbol symbol) {
  const SymbolInfo& about = terms_.info(symbol);
  const Term given = proof_.definition(symbol);
  const Term body = given ? substitute(terms_, given, variables_.of(about.domain, 1))
                          : written(terms_, Notation::Choice, {terms_.forall({{about.range}}, kTrue)});
  return lists_.copy({&body, 1});
}

// A frame with no term is for the definition of the symbol in the frame below.
void TermText::count(Term term) {
  const auto enter = [&](Term part) {
    while (terms_.kind(part) == Kind::Not && !is_worth_naming(part)) part = terms_.arg(part, 0);
    if (++usages_[part].count > 1) return;
    stack_.push_back({part, parts_of(part), 0});
    if (is_made(part) && met_.insert(terms_.symbol(part)).second) {
      stack_.push_back({Term(), definition_of(terms_.symbol(part)), 0});
    }
  };
  for (enter(term); !stack_.empty();) {
    Frame& top = stack_.back();
    if (top.next < top.parts.size()) {
      enter(top.parts[top.next++]);
      continue;
    }
    const Frame done = top;
    stack_.pop_back();
    if (!done.term) definitions_.emplace_back(terms_.symbol(stack_.back().term), done.parts[0]);
  }
}

void TermText::write_definitions() {
  for (const auto& [symbol, body] : definitions_) {
    const SymbolInfo& about = terms_.info(symbol);
    out_ += "(define-fun ";
    write_name('k', symbol.id);
    out_ += ' ';
    write_declarations(variables_.of(about.domain, 1));
    out_.append(" ").append(to_string(terms_, about.range)).append(" ");
    write(body);
    out_ += ")\n";
  }
}

void TermText::write_name(char stem, uint32_t number) {
  char digits[10];
  out_.append(prefix_).append(1, stem).append(digits, std::to_chars(digits, digits + sizeof digits, number).ptr);
}

void TermText::write_operator(Term term) {
  if (const Variables::Name name = variables_.name(term); name.rank > 0) {
    write_name('v', name.rank);
    out_.append("_").append(std::to_string(name.index));
  } else if (is_made(term)) {
    write_name('k', terms_.symbol(term).id);
  } else if (is_overloaded(term)) {
    out_.append("(as ").append(terms_.info(terms_.symbol(term)).name).append(" ");
    out_.append(to_string(terms_, terms_.sort(term))).append(")");
  } else {
    append_operator(terms_, term, out_);
  }
}

void TermText::write_declaration(Term variable) {
  out_ += '(';
  write_operator(variable);
  out_.append(" ").append(to_string(terms_, terms_.sort(variable))).append(")");
}

void TermText::write_declarations(Terms variables) {
  out_ += '(';
  for (const Term& variable : variables) {
    if (&variable != variables.data()) out_ += ' ';
    write_declaration(variable);
  }
  out_ += ')';
}

void TermText::begin(Term term) {
  if (terms_.arity(term) == 0) return write_operator(term);
  const Usage usage = usages_.get(term);
  if (usage.number != 0) return write_name('p', usage.number);
  out_ += usage.count > 1 ? "(! (" : "(";
  write_operator(term);
  if (const Term binder = binder_of(term)) {
    out_ += ' ';
    write_declarations(terms_.is_binder(binder) ? Terms(variables_.of(binder)) : terms_.args(binder).subspan(1));
  }
  stack_.push_back({term, parts_of(term), 0});
}

void TermText::write(Term term) {
  for (begin(term); !stack_.empty();) {
    Frame& top = stack_.back();
    if (top.next < top.parts.size()) {
      out_ += ' ';
      begin(top.parts[top.next++]);
      continue;
    }
    out_ += ')';
    if (Usage& usage = usages_[top.term]; usage.count > 1) {
      out_ += " :named ";
      write_name('p', usage.number = ++named_);
      out_ += ')';
    }
    stack_.pop_back();
  }
}

}  // namespace herbrand::proof
