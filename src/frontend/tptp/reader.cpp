#include "frontend/tptp/reader.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>

#include "frontend/tptp/formulas.hpp"

namespace herbrand::tptp {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kAssertedRoles[] = {
    "axiom",     "hypothesis", "definition",     "assumption", "lemma",       "theorem",
    "corollary", "plain",      "interpretation", "fi_domain",  "fi_functors", "fi_predicates",
};

std::optional<Dialect> dialect_of(std::string_view word) {
  if (word == "cnf") return Dialect::Clauses;
  if (word == "fof") return Dialect::Untyped;
  if (word == "tff" || word == "tcf") return Dialect::Typed;
  if (word == "thf") return Dialect::HigherOrder;
  return std::nullopt;
}

class Reader {
 public:
  Reader(Problem& problem, const std::string& library)
      : problem_(problem), vocabulary_(*problem.vocabulary), library_(library), builder_(vocabulary_) {}

  void read(const std::string& name) {
    files_.push_back({name, problem_.texts.front(), Lexer(problem_.texts.front())});
    try {
      // An empty file is more likely a failed export than a satisfiable problem.
      if (lexer().peek().tag == Tag::End) Lexer::reject(lexer().peek(), "a formula");
      while (!files_.empty()) {
        if (lexer().peek().tag == Tag::End) {
          close_file();
        } else {
          read_statement();
        }
      }
    } catch (const Fault& fault) {
      Position position;
      position.advance({files_.back().text.data(), fault.place});
      throw InputError(files_.back().name + ":" + std::to_string(position.line) + ":" +
                       std::to_string(position.column) + ": " + fault.what());
    }
    for (const Term axiom : vocabulary_.axioms()) problem_.axioms.push_back({axiom});
    if (conjectures_.empty()) return;
    TermStore& terms = vocabulary_.terms;
    const Term conjecture = conjectures_.size() == 1 ? conjectures_[0] : terms.make(Kind::And, conjectures_);
    problem_.goals.push_back({terms.negate(conjecture), std::move(conjecture_names_)});
    problem_.has_conjecture = true;
  }

 private:
  struct File {
    std::string name;
    std::string_view text;
    Lexer lexer;
    std::vector<std::string_view> selection{};   // empty for all
    HashMap<std::string_view, bool> is_found{};  // of each name in the selection
  };

  Lexer& lexer() { return files_.back().lexer; }

  void close_file() {
    const File file = std::move(files_.back());
    files_.pop_back();
    for (const std::string_view name : file.selection) {
      if (!file.is_found.at(name)) fail(name, {file.name, " has no formula named '", name, "'"});
    }
  }

  std::string_view read_name() {
    const Token name = lexer().take();
    if (name.tag != Tag::Word && name.tag != Tag::Number) Lexer::reject(name, "the name of a formula");
    return name.text;
  }

  void read_statement() {
    const Token head = lexer().take();
    const std::optional<Dialect> dialect = dialect_of(head.text);
    if (head.tag != Tag::Word || (!dialect && head.text != "include")) {
      Lexer::reject(head, "cnf, fof, tff, tcf, thf or include");
    }
    lexer().expect(Tag::Open, "'('");
    if (!dialect) return read_include();
    const std::string_view name = read_name();
    lexer().expect(Tag::Comma, "','");
    const std::string_view role = lexer().expect(Tag::Word, "a role").text;
    if (role == "logic") fail(role, {"non-classical logics are not supported"});
    if (lexer().peek().text == "-") skip_until(Tag::Comma);
    lexer().expect(Tag::Comma, "','");
    const NodeIndex root = syntax_.parse(lexer());
    if (lexer().accept(Tag::Comma)) skip_until(Tag::Close);
    end_statement();
    // A selection often leaves out the types that its formulas need.
    if (!is_selected(name) && role != "type") return;
    vocabulary_.usage.types |= dialect >= Dialect::Typed;
    vocabulary_.usage.higher_order |= dialect == Dialect::HigherOrder;
    const bool is_quoted = *(name.data() - 1) == '\'';
    add(is_quoted ? std::string_view(name.data() - 1, name.size() + 2) : name, role, root, *dialect);
  }

