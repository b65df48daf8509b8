#include "preprocess/higher_order/encoding.hpp"

#include <algorithm>

#include "preprocess/higher_order/extensionality.hpp"
#include "term/closure.hpp"
#include "term/printer.hpp"
#include "term/traversal.hpp"

namespace herbrand {
namespace {

class FunctionEncoder {
 public:
  explicit FunctionEncoder(Workspace& workspace)
      : workspace_(workspace), terms_(workspace.terms), rewriter_(workspace.rewriter) {}

  void run() {
    const std::vector<Sort> compared = function_argument_sorts(workspace_);
    const std::vector<Symbol> symbols = used_symbols();
    workspace_.map_facts(Rule::Encode, [&](Term formula) { return encode(formula); });
    name_simple_functions(symbols);
    for (const Sort sort : compared) {
      const Term left = terms_.var(0, sort);
      const Term right = terms_.var(1, sort);
      const Term differ = terms_.negate(rewriter_.pointwise_equal(left, right));
      add_axiom(
          encode(rewriter_.forall({{sort, sort}}, rewriter_.make(Kind::Or, {rewriter_.equal(left, right), differ}))));
    }
    while (!undefined_.empty()) {
      const Term closure = undefined_.back();
      undefined_.pop_back();
      define(closure);
    }
    if (!sorts_.empty()) workspace_.note_loss(Loss::FunctionSpaces);
  }

 private:
  struct Frame {
    Term term;
    Term form;  // the term, or the closure of a Lambda
    uint32_t next;
  };

  void add_axiom(Term axiom) { workspace_.add({axiom, workspace_.derivation.derive(Rule::Define, axiom, {})}); }

  std::vector<Symbol> used_symbols() {
    std::vector<Symbol> symbols;
    HashSet<Symbol> is_listed;
    HashSet<Term> seen;
    for (const Fact& fact : workspace_.facts()) {
      for_each_subterm(terms_, fact.formula, seen, [&](Term term) {
        workspace_.budget.charge(4);
        if (terms_.kind(term) != Kind::Apply || !is_listed.insert(terms_.symbol(term)).second) return;
        symbols.push_back(terms_.symbol(term));
      });
    }
    return symbols;
  }

  // What unification should be able to give a variable that is applied: symbols, projections and constant functions.
  void name_simple_functions(std::span<const Symbol> symbols) {
    const std::vector<Sort> sorts = applied_sorts_;
    for (const Sort sort : sorts) {
      const std::span<const Sort> domain = terms_.domain_of(sort);
      const Sort range = terms_.range_of(sort);
      workspace_.budget.charge(symbols.size());
      for (const Symbol symbol : symbols) {
        const SymbolInfo& info = terms_.info(symbol);
        if (info.range != range || info.domain.size() < domain.size()) continue;
        if (std::ranges::equal(std::span(info.domain).last(domain.size()), domain)) encode(terms_.apply(symbol));
      }
      for (const Term parameter : terms_.variables(domain)) {
        if (terms_.sort(parameter) == range) encode(rewriter_.lambda(domain, parameter));
      }
      if (range != kBool) encode(rewriter_.lambda(domain, terms_.var(domain.size(), range)));
    }
  }

  Sort encode(Sort sort) {
    if (!terms_.is_function(sort)) return sort;
    Sort& encoded = sorts_[sort];
    if (encoded) return encoded;
    // A proof prints it as the sort that it stands for.
    encoded = terms_.declare_sort(to_string(terms_, sort));
    if (workspace_.derivation.serves_proofs()) workspace_.derivation.encoding.sorts.emplace(encoded, sort);
    return encoded;
  }

  Symbol explained(Symbol symbol, FunctionEncoding::Meaning meaning) {
    if (workspace_.derivation.serves_proofs()) workspace_.derivation.encoding.symbols.emplace(symbol, meaning);
    return symbol;
  }

  std::vector<Sort> encode(std::vector<Sort> sorts) {
    for (Sort& sort : sorts) sort = encode(sort);
    return sorts;
  }

  Term image(Term term) { return terms_.is_higher_order(term) ? images_.get(term) : term; }

  Term encode(Term root) {
    std::vector<Frame> stack;
    const auto open = [&](Term term) {
      if (image(term)) return;
      const bool is_lambda = terms_.kind(term) == Kind::Lambda;
      stack.push_back({term, is_lambda ? closure_of(rewriter_, workspace_.budget, term) : term, 0});
    };
    std::vector<Term> args;
    for (open(root); !stack.empty();) {
      const Frame top = stack.back();
      if (top.next < terms_.arity(top.form)) {
        ++stack.back().next;
        open(terms_.arg(top.form, top.next));
        continue;
      }
      stack.pop_back();
      workspace_.budget.charge(10);
      args.clear();
      for (const Term arg : terms_.args(top.form)) args.push_back(image(arg));
      const Term encoded = rebuild(top.form, args);
      images_[top.term] = encoded;
    }
    return image(root);
  }

