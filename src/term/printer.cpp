#include "term/printer.hpp"

#include <algorithm>
#include <vector>

#include "term/operator_text.hpp"
#include "term/traversal.hpp"

namespace herbrand {
namespace {

// A shared subterm of up to this many nodes reads better when it is written out.
constexpr uint32_t kLargestRepeatedTerm = 16;
// Looking through the open arguments of higher ones would take quadratic time.
constexpr uint32_t kHighestPartialApplication = 200;

bool has_symbol(Kind kind) { return kind == Kind::Apply || kind == Kind::Construct || kind == Kind::Field; }

class Printer {
 public:
  Printer(const TermStore& terms, Term root, std::span<const std::string> free_names)
      : terms_(terms), root_(root), variables_(free_names.rbegin(), free_names.rend()) {
    for (const std::string& name : free_names) avoid(name);
    HashSet<Term> seen;
    for_each_subterm(terms, root, seen, [&](Term term) {
      if (has_symbol(terms.kind(term))) avoid(terms.info(terms.symbol(term)).name);
    });
  }

  // Names the variables of a binder, and returns their declaration.
  std::string bind(std::span<const Sort> sorts) {
    const size_t outer = variables_.size();
    variables_.resize(outer + sorts.size());
    std::string text = "(";
    for (size_t i = 0; i < sorts.size(); ++i) {
      std::string& name = variables_[variables_.size() - 1 - i];
      name = made_name('x', outer + i);
      text.append(i == 0 ? "(" : " (").append(name).append(" ").append(to_string(terms_, sorts[i])).append(")");
    }
    return text + ")";
  }

  std::string print() {
    tasks_.push_back({Step::Root, root_});
    while (!tasks_.empty()) {
      const Task task = tasks_.back();
      tasks_.pop_back();
      const size_t before = tasks_.size();
      perform(task);
      std::reverse(tasks_.begin() + before, tasks_.end());
    }
    return std::move(out_);
  }

 private:
  enum class Step : uint8_t {
    Text,
    Root,       // binds the shared closed subterms, which mean the same under every binder
    Scope,      // binds the shared open subterms that lie outside further binders
    Reference,  // the term's `let` name if it has one
    Node,       // the term's own operator
    EndScope,
    EndBinder,
  };
  struct Task {
    Step step;
    Term term;
    std::string_view text{};
  };

  void avoid(std::string_view name) {
    if (name.starts_with('|')) name.remove_prefix(1);
    if (!name.starts_with("x!") && !name.starts_with("t!")) return;
    marks_ = std::max(marks_, std::min(name.find_first_not_of('!', 1), name.size()));
  }

  [[nodiscard]] std::string made_name(char stem, size_t number) const {
    return stem + std::string(marks_, '!') + std::to_string(number);
  }

  // What `perform` schedules runs in the order of scheduling, before all older tasks.
  void then(Step step, Term term = {}) { tasks_.push_back({step, term}); }
  void then(std::string_view text) { tasks_.push_back({Step::Text, {}, text}); }

  void perform(const Task& task) {
    switch (task.step) {
      case Step::Text: out_ += task.text; break;
      case Step::Root: open_scope(task.term, true); break;
      case Step::Scope: open_scope(task.term, false); break;
      case Step::Reference: print_reference(task.term); break;
      case Step::Node: print_node(task.term); break;
      case Step::EndScope:
        out_.append(scopes_.back().size(), ')');
        scopes_.pop_back();
        break;
      case Step::EndBinder: variables_.resize(variables_.size() - terms_.binder(task.term).sorts.size()); break;
    }
  }

  // The closed or the open subterms that deserve a name, arguments first.
  std::vector<Term> shared_subterms(Term root, bool closed) const {
    struct Usage {
      uint32_t occurrences = 0;
      uint32_t size = 0;
    };
    HashMap<Term, Usage> usage;
    std::vector<Term> order;
    const auto enter = [&](Term term) {
      if (terms_.arity(term) == 0 || (!closed && terms_.is_closed(term))) return false;
      if (++usage[term].occurrences > 1) return false;
      if (closed || !terms_.is_binder(term)) return true;
      order.push_back(term);
      return false;
    };
    walk(terms_, root, enter, [&](Term term) { order.push_back(term); });

    std::vector<Term> shared;
    for (const Term term : order) {
      uint32_t size = terms_.is_binder(term) ? kLargestRepeatedTerm + 1 : 1;
      for (const Term arg : terms_.args(term)) {
        const auto found = usage.find(arg);
        size = std::min(size + (found == usage.end() ? 1 : found->second.size), kLargestRepeatedTerm + 1);
      }
      const bool is_annotation = terms_.kind(term) == Kind::Pattern || terms_.kind(term) == Kind::NoPattern;
      const bool is_named = usage[term].occurrences > 1 && size > kLargestRepeatedTerm &&
                            terms_.is_closed(term) == closed && !is_annotation;
      usage[term].size = is_named ? 1 : size;
      if (is_named) shared.push_back(term);
    }
    return shared;
  }

