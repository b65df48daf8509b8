#include "check/alethe/proof_check.hpp"

#include <algorithm>

#include "check/alethe/subproofs.hpp"
#include "check/alethe/term_reader.hpp"
#include "frontend/smtlib/error.hpp"

namespace herbrand::check::alethe {
namespace {

using smtlib::join;
using smtlib::Lexer;
using smtlib::Name;
using smtlib::TokenKind;

// The proof is well formed, but wrong at the current command.
class Rejection : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Skips the answer, and the parenthesis around the reply to get-proof. Returns whether that was there.
bool skip_opening(Lexer& lexer) {
  if (const Lexer::Mark start = lexer.mark(); lexer.next().kind != TokenKind::Symbol || lexer.token_text() != "unsat") {
    lexer.rewind(start);
  }
  const Lexer::Mark start = lexer.mark();
  if (lexer.accept_open() && (lexer.peek() == '(' || lexer.peek() == ')')) return true;
  lexer.rewind(start);
  return false;
}

class ProofChecker {
 public:
  ProofChecker(smtlib::SymbolTable& symbols, const std::string& text, Budget& budget, uint64_t work_per_search)
      : text_(text),
        terms_(symbols.terms()),
        lexer_(symbols.names()),
        formulas_(terms_, budget),
        reader_(lexer_, symbols, formulas_, budget),
        step_{terms_, formulas_, budget, work_per_search} {
    lexer_.start(text);
    for (const Rules family :
         {clause_rules(), connective_rules(), equality_rules(), quantifier_rules(), arithmetic_rules(),
          simplification_rules(), theory_rules(), bitblast_rules(), function_rules(), induction_rules()}) {
      for (const Rule& rule : family) rules_[key_of(symbols.names().intern(rule.name))].push_back(&rule);
    }
  }

  void admit(const smtlib::AssertionStack& problem) {
    for (const smtlib::AssertionStack::Assertion& assertion : problem.assertions()) {
      (assertion.written ? asserted_ : implied_)
          .insert(canonical(assertion.written ? assertion.written : assertion.formula));
      if (assertion.written) by_text_.emplace(assertion.text, assertion.written);
    }
    for (const auto& group : problem.recursive_groups()) {
      for (const auto& [symbol, body] : group) {
        const std::vector<Sort>& domain = terms_.info(symbol).domain;
        const Term equation = terms_.make(Kind::Eq, {terms_.apply(symbol, terms_.variables(domain)), body});
        implied_.insert(canonical(formulas_.bind(Binding::Forall, domain, equation)));
      }
    }
  }

  Verdict run() {
    try {
      const bool is_wrapped = skip_opening(lexer_);
      while (is_wrapped ? !lexer_.accept_close() : !lexer_.at_end()) read_command();
      if (!lexer_.at_end()) lexer_.reject(lexer_.next(), "the end of the proof");
      id_ = anchors_.empty() ? nullptr : anchors_.back().id;
      if (id_ != nullptr) throw Rejection("its subproof is never closed");
      if (lines_.empty() || !lines_.back().clause.empty())
        throw Rejection("the proof does not end in the empty clause");
      return {.kind = holes_.empty() ? Verdict::Kind::Valid : Verdict::Kind::Holey, .holes = std::move(holes_)};
    } catch (const Rejection& rejection) {
      return fault(Verdict::Kind::Invalid, rejection.what(), command_start_);
    } catch (const smtlib::CommandError& error) {
      return fault(Verdict::Kind::Unreadable, error.what(), lexer_.blamed());
    }
  }

 private:
  struct Line {
    const Name* id;
    std::vector<Term> clause{};
    Reliance reliance{};
    bool is_assumed = false;
  };
  struct Anchor {
    const Name* id;
    size_t first_line;
    uint32_t first_local;
  };
  // What a step says besides its clause and its premises.
  struct Attributes {
    const Name* rule = nullptr;
    std::vector<Term> args;
    std::optional<std::vector<Term>> discharged;
    std::string label;  // the first argument that is a string
  };

