#include <algorithm>
#include <charconv>
#include <numeric>
#include <utility>

#include "frontend/cursor.hpp"
#include "frontend/qdimacs/problem.hpp"
#include "util/hash.hpp"

namespace herbrand::qdimacs {
namespace {

class DimacsReader {
 public:
  DimacsReader(std::string_view text, const std::string& file, Problem& problem, Budget& budget)
      : cursor_(text, file), problem_(problem), budget_(budget) {}

  void read() {
    read_header();
    while (has_token() && (cursor_.peek() == 'a' || cursor_.peek() == 'e' || cursor_.peek() == 'd')) read_quantifier();
    // Some old collections end their files with a percent sign.
    while (has_token() && cursor_.peek() != '%') problem_.formula.clauses.push_back(read_list(true));
    if (cursor_.take('%')) read_trailer();
    renumber();
    build_prefix();
    compare_counts();
  }

 private:
  struct Quantifier {
    char kind;
    size_t offset;
    std::vector<Lit> variables;
  };

  bool has_token() {
    for (cursor_.skip_space(); cursor_.peek() == 'c'; cursor_.skip_space()) cursor_.skip_line();
    return !cursor_.is_at_end();
  }

  int32_t read_number(const char* expected) {
    const size_t start = cursor_.offset();
    std::string_view word = cursor_.take_word();
    if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
    int32_t value = 0;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
    if (error == std::errc::result_out_of_range || value == INT32_MIN) {
      cursor_.fail(start, "the number is beyond the limit of 2,147,483,647");
    }
    if (error == std::errc() && end == word.end()) return value;
    if (word == "a" || word == "e" || word == "d") {
      cursor_.fail(start, "a quantifier must come before the clauses, and after the 0 that ends the one before it");
    }
    cursor_.fail(start, std::string("expected ") + expected);
  }

  void read_header() {
    has_token();
    header_ = cursor_.offset();
    for (const std::string_view word : {"p", "cnf"}) {
      if (cursor_.take_word() != word) cursor_.fail(header_, "expected the header, p cnf VARIABLES CLAUSES");
      cursor_.skip_blanks();
    }
    for (uint64_t* count : {&problem_.stated_variables, &problem_.stated_size}) {
      const int32_t value = read_number("a count in the header");
      if (value < 0) cursor_.fail(header_, "a count in the header is negative");
      *count = value;
      cursor_.skip_blanks();
    }
    if (cursor_.peek() != '\n' && cursor_.peek() != 'c')
      cursor_.fail(cursor_.offset(), "expected the end of the header");
  }

  void read_trailer() {
    cursor_.skip_space();
    cursor_.take('0');
    if (has_token()) cursor_.fail(cursor_.offset(), "expected the end of the file after %");
  }

  // Variables are numbered as they first appear, until `renumber`.
  std::vector<Lit> read_list(bool is_clause) {
    const size_t start = cursor_.offset();
    list_.clear();
    while (has_token()) {
      budget_.charge(2);
      const size_t offset = cursor_.offset();
      const int32_t number = read_number(is_clause ? "a literal, or 0" : "a variable, or 0");
      if (number == 0) return list_;
      if (number < 0 && !is_clause) cursor_.fail(offset, "a quantified variable cannot be negated");
      const auto [place, is_new] = variables_.try_emplace(std::abs(number), numbers_.size());
      if (is_new) numbers_.push_back(std::abs(number));
      list_.emplace_back(place->second, number < 0);
    }
    cursor_.fail(start, std::string("the file ends before the 0 of this ") + (is_clause ? "clause" : "quantifier"));
  }

  void read_quantifier() {
    Quantifier quantifier{cursor_.peek(), cursor_.offset(), {}};
    if (cursor_.take_word().size() != 1) cursor_.fail(quantifier.offset, "expected a quantifier or a clause");
    quantifier.variables = read_list(false);
    if (quantifier.kind == 'd' && quantifier.variables.empty()) cursor_.fail(quantifier.offset, "d needs a variable");
    quantifiers_.push_back(std::move(quantifier));
  }