  void open_scope(Term root, bool closed) {
    scopes_.emplace_back();
    for (const Term term : shared_subterms(root, closed)) {
      scopes_.back().emplace(term, let_count_++);
      then("(let ((");
      then(Step::Reference, term);
      then(" ");
      then(Step::Node, term);
      then(")) ");
    }
    then(closed ? Step::Scope : Step::Reference, root);
    then(Step::EndScope);
  }

  void print_reference(Term term) {
    const auto& names = terms_.is_closed(term) ? scopes_.front() : scopes_.back();
    if (const auto found = names.find(term); found != names.end()) {
      out_ += made_name('t', found->second);
    } else {
      print_node(term);
    }
  }

  void print_node(Term term) {
    const Kind kind = terms_.kind(term);
    if (is_partial_application(term)) return print_partial_application(term);
    if (terms_.is_binder(term)) return print_binder(term);
    if (kind == Kind::Pattern || kind == Kind::NoPattern) return print_pattern(term);
    if (terms_.arity(term) == 0) return print_operator(term);
    out_ += '(';
    const bool has_named_head = kind == Kind::Call && terms_.kind(terms_.arg(term, 0)) == Kind::Var;
    print_operator(has_named_head ? terms_.arg(term, 0) : term);
    for (const Term arg : terms_.args(term).subspan(has_named_head ? 1 : 0)) {
      then(" ");
      then(Step::Reference, arg);
    }
    then(")");
  }

  // Whether it is a Lambda that only passes its parameters on, as the last arguments of a symbol.
  [[nodiscard]] bool is_partial_application(Term term) const {
    if (terms_.kind(term) != Kind::Lambda || terms_.kind(terms_.body(term)) != Kind::Apply) return false;
    const Terms args = terms_.args(terms_.body(term));
    const size_t count = terms_.binder(term).sorts.size();
    if (args.size() < count) return false;
    for (size_t i = 0; i < count; ++i) {
      if (terms_.kind(args.last(count)[i]) != Kind::Var || terms_.payload(args.last(count)[i]) != i) return false;
    }
    bool is_independent = true;
    TransformCache cache;
    const auto shortcut = [&](Term part, uint32_t bound) {
      if (terms_.free_limit(part) <= bound) return part;
      if (terms_.depth(part) > kHighestPartialApplication) is_independent = false;
      if (terms_.kind(part) == Kind::Var && terms_.payload(part) < bound + count) is_independent = false;
      return is_independent ? Term() : part;
    };
    for (const Term arg : args.first(args.size() - count)) {
      transform(terms_, arg, 0, cache, shortcut, count_binders(terms_),
                [](Term part, uint32_t, Terms) { return part; });
    }
    return is_independent;
  }

  void print_partial_application(Term lambda) {
    const Term body = terms_.body(lambda);
    const size_t count = terms_.binder(lambda).sorts.size();
    if (terms_.arity(body) == count) return print_operator(body);
    bind(terms_.binder(lambda).sorts);
    out_ += '(';
    print_operator(body);
    for (const Term arg : terms_.args(body).first(terms_.arity(body) - count)) {
      then(" ");
      then(Step::Scope, arg);
    }
    then(")");
    then(Step::EndBinder, lambda);
  }

  void print_operator(Term term) {
    if (terms_.kind(term) != Kind::Var) return append_operator(terms_, term, out_);
    const uint32_t index = terms_.payload(term);
    if (index < variables_.size()) {
      out_ += variables_[variables_.size() - 1 - index];
    } else {
      out_.append("?").append(std::to_string(index - variables_.size()));
    }
  }

