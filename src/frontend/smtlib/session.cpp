#include "frontend/smtlib/session.hpp"

#include "frontend/explanation.hpp"
#include "frontend/smtlib/dialect.hpp"
#include "frontend/smtlib/error.hpp"
#include "frontend/smtlib/proof_text.hpp"

namespace herbrand::smtlib {
namespace {

std::string_view answer_text(Answer answer) {
  return answer == Answer::Sat ? "sat" : answer == Answer::Unsat ? "unsat" : "unknown";
}

// Whether a command of another solver, or a mistyped one, would have added to the problem.
bool sounds_essential(std::string_view command) {
  return command.starts_with("as") || command.starts_with("dec") || command.starts_with("def");
}

}  // namespace

std::span<const Session::Command> Session::commands() {
  static constexpr Command kCommands[] = {
      {"assert", &Session::assert_formula, true},
      {"check-sat", &Session::check_sat, false},
      {"check-sat-assuming", &Session::check_sat_assuming, false},
      {"declare-codatatype", &Session::declare_codatatypes, true},
      {"declare-codatatypes", &Session::declare_codatatypes, true},
      {"declare-const", &Session::declare<&Declarations::declare_const>, true},
      {"declare-datatype", &Session::declare<&Declarations::declare_datatype>, true},
      {"declare-datatypes", &Session::declare<&Declarations::declare_datatypes>, true},
      {"declare-fun", &Session::declare<&Declarations::declare_fun>, true},
      {"declare-sort", &Session::declare<&Declarations::declare_sort>, true},
      {"define-const", &Session::declare<&Declarations::define_const>, true},
      {"define-fun", &Session::declare<&Declarations::define_fun>, true},
      {"define-fun-rec", &Session::define_recursive<&Declarations::define_fun_rec>, true},
      {"define-funs-rec", &Session::define_recursive<&Declarations::define_funs_rec>, true},
      {"define-sort", &Session::declare<&Declarations::define_sort>, true},
      {"echo", &Session::echo, false},
      {"eval", &Session::eval, false},
      {"exit", &Session::exit, false},
      {"get-assertions", &Session::get_assertions, false},
      {"get-assignment", &Session::get_assignment, false},
      {"get-info", &Session::get_info, false},
      {"get-instantiations", &Session::get_instantiations, false},
      {"get-model", &Session::get_model, false},
      {"get-option", &Session::get_option, false},
      {"get-proof", &Session::get_proof, false},
      {"get-unsat-assumptions", &Session::get_unsat_assumptions, false},
      {"get-unsat-core", &Session::get_unsat_core, false},
      {"get-value", &Session::get_value, false},
      {"labels", &Session::labels, false},
      {"pop", &Session::pop, true},
      {"push", &Session::push, true},
      {"reset", &Session::reset, true},
      {"reset-assertions", &Session::reset_assertions, true},
      {"set-info", &Session::set_info, false},
      {"set-logic", &Session::set_logic, false},
      {"set-option", &Session::set_option, false},
  };
  return kCommands;
}

Session::Session(Lexer& lexer, Names& names, const Options& options, Host& host, Statistics earlier)
    : lexer_(lexer),
      host_(host),
      earlier_(std::move(earlier)),
      solver_(options),
      settings_(solver_.options(), host.outputs),
      symbols_(solver_.terms(), names),
      sorts_(lexer, symbols_.types()),
      parser_(lexer, symbols_, sorts_),
      declarations_(lexer, symbols_, sorts_, parser_),
      stack_(solver_, symbols_),
      evidence_(solver_, symbols_, stack_) {
  uint8_t row = 0;
  for (const Command& command : commands()) names.intern(command.name).command = ++row;
}

Session::Next Session::execute() {
  lexer_.open("'(' to start a command");
  command_start_ = lexer_.blamed();
  const Name& name = lexer_.symbol("a command");
  if (name.command == 0) {
    is_essential_ = sounds_essential(name.text);
    fail({"unsupported command ", name.text});
  }
  const Command& command = commands()[name.command - 1];
  is_essential_ = command.is_essential;
  if (only_reads_ &&
      (name.text.starts_with("get-") || name.text == "echo" || name.text == "eval" || name.text == "labels")) {
    lexer_.skip_to_depth(0);
    return next_;
  }
  is_essential_ |= only_reads_ && name.text.starts_with("check-sat");
  if (only_reads_ || options().wants_proof()) parser_.keep_notation();
  const SymbolTable::Mark before = symbols_.mark();
  try {
    (this->*command.run)();
  } catch (const CommandError&) {
    parser_.abandon();
    symbols_.undo_to(before);
    throw;
  } catch (const LimitReached& limit) {
    fail({name.text, " ran into a limit: ", limit.what()});
  }
  return next_;
}

void Session::end_command() {
  lexer_.close();
  lexer_.blame(command_start_);
}

void Session::reply(std::string text) const { settings_.regular_output().write(text += '\n'); }

void Session::succeed() const {
  if (settings_.flags().print_success && !only_reads_ && !host_.is_replaying) reply("success");
}

void Session::require(bool is_set, std::string_view option) const {
  if (!is_set) fail({"this needs (set-option :", option, " true) at the start"});
}

void Session::record(Transcript::Effect effect) {
  has_commands_ = true;
  if (options().certify || host_.is_dialogue) transcript_.add(command_text(), effect);
}

Statistics Session::statistics() const {
  Statistics totals = earlier_;
  accumulate(totals, solver_.statistics());
  return totals;
}

template <auto kRead>
void Session::declare() {
  (declarations_.*kRead)();
  end_command();
  record(Transcript::Effect::Declares);
  succeed();
}

template <auto kRead>
void Session::define_recursive() {
  std::vector<RecursiveFunction> group = (declarations_.*kRead)();
  end_command();
  stack_.define(std::move(group));
  record(Transcript::Effect::Declares);
  succeed();
}

void Session::declare_codatatypes() { fail_unsupported("codatatypes"); }

void Session::assert_formula() {
  const size_t known = symbols_.functions().size();
  const char* start = lexer_.position();
  parser_.name_by_lines(options().explain);
  const Term formula = coerce(solver_.terms(), parser_.parse(), kBool, "the assertion");
  AssertionStack::Assertion assertion{formula, nullptr, {}, parser_.as_written()};
  if (settings_.flags().produce_assertions || only_reads_) assertion.text = on_one_line({start, lexer_.position()});
  if (options().wants_proof() && solver_.terms().has_quantifier(formula))
    assertion.source.assign(start, lexer_.position());
  end_command();
  if (tracks_names()) {
    for (const Function& named : symbols_.functions().subspan(known)) {
      if (named.term == assertion.written) assertion.name = named.name;
    }
  }
  stack_.add(std::move(assertion));
  lacks_proofs_ |= !options().wants_proof();
  record(symbols_.functions().size() > known ? Transcript::Effect::AssertsAndNames : Transcript::Effect::Asserts);
  succeed();
}

uint32_t Session::read_level_count() {
  const uint32_t count = lexer_.peek() == ')' ? 1 : lexer_.numeral("a number of levels");
  end_command();
  return count;
}

void Session::push() {
  const uint32_t count = read_level_count();
  if (stack_.levels() + count > kNestingLimit) fail({"push goes beyond the limit of 1,000,000 levels"});
  for (uint32_t i = 0; i < count; ++i) {
    stack_.push();
    transcript_.push();
  }
  succeed();
}

void Session::pop() {
  const uint32_t count = read_level_count();
  if (count > stack_.levels()) {
    fail({"cannot pop ", count_of(count, "level"), ": the stack has ", std::to_string(stack_.levels())});
  }
  for (uint32_t i = 0; i < count; ++i) {
    stack_.pop(settings_.flags().global_declarations);
    transcript_.pop(settings_.flags().global_declarations);
  }
  succeed();
}

void Session::reset() {
  end_command();
  next_ = Next::Reset;
  succeed();
}

void Session::reset_assertions() {
  end_command();
  stack_.clear(settings_.flags().global_declarations);
  transcript_.clear(settings_.flags().global_declarations);
  succeed();
}

void Session::exit() {
  end_command();
  next_ = Next::Exit;
  succeed();
}

// Reads up to, but not including, a closing parenthesis. The terms may have any sort if `sort` is none.
SpelledTerms Session::read_terms(Sort sort) {
  SpelledTerms read;
  while (lexer_.peek() != ')') {
    const char* start = lexer_.position();
    const Term term = parser_.parse();
    read.terms.push_back(sort ? coerce(solver_.terms(), term, sort, "the assumption") : term);
    read.written.push_back(parser_.as_written());
    read.texts.push_back(on_one_line({start, lexer_.position()}));
  }
  return read;
}

// As in Z3, assumptions may follow the plain command too.
void Session::check_sat() { check(read_terms(kBool)); }

void Session::check_sat_assuming() {
  lexer_.open("a list of assumptions");
  SpelledTerms assumptions = read_terms(kBool);
  lexer_.close();
  check(std::move(assumptions));
}

void Session::check(SpelledTerms assumptions) {
  end_command();
  ++host_.queries;
  if (only_reads_) {
    if (host_.queries < final_query_) return;
    for (size_t i = 0; i < assumptions.terms.size(); ++i)
      stack_.add({assumptions.terms[i], nullptr, assumptions.texts[i], assumptions.written[i]});
    stack_.add_axioms();
    next_ = Next::Exit;
    return;
  }
  stack_.add_axioms();
  assumptions_ = std::move(assumptions.texts);
  were_assumptions_tracked_ = settings_.flags().produce_unsat_assumptions || tracks_names();
  lacks_proofs_ |= !options().wants_proof();
  if (host_.observer != nullptr) host_.observer->query_begins(solver_);
  const AssertionStack::Outcome& outcome =
      stack_.check(assumptions.terms, were_assumptions_tracked_, assumptions.written);
  if (host_.observer != nullptr) host_.observer->query_ends();
  if (options().certify && outcome.answer != Answer::Unknown) certify(outcome.answer);
  reply(std::string(answer_text(outcome.answer)));
  show_explanation(solver_.profiles(), options(), diagnostic_output());
  give_evidence(outcome.answer);
}

void Session::certify(Answer answer) {
  const Claim claim{answer, transcript_.script(command_text()),
                    [&] { return answer == Answer::Sat ? evidence_.definitions() : stack_.prove().text; }};
  if (auto objection = host_.certifier(claim, options(), diagnostic_output())) stack_.withdraw(std::move(*objection));
}

// What the options ask for after each answer.
void Session::give_evidence(Answer answer) {
  if (answer == Answer::Sat && options().model) reply(evidence_.model());
  if (answer != Answer::Unsat) return;
  if (options().core) reply(evidence_.unsat_core());
  if (options().instances) {
    require_proof();
    reply(instances_text(evidence_.proof()));
  }
  if (!options().proof.empty()) write_proof(options().proof, evidence_.proof(), host_.queries);
}

void Session::require_proof() { require(options().wants_proof() && !lacks_proofs_, "produce-proofs"); }

void Session::get_assertions() {
  end_command();
  require(settings_.flags().produce_assertions, "produce-assertions");
  std::string text = "(";
  for (const AssertionStack::Assertion& assertion : stack_.assertions()) {
    require(!assertion.text.empty(), "produce-assertions");
    text.append(text.size() > 1 ? "\n " : "").append(assertion.text);
  }
  reply(text + ")");
}

void Session::get_assignment() {
  end_command();
  reply(evidence_.assignment());
}

void Session::get_instantiations() {
  end_command();
  require_proof();
  reply(instances_text(evidence_.proof()));
}

void Session::get_model() {
  end_command();
  reply(evidence_.model());
}

void Session::get_proof() {
  end_command();
  require_proof();
  reply(join({"(\n", evidence_.proof().text, ")"}));
}

void Session::get_unsat_assumptions() {
  end_command();
  std::string text = evidence_.unsat_assumptions(assumptions_);
  require(were_assumptions_tracked_, "produce-unsat-assumptions");
  reply(std::move(text));
}

void Session::get_unsat_core() {
  end_command();
  require(tracks_names(), "produce-unsat-cores");
  reply(evidence_.unsat_core());
}

void Session::get_value() {
  lexer_.open("a list of terms");
  const SpelledTerms asked = read_terms({});
  lexer_.close();
  end_command();
  reply(evidence_.values(asked));
}

// Options may follow the term.
void Session::eval() {
  const char* start = lexer_.position();
  const Term term = parser_.parse();
  const std::string text = on_one_line({start, lexer_.position()});
  while (lexer_.peek() != ')') lexer_.skip_value();
  end_command();
  reply(evidence_.value(term, text));
}

void Session::labels() {
  end_command();
  reply(evidence_.labels());
}

// The standard keeps the quotes, but the clients that frame replies with `echo` expect Z3's bare text.
void Session::echo() {
  if (const Token token = lexer_.next(); token.kind != TokenKind::String) lexer_.reject(token, "a string");
  std::string text = unquote_string(lexer_.token_text());
  end_command();
  reply(std::move(text));
}

std::string Session::info(std::string_view keyword) {
  const auto attribute = [&](std::string_view value) { return join({"(", keyword, " ", value, ")"}); };
  if (keyword == ":name") return attribute(quote_string(identity_of(solver_.options()).name));
  if (keyword == ":version") return attribute(quote_string(identity_of(solver_.options()).version));
  if (keyword == ":rlimit") return attribute(std::to_string(std::min<uint64_t>(resources_used(), INT32_MAX)));
  if (keyword == ":authors") return attribute("\"The Herbrand authors\"");
  if (keyword == ":error-behavior") return attribute("continued-execution");
  if (keyword == ":assertion-stack-levels") return attribute(std::to_string(stack_.levels()));
  if (keyword == ":reason-unknown") {
    return attribute(quote_string(stack_.outcome() ? stack_.outcome()->reason_unknown : ""));
  }
  return keyword == ":all-statistics" ? statistics_list() : "unsupported";
}

uint64_t Session::resources_used() {
  const auto earlier = earlier_.find("work");
  return ((earlier == earlier_.end() ? 0 : earlier->second) + solver_.budget().work()) / kWorkPerResourceUnit;
}

std::string Session::statistics_list() {
  Statistics all = statistics();
  all["rlimit-count"] = resources_used();
  std::string text = "(";
  for (const auto& [name, value] : all) {
    text.append(text.size() > 1 ? "\n :" : ":").append(name).append(" ").append(std::to_string(value));
  }
  return text + ")";
}

void Session::get_info() {
  const std::string_view keyword = lexer_.keyword().text;
  end_command();
  reply(info(keyword));
}

void Session::get_option() {
  const std::string_view keyword = lexer_.keyword().text;
  end_command();
  reply(settings_.get(keyword.substr(1)).value_or("unsupported"));
}

void Session::set_info() {
  lexer_.keyword();
  if (lexer_.peek() != ')') lexer_.skip_value();
  end_command();
  succeed();
}

void Session::set_logic() {
  const std::string_view name = lexer_.symbol("the name of a logic").text;
  end_command();
  if (has_logic_) fail({"the logic is already set"});
  has_logic_ = true;
  symbols_.logic() = Logic(name);
  transcript_.set_logic(command_text());
  succeed();
}

void Session::set_option() {
  const std::string_view keyword = lexer_.keyword().text;
  const std::string_view value = lexer_.peek() == ')' ? "" : lexer_.skip_value();
  end_command();
  if (keyword == ":certify" && has_commands_) fail({"option certify can only be set at the start"});
  settings_.set(keyword.substr(1), value);
  if (host_.is_dialogue) transcript_.set_option(command_text(), keyword);
  succeed();
}

}  // namespace herbrand::smtlib
