#include "frontend/smtlib/interpreter.hpp"

#include <algorithm>
#include <new>
#include <tuple>

#include "frontend/smtlib/command_stream.hpp"
#include "frontend/smtlib/error.hpp"

namespace herbrand::smtlib {

Interpreter::Interpreter(Options options, Host host) : initial_options_(std::move(options)), host_(host) {
  start_session();
}

void Interpreter::start_session() {
  Statistics earlier = session_ ? session_->statistics() : Statistics();
  // The old session must give up its names before the new one takes them.
  session_.reset();
  session_ = std::make_unique<Session>(lexer(), scanner_->names, initial_options_, host_, std::move(earlier));
  if (final_query_ > 0) session_->only_read(final_query_);
}

void Interpreter::open(std::string name, std::string text) {
  source_name_ = std::move(name);
  text_ = std::move(text);
  counted_ = 0;
  position_ = {};
  lexer().start(text_);
}

bool Interpreter::run_script(std::string name, std::string text) {
  open(std::move(name), std::move(text));
  return run_commands();
}

bool Interpreter::run_commands() {
  Status status = Status::Running;
  while (status == Status::Running && !lexer().at_end()) status = run_command(false);
  return status != Status::Stopped;
}

bool Interpreter::run_dialogue(Input& input) {
  source_name_ = input.name();
  host_.is_dialogue = true;
  CommandStream stream(input);
  Status status = Status::Running;
  while (status == Status::Running && stream.next(text_)) {
    if (is_worth_renewing()) renew_session();
    bytes_since_renewal_ += text_.size();
    lexer().start(text_, position_.line);
    if (!lexer().at_end()) status = run_command(true);
    position_of(text_.data() + text_.size());
    counted_ = 0;
  }
  return status != Status::Stopped;
}

bool Interpreter::is_worth_renewing() {
  constexpr size_t kFewBytes = 1 << 19;
  if (bytes_since_renewal_ < kFewBytes + 4 * session_->transcript().bytes()) return false;
  // An explanation names the lines of the dialogue, and the last query's evidence must last until the next.
  if (session_->options().explain) return false;
  return !session_->stack().outcome() || on_one_line(text_).starts_with("(check-sat");
}

// What is gone can leave a trace that the commands in force rely on, such as a name from get-value, or the instance of
// a datatype that gives `nil` its sort. Then the old session stays.
void Interpreter::renew_session() {
  bytes_since_renewal_ = 0;
  const std::string commands = session_->transcript().replay();
  auto scanner = std::make_unique<Scanner>();
  auto session =
      std::make_unique<Session>(scanner->lexer, scanner->names, initial_options_, host_, session_->statistics());
  const auto extent = [](SymbolTable& symbols) {
    const SymbolTable::Mark mark = symbols.mark();
    return std::tuple(mark.functions, mark.sorts, mark.labels, symbols.logic().is_higher_order());
  };
  bool has_failed = false;
  host_.is_replaying = true;
  try {
    for (scanner->lexer.start(commands); !scanner->lexer.at_end();) session->execute();
  } catch (const std::exception&) {
    has_failed = true;
  }
  host_.is_replaying = false;
  if (has_failed || extent(session->symbols()) != extent(session_->symbols())) return;
  session->options() = session_->options();
  session_ = std::move(session);
  scanner_ = std::move(scanner);
}

bool Interpreter::read_problem(std::string name, std::string text, uint64_t query) {
  final_query_ = query;
  session_->only_read(query);
  open(std::move(name), std::move(text));
  if (!run_commands()) return false;
  if (query == 1 || host_.queries == query) return true;
  report("the script has no query " + std::to_string(query));
  return false;
}

std::optional<ModelText> Interpreter::read_model(std::string name, std::string text) {
  reveal_model_comments(text);
  open(std::move(name), std::move(text));
  try {
    return session_->read_model();
  } catch (const CommandError& error) {
    report(error.what());
    return std::nullopt;
  }
}

Interpreter::Status Interpreter::run_command(bool is_dialogue) {
  try {
    try {
      const Session::Next next = session_->execute();
      if (next == Session::Next::Reset) start_session();
      return next == Session::Next::Exit ? Status::Exited : Status::Running;
    } catch (const SyntaxError&) {
      throw;
    } catch (const CommandError& error) {
      report(error.what());
      if (is_dialogue) return Status::Running;
      if (session_->was_essential()) return Status::Stopped;
      lexer().skip_to_depth(0);
      return Status::Running;
    }
  } catch (const SyntaxError& error) {
    report(error.what());
    return is_dialogue ? Status::Running : Status::Stopped;
  } catch (const std::bad_alloc&) {
    if (!session_) throw;
    report("out of memory");
    return Status::Stopped;
  }
}

Position Interpreter::position_of(const char* place) {
  const size_t offset = std::max<size_t>(place - text_.data(), counted_);
  position_.advance(std::string_view(text_).substr(counted_, offset - counted_));
  counted_ = offset;
  return position_;
}

void Interpreter::report(std::string_view message) {
  const Position at = position_of(lexer().blamed());
  std::string text = join({source_name_, ":", std::to_string(at.line), ":", std::to_string(at.column), ": ", message});
  // Clients read a reply as one line.
  std::replace(text.begin(), text.end(), '\n', ' ');
  session_->reply(join({"(error ", quote_string(text), ")"}));
}

}  // namespace herbrand::smtlib