  Term rebuild(Term form, Terms args) {
    switch (terms_.kind(form)) {
      case Kind::Var: return terms_.var(terms_.payload(form), encode(terms_.sort(form)));
      case Kind::Apply: return rewriter_.apply(encode(terms_.symbol(form)), args);
      case Kind::Call: {
        const Sort sort = terms_.sort(terms_.arg(form, 0));
        if (is_applied_.insert(sort).second) applied_sorts_.push_back(sort);
        return call(args[0], sort, args.subspan(1));
      }
      case Kind::Closure: return encode_closure(form, args);
      case Kind::Forall: {
        Binder binder = terms_.binder(form);
        binder.sorts = encode(binder.sorts);
        return rewriter_.forall(binder, args[0], args.subspan(1));
      }
      default: return rewriter_.with_args(form, args);
    }
  }

  Symbol encode(Symbol symbol) {
    if (const auto known = symbols_.find(symbol); known != symbols_.end()) return known->second;
    const SymbolInfo& info = terms_.info(symbol);
    std::vector<Sort> domain = encode(info.domain);
    if (domain == info.domain) return symbols_[symbol] = symbol;
    const SymbolKind kind = info.kind == SymbolKind::Skolem ? info.kind : SymbolKind::Internal;
    return symbols_[symbol] =
               explained(terms_.fresh_symbol(kind, "encoded", std::move(domain), info.range), {.original = symbol});
  }

  // `function` encodes one of this sort.
  Term call(Term function, Sort sort, Terms args) {
    for (const Term arg : args) {
      const Sort rest = terms_.function_sort(terms_.domain_of(sort).subspan(1), terms_.range_of(sort));
      if (!appliers_.contains(sort)) {
        appliers_[sort] = explained(
            terms_.fresh_symbol(SymbolKind::Internal, "app", {terms_.sort(function), terms_.sort(arg)}, encode(rest)),
            {.applied = sort});
      }
      function = terms_.apply(appliers_.at(sort), {function, arg});
      sort = rest;
    }
    return function;
  }

  // Whether the code applies a symbol or a function to all that it captures, and then to its parameters.
  [[nodiscard]] bool is_partial_application(Term code, size_t captured) const {
    const Term body = terms_.body(code);
    const size_t count = terms_.binder(code).sorts.size();
    if (terms_.kind(body) != Kind::Apply && terms_.kind(body) != Kind::Call) return false;
    if (captured == 0 || terms_.arity(body) != captured + count) return false;
    for (size_t i = 0; i < terms_.arity(body); ++i) {
      const Term arg = terms_.arg(body, i);
      if (terms_.kind(arg) != Kind::Var || terms_.payload(arg) != (i < captured ? count + i : i - captured))
        return false;
    }
    return true;
  }

  Term encode_closure(Term closure, Terms captured) {
    const Term code(terms_.payload(closure));
    if (!is_partial_application(code, captured.size())) return terms_.apply(symbol_of(closure), captured);
    const Term body = terms_.body(code);
    if (terms_.kind(body) == Kind::Call)
      return call(captured[0], terms_.sort(terms_.arg(body, 0)), captured.subspan(1));
    const Term whole = terms_.apply(terms_.symbol(body));
    return call(terms_.apply(symbol_of(terms_.closure(whole, {}))), terms_.sort(whole), captured);
  }

  Symbol symbol_of(Term closure) {
    const Term code(terms_.payload(closure));
    if (const auto known = by_code_.find(code); known != by_code_.end()) return known->second;
    undefined_.push_back(closure);
    std::vector<Sort> domain;
    for (const Term captured : terms_.args(closure)) domain.push_back(encode(terms_.sort(captured)));
    const Sort range = encode(terms_.sort(closure));
    return by_code_[code] =
               explained(terms_.fresh_symbol(SymbolKind::Internal, "lambda", std::move(domain), range), {.code = code});
  }

  void define(Term closure) {
    const Term code(terms_.payload(closure));
    const Symbol symbol = by_code_.at(code);
    Binder binder{encode(terms_.binder(code).sorts)};
    const size_t count = binder.sorts.size();
    const std::vector<Sort>& captured = terms_.info(symbol).domain;
    binder.sorts.insert(binder.sorts.end(), captured.begin(), captured.end());
    const std::vector<Term> variables = terms_.variables(binder.sorts);
    const Term head =
        call(terms_.apply(symbol, Terms(variables).subspan(count)), terms_.sort(code), Terms(variables).first(count));
    const Term pattern = terms_.make(Kind::Pattern, {head});
    const Term body = encode(rewriter_.rewrite(terms_.body(code)));
    add_axiom(rewriter_.forall(binder, rewriter_.equal(head, body), {&pattern, 1}));
  }

  Workspace& workspace_;
  TermStore& terms_;
  Rewriter& rewriter_;
  TermMap<Term> images_;
  HashMap<Sort, Sort> sorts_;
  HashMap<Sort, Symbol> appliers_;
  HashMap<Symbol, Symbol> symbols_;
  HashMap<Term, Symbol> by_code_;
  std::vector<Term> undefined_;  // closures whose symbols lack their axioms
  std::vector<Sort> applied_sorts_;
  HashSet<Sort> is_applied_;
};

}  // namespace

void encode_functions(Workspace& workspace) { FunctionEncoder(workspace).run(); }

}  // namespace herbrand