  Term canonical(Term formula) { return formulas_.oriented(formulas_.plain(formula)); }

  Verdict fault(Verdict::Kind kind, const char* cause, const char* place) const {
    Verdict verdict{kind, std::string(id_ != nullptr ? id_->text : ""), cause};
    verdict.position.advance({text_.data(), place});
    return verdict;
  }

  void read_command() {
    id_ = nullptr;
    lexer_.open("'(' to start a command");
    command_start_ = lexer_.blamed();
    const std::string_view command = lexer_.symbol("a command").text;
    if (command == "step") {
      read_step();
    } else if (command == "assume") {
      read_assumption();
    } else if (command == "anchor") {
      read_anchor();
    } else if (command == "define-fun") {
      reader_.read_definition();
    } else if (command == "declare-fun") {
      reader_.read_declaration();
    } else {
      smtlib::fail({"a proof has no command ", command});
    }
    lexer_.close();
  }

  void add(Line line) {
    if (!positions_.emplace(key_of(*line.id), lines_.size()).second) throw Rejection("another line has this name");
    step_.budget.charge(8 + line.reliance.size());
    lines_.push_back(std::move(line));
  }

  const Line& read_reference() {
    const Name& id = lexer_.symbol("the name of a line");
    const auto found = positions_.find(key_of(id));
    if (found == positions_.end())
      throw Rejection(join({id.text, " is no earlier line, or lies in a closed subproof"}));
    return lines_[found->second];
  }

  void skip_attribute_value() {
    if (lexer_.peek() != ':' && lexer_.peek() != ')') reader_.skip_value();
  }

  // Reads `(! TEXT ...)` if the text is that of an assertion, with the meaning that it has there. Else reads nothing.
  Term read_quotation() {
    const Lexer::Mark start = lexer_.mark();
    const auto found = lexer_.accept_open_with(smtlib::Word::Annotate)
                           ? by_text_.find(smtlib::on_one_line(reader_.skip_value()))
                           : by_text_.end();
    if (found == by_text_.end()) {
      lexer_.rewind(start);
      return {};
    }
    const Term formula = formulas_.plain(found->second);
    reader_.read_attributes(formula);
    lexer_.close();
    return formula;
  }

  void read_assumption() {
    id_ = &lexer_.symbol("a name");
    const Term quoted = read_quotation();
    const Term formula = quoted ? quoted : reader_.read(kBool, "the assumption");
    for (; lexer_.peek() != ')'; skip_attribute_value()) lexer_.keyword();
    Line line{id_, {formula}, {}, true};
    if (!anchors_.empty()) {
      subproofs_.suppose(formula);
      line.reliance.push_back(anchors_.size() - 1);
    } else if (!asserted_.contains(canonical(formula)) && !implied_.contains(canonical(lowering_(formula)))) {
      throw Rejection("the problem does not assert this formula");
    }
    add(std::move(line));
  }

  void read_anchor() {
    if (lexer_.keyword().text != ":step") smtlib::fail({"an anchor starts with :step"});
    id_ = &lexer_.symbol("the name of a step");
    smtlib::Locals& locals = reader_.locals();
    anchors_.push_back({id_, lines_.size(), locals.size()});
    subproofs_.open();
    if (lexer_.peek() == ')') return;
    if (lexer_.keyword().text != ":args") smtlib::fail({"an anchor has only :step and :args"});
    lexer_.open("a list of variables");
    while (!lexer_.accept_close()) {
      lexer_.open("a variable such as (x Int), or an assignment such as (:= (x Int) 1)");
      const uint32_t local = locals.size();
      if (lexer_.peek() != ':') {
        subproofs_.add_variable(reader_.read_variable());
      } else {
        if (lexer_.keyword().text != ":=") smtlib::fail({"an assignment starts with :="});
        lexer_.open("a variable with its sort, such as (x Int)");
        const Term variable = reader_.read_variable();
        subproofs_.assign(variable, reader_.read(terms_.sort(variable), "the value"));
        lexer_.close();
      }
      locals.reveal(local);
    }
  }