  void add(std::string_view name, std::string_view role, NodeIndex root, Dialect dialect) {
    if (role == "type") return vocabulary_.declare(syntax_, syntax_[root]);
    if (role == "conjecture" || role == "question") {
      conjectures_.push_back(builder_.build(syntax_, root, dialect));
      conjecture_names_.push_back(name);
    } else if (role == "negated_conjecture") {
      problem_.goals.push_back({builder_.build(syntax_, root, dialect), {name}});
    } else if (std::ranges::find(kAssertedRoles, role) != std::end(kAssertedRoles)) {
      problem_.axioms.push_back({builder_.build(syntax_, root, dialect), {name}});
    } else {
      fail(role, {"'", role, "' is not a role that a formula can have"});
    }
  }

  // Passes over annotations, up to that token outside all brackets.
  void skip_until(Tag end) {
    for (size_t depth = 0; depth > 0 || lexer().peek().tag != end;) {
      const Token token = lexer().take();
      const bool closes = token.tag == Tag::Close || token.tag == Tag::CloseList;
      if (token.tag == Tag::End || (closes && depth == 0) || token.tag == Tag::Period) Lexer::reject(token, "')'");
      if (token.tag == Tag::Open || token.tag == Tag::OpenList) ++depth;
      if (closes) --depth;
    }
  }

  void end_statement() {
    lexer().expect(Tag::Close, "')'");
    lexer().expect(Tag::Period, "'.'");
  }

  bool is_selected(std::string_view name) {
    for (auto file = files_.rbegin(); file != files_.rend(); ++file) {
      if (file->selection.empty()) continue;
      if (!file->is_found.contains(name)) return false;
      file->is_found[name] = true;
    }
    return true;
  }

  void read_include() {
    const std::string_view written = lexer().expect(Tag::Word, "a file's name in single quotes").text;
    std::vector<std::string_view> selection;
    if (lexer().accept(Tag::Comma) && !lexer().accept(Tag::Product)) {
      lexer().expect(Tag::OpenList, "'[' and the names of formulas");
      do selection.push_back(read_name());
      while (lexer().accept(Tag::Comma));
      lexer().expect(Tag::CloseList, "',' or ']'");
    }
    end_statement();
    const std::string path = locate(written);
    for (const File& file : files_) {
      std::error_code error;
      if (fs::equivalent(file.name, path, error)) fail(written, {path, " includes itself"});
    }
    try {
      problem_.texts.push_back(Input(path).read_all());
    } catch (const InputError& error) {
      fail(written, {error.what()});
    }
    files_.push_back({path, problem_.texts.back(), Lexer(problem_.texts.back()), std::move(selection)});
    for (const std::string_view name : files_.back().selection) files_.back().is_found[name] = false;
  }

  [[nodiscard]] std::string locate(std::string_view written) const {
    std::string name;
    for (size_t i = 0; i < written.size(); ++i) {
      const bool is_escape = written.substr(i).starts_with("\\\\") || written.substr(i).starts_with("\\'");
      name += written[is_escape ? ++i : i];
    }
    std::vector<fs::path> folders{fs::path(files_.back().name).parent_path(), fs::path(files_[0].name).parent_path()};
    if (!library_.empty()) folders.emplace_back(library_);
    for (const fs::path& folder : folders) {
      std::error_code error;
      if (fs::exists(folder / name, error)) return folder / name;
    }
    fail(written, {"cannot find ", name, " beside this file",
                   library_.empty() ? ", and the environment variable TPTP is not set" : " or under ", library_});
  }

  Problem& problem_;
  Vocabulary& vocabulary_;
  const std::string& library_;
  Syntax syntax_;
  FormulaBuilder builder_;
  std::vector<File> files_;
  std::vector<Term> conjectures_;
  std::vector<std::string_view> conjecture_names_;
};

Problem read_text(TermStore& terms, std::string text, const std::string& name, const std::string& library,
                  bool guarded) {
  Problem problem;
  problem.texts.push_back(std::move(text));
  problem.vocabulary = std::make_unique<Vocabulary>(terms, guarded);
  Reader(problem, library).read(name);
  return problem;
}

}  // namespace

Problem read_problem(TermStore& terms, Input& input, const std::string& library) {
  Problem problem = read_text(terms, input.read_all(), input.name(), library, false);
  if (!problem.vocabulary->usage.needs_guards()) return problem;
  return read_text(terms, problem.texts.front(), input.name(), library, true);
}

}  // namespace herbrand::tptp