  // Without gaps, but in the order of the file's numbers, which tells how a circuit was encoded.
  void renumber() {
    std::vector<BoolVar> order(numbers_.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](BoolVar a, BoolVar b) { return numbers_[a] < numbers_[b]; });
    std::vector<BoolVar> renamed(order.size());
    for (BoolVar var = 1; var < order.size(); ++var) {
      budget_.charge(4);
      renamed[order[var]] = var;
      problem_.names.push_back(std::to_string(numbers_[order[var]]));
    }
    const auto rename = [&](std::vector<Lit>& lits) {
      budget_.charge(1 + lits.size() / 4);
      for (Lit& lit : lits) lit = Lit(renamed[lit.var()], lit.negative());
    };
    for (Quantifier& quantifier : quantifiers_) rename(quantifier.variables);
    for (qbf::Clause& clause : problem_.formula.clauses) rename(clause);
  }

  void bind(const Quantifier& quantifier, Lit lit) {
    if (is_bound_[lit.var()])
      cursor_.fail(quantifier.offset, "variable " + problem_.names[lit.var()] + " is quantified twice");
    is_bound_[lit.var()] = true;
  }

  void add_dependent(const Quantifier& quantifier) {
    qbf::Prefix& prefix = problem_.formula.prefix;
    std::vector<BoolVar> set;
    for (const Lit lit : Lits(quantifier.variables).subspan(1)) {
      if (lit.var() >= prefix.variable_count() || !prefix.is_universal(lit.var())) {
        cursor_.fail(quantifier.offset, "the dependency " + problem_.names[lit.var()] + " is not a universal variable");
      }
      set.push_back(lit.var());
    }
    budget_.charge(4 + set.size());
    bind(quantifier, quantifier.variables[0]);
    prefix.add_existential(quantifier.variables[0].var(), prefix.add_set(std::move(set)));
  }

  void build_prefix() {
    qbf::Prefix& prefix = problem_.formula.prefix;
    is_bound_.resize(numbers_.size());
    for (const Quantifier& quantifier : quantifiers_) {
      if (quantifier.kind == 'd') continue;
      for (const Lit lit : quantifier.variables) {
        bind(quantifier, lit);
        quantifier.kind == 'a' ? prefix.add_universal(lit.var()) : prefix.add_existential(lit.var());
      }
    }
    for (const Quantifier& quantifier : quantifiers_) {
      if (quantifier.kind == 'd') add_dependent(quantifier);
    }
    const qbf::SetId outermost = prefix.add_set({});
    for (BoolVar var = 1; var < is_bound_.size(); ++var) {
      if (!is_bound_[var]) prefix.add_existential(var, outermost);
    }
    prefix.finish();
  }

  void compare_counts() {
    const auto warn = [&](uint64_t stated, const char* what, const std::string& found) {
      const std::string message = "warning: the header counts " + std::to_string(stated) + what + found;
      problem_.warnings += cursor_.locate(header_, message) + "\n";
    };
    if (*std::max_element(numbers_.begin(), numbers_.end()) > problem_.stated_variables) {
      warn(problem_.stated_variables, " variables, but the greatest is ", problem_.names.back());
    }
    if (problem_.formula.clauses.size() != problem_.stated_size) {
      warn(problem_.stated_size, " clauses, but the file has ", std::to_string(problem_.formula.clauses.size()));
    }
  }

  Cursor cursor_;
  Problem& problem_;
  Budget& budget_;
  size_t header_ = 0;
  HashMap<uint64_t, BoolVar> variables_;
  std::vector<uint32_t> numbers_{0};
  std::vector<Quantifier> quantifiers_;
  std::vector<bool> is_bound_;
  std::vector<Lit> list_;
};

}  // namespace

void read_dimacs(std::string_view text, const std::string& file, Problem& problem, Budget& budget) {
  DimacsReader(text, file, problem, budget).read();
}

}  // namespace herbrand::qdimacs