  void read_step() {
    id_ = &lexer_.symbol("a name");
    const bool closes = !anchors_.empty() && anchors_.back().id == id_;
    if (closes) reader_.locals().remove(anchors_.back().first_local);
    Line line{id_};
    lexer_.open("a clause such as (cl p q)");
    if (lexer_.symbol("cl").text != "cl") smtlib::fail({"a clause starts with cl"});
    while (!lexer_.accept_close()) line.clause.push_back(reader_.read(kBool, "the literal"));
    const Attributes attributes = read_attributes(line.reliance);
    step_.clause = line.clause;
    step_.premises = premises_;
    step_.args = attributes.args;
    step_.cause = {};
    if (!(closes ? close_subproof(attributes, line.reliance) : follows(attributes, line.reliance))) {
      throw Rejection(
          join({attributes.rule->text, ": ", step_.cause.empty() ? "the step does not fit the rule" : step_.cause}));
    }
    if (std::exchange(step_.is_undecided, false)) ++holes_[std::string(attributes.rule->text)];
    add(std::move(line));
  }

  Attributes read_attributes(Reliance& reliance) {
    Attributes attributes;
    premises_.clear();
    while (lexer_.peek() != ')') {
      const std::string_view keyword = lexer_.keyword().text;
      if (keyword == ":rule") {
        attributes.rule = &lexer_.symbol("a rule");
      } else if (keyword == ":premises") {
        for (lexer_.open("a list of premises"); !lexer_.accept_close();) {
          const Line& premise = read_reference();
          premises_.emplace_back(premise.clause);
          step_.budget.charge(2 + premise.reliance.size());
          unite(reliance, premise.reliance);
        }
      } else if (keyword == ":discharge") {
        attributes.discharged.emplace();
        for (lexer_.open("a list of suppositions"); !lexer_.accept_close();) {
          const Line& supposition = read_reference();
          if (!supposition.is_assumed) throw Rejection(join({supposition.id->text, " is no supposition"}));
          attributes.discharged->push_back(supposition.clause[0]);
        }
      } else if (keyword == ":args") {
        read_arguments(attributes);
      } else {
        skip_attribute_value();
      }
    }
    if (attributes.rule == nullptr) smtlib::fail({"the step has no :rule"});
    return attributes;
  }

  // An unknown rule may have anything there. Its terms are read as far as they can be, for the names that they give.
  void read_arguments(Attributes& attributes) {
    lexer_.open("a list of arguments");
    while (!lexer_.accept_close()) {
      if (lexer_.peek() == '"') {
        const std::string text = smtlib::unquote_string(reader_.skip_value());
        if (attributes.label.empty()) attributes.label = text;
        continue;
      }
      const Lexer::Mark start = lexer_.mark();
      try {
        attributes.args.push_back(reader_.read());
      } catch (const smtlib::CommandError&) {
        if (attributes.rule == nullptr || rules_.contains(key_of(*attributes.rule))) throw;
        reader_.abandon();
        lexer_.rewind(start);
        reader_.skip_value();
      }
    }
  }

  static bool needs_anchor(std::string_view rule) {
    return rule == "subproof" || rule == "bind" || rule == "sko_forall" || rule == "sko_ex";
  }

  bool follows(const Attributes& attributes, Reliance& reliance) {
    const std::string_view rule = attributes.rule->text;
    const auto rows = rules_.find(key_of(*attributes.rule));
    if (rows != rules_.end()) return std::ranges::any_of(rows->second, [&](const Rule* row) { return fits(*row); });
    if (rule == "refl") return subproofs_.refl(reliance);
    if (needs_anchor(rule)) return step_.reject("the step closes no subproof");
    ++holes_[rule == "hole" && !attributes.label.empty() ? attributes.label : std::string(rule)];
    return true;
  }