  void print_binder(Term term) {
    const bool is_annotated = terms_.arity(term) > 1;
    out_ += '(';
    print_operator(term);
    out_.append(" ").append(bind(terms_.binder(term).sorts));
    out_ += is_annotated ? " (! " : " ";
    then(Step::Scope, terms_.body(term));
    for (const Term pattern : terms_.patterns(term)) {
      then(" ");
      then(Step::Node, pattern);
    }
    then(is_annotated ? "))" : ")");
    then(Step::EndBinder, term);
  }

  void print_pattern(Term pattern) {
    const bool is_list = terms_.kind(pattern) == Kind::Pattern;
    print_operator(pattern);
    out_ += is_list ? " (" : " ";
    for (uint32_t i = 0; i < terms_.arity(pattern); ++i) {
      if (i > 0) then(" ");
      then(Step::Scope, terms_.arg(pattern, i));
    }
    if (is_list) then(")");
  }

  const TermStore& terms_;
  Term root_;
  std::vector<std::string> variables_;  // index 0 is last
  size_t marks_ = 1;                    // how many `!` set a made name apart from every symbol
  std::vector<HashMap<Term, uint32_t>> scopes_;
  uint32_t let_count_ = 0;
  std::vector<Task> tasks_;
  std::string out_;
};

bool is_reserved(std::string_view name) {
  for (const std::string_view word :
       {"!",       "_",           "as",      "exists", "forall", "lambda", "let",  "match", "par",  "BINARY",
        "DECIMAL", "HEXADECIMAL", "NUMERAL", "STRING", "assert", "echo",   "exit", "pop",   "push", "reset"}) {
    if (name == word) return true;
  }
  return false;
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_symbol_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c) ||
         std::string_view("_~!@$%^&*-+=<>.?/").find(c) != std::string_view::npos;
}

}  // namespace

std::string to_string(const TermStore& terms, Sort sort) {
  std::string text;
  std::vector<Sort> pending{sort};  // Sort() closes a parenthesis
  while (!pending.empty()) {
    const Sort next = pending.back();
    pending.pop_back();
    if (!next) {
      text += ')';
      continue;
    }
    if (!text.empty()) text += ' ';
    const SortInfo& about = terms.info(next);
    if (about.kind != SortKind::Array && about.kind != SortKind::Function) {
      text += about.name;
      continue;
    }
    text += about.kind == SortKind::Array ? "(Array" : "(->";
    pending.emplace_back();
    pending.insert(pending.end(), about.parameters.rbegin(), about.parameters.rend());
  }
  return text;
}

std::string to_string(const TermStore& terms, Term term, std::span<const std::string> free_names) {
  return Printer(terms, term, free_names).print();
}

std::string definition_to_string(const TermStore& terms, Symbol symbol, Term body) {
  const SymbolInfo& about = terms.info(symbol);
  Printer printer(terms, body, {});
  const std::string parameters = printer.bind(about.domain);
  return "(define-fun " + about.name + " " + parameters + " " + to_string(terms, about.range) + " " + printer.print() +
         ")";
}

std::string recursive_definitions_to_string(const TermStore& terms, std::span<const Symbol> symbols, Terms bodies) {
  std::string headers;
  std::string texts;
  for (size_t i = 0; i < symbols.size(); ++i) {
    const SymbolInfo& about = terms.info(symbols[i]);
    Printer printer(terms, bodies[i], {});
    const std::string header = about.name + " " + printer.bind(about.domain) + " " + to_string(terms, about.range);
    if (symbols.size() == 1) return "(define-fun-rec " + header + " " + printer.print() + ")";
    headers.append(i == 0 ? "(" : " (").append(header).append(")");
    texts.append(i == 0 ? "" : " ").append(printer.print());
  }
  return "(define-funs-rec (" + headers + ") (" + texts + "))";
}

std::string element_name(const TermStore& terms, Sort sort, uint32_t index) {
  std::string name = "@";
  name.append(terms.info(sort).name).append("_").append(std::to_string(index));
  std::erase(name, '|');
  return name;
}

std::string quote_symbol(std::string_view name) {
  const bool is_simple = !name.empty() && !is_digit(name[0]) &&
                         std::all_of(name.begin(), name.end(), is_symbol_character) && !is_reserved(name);
  if (is_simple) return std::string(name);
  return std::string("|").append(name).append("|");
}

}  // namespace herbrand