  bool fits(const Rule& rule) {
    if (rule.premises != Rule::kAnyNumber && std::cmp_not_equal(premises_.size(), rule.premises)) {
      return step_.reject(rule.premises == 0 ? "it takes no premises" : "the number of premises is wrong");
    }
    Shape shape = step_.shape();
    return (rule.premise.empty() || shape.fits(rule.premise, premises_[0])) &&
           (rule.conclusion.empty() || shape.fits(rule.conclusion, step_.clause)) &&
           (rule.check == nullptr || rule.check(step_, shape));
  }

  bool close_subproof(const Attributes& attributes, Reliance& reliance) {
    const std::string_view rule = attributes.rule->text;
    const size_t first_line = anchors_.back().first_line;
    if (lines_.size() == first_line) return step_.reject("its subproof is empty");
    if (rules_.contains(key_of(*attributes.rule)) || rule == "refl") return step_.reject("it cannot close a subproof");
    const Terms last = lines_.back().clause;
    unite(reliance, lines_.back().reliance);
    bool is_right = false;
    if (rule == "subproof") {
      is_right = subproofs_.discharge(last, attributes.discharged ? &*attributes.discharged : nullptr);
    } else if (rule == "bind") {
      is_right = subproofs_.bind(last, reliance);
    } else if (needs_anchor(rule)) {
      is_right = subproofs_.skolemize(rule == "sko_ex" ? Binding::Exists : Binding::Forall, last, reliance);
    } else {
      is_right = follows(attributes, reliance);
    }
    for (; lines_.size() > first_line; lines_.pop_back()) positions_.erase(key_of(*lines_.back().id));
    anchors_.pop_back();
    subproofs_.close();
    std::erase(reliance, anchors_.size());
    return is_right;
  }

  const std::string& text_;
  TermStore& terms_;
  Lexer lexer_;
  Formulas formulas_;
  TermReader reader_;
  Step step_;
  Subproofs subproofs_{step_};
  Lowering lowering_{terms_};
  HashMap<uint64_t, std::vector<const Rule*>> rules_;
  std::map<std::string_view, Term> by_text_;
  HashSet<Term> asserted_;
  HashSet<Term> implied_;  // by definitions and built-in symbols; these are known only in lowered form

  std::vector<Line> lines_;  // all but those of closed subproofs
  HashMap<uint64_t, uint32_t> positions_;
  std::vector<Anchor> anchors_;
  std::vector<Terms> premises_;
  std::map<std::string, uint64_t> holes_;
  const Name* id_ = nullptr;
  const char* command_start_ = text_.data();
};

}  // namespace

std::string Verdict::text() const {
  if (kind == Kind::Valid) return "valid\n";
  if (kind != Kind::Holey) {
    const std::string line = "line " + std::to_string(position.line);
    return join({"invalid\n", step.empty() ? line : join({"step ", step, ", ", line}), ": ", cause, "\n"});
  }
  std::string lines = "holey\n";
  for (const auto& [name, count] : holes) lines += join({std::to_string(count), " ", name, "\n"});
  return lines;
}

bool is_proof(const std::string& text) {
  smtlib::Names names;
  Lexer lexer(names);
  lexer.start(text);
  try {
    skip_opening(lexer);
    for (const uint32_t depth = lexer.mark().depth; lexer.accept_open(); lexer.skip_to_depth(depth)) {
      const std::string_view command = lexer.symbol("a command").text;
      if (!command.starts_with("de")) return command == "assume" || command == "step" || command == "anchor";
    }
    return false;
  } catch (const smtlib::CommandError&) {
    return text.find("(assume ") != std::string::npos || text.find("(step ") != std::string::npos;
  }
}

Verdict check_proof(smtlib::SymbolTable& symbols, const smtlib::AssertionStack& problem, const std::string& proof,
                    Budget& budget, uint64_t work_per_search) {
  ProofChecker checker(symbols, proof, budget, work_per_search);
  checker.admit(problem);
  return checker.run();
}

}  // namespace herbrand::check::alethe
