#include "proof/alethe.hpp"

#include <algorithm>
#include <charconv>

#include "proof/term_text.hpp"

namespace herbrand::proof {
namespace {

using Form = Proof::Form;

class AlethePrinter {
 public:
  AlethePrinter(Proof& proof, Variables& variables, const Signature& declared)
      : proof_(proof), variables_(variables), text_(proof, variables, declared, out_), states_(proof.size()) {}

  std::string print(Lines lines, const std::function<std::string(Line)>& source_of) {
    out_.reserve(100 * lines.size());
    for (const Line line : lines) survey(line);
    std::vector<std::pair<Line, std::string>> assumptions;
    for (const Line line : lines) {
      if (proof_[line].form != Form::Assumption) continue;
      assumptions.emplace_back(line, proof_.terms().has_quantifier(proof_.formula(line)) ? source_of(line) : "");
      text_.count(proof_.formula(line));
    }
    text_.write_definitions();
    for (const auto& [line, source] : assumptions) write_assumption(line, source);
    for (const auto& [line, source] : assumptions) {
      if (!source.empty()) write_renaming(line);
    }
    for (const Line line : lines) {
      if (!states_[line.id].is_local || line == lines.back()) write_with_premises(line);
    }
    return std::move(out_);
  }

 private:
  struct State {
    uint32_t number = 0;  // while it is in sight
    bool is_local = false;
    bool is_supposed = false;
  };

  void survey(Line line) {
    const Proof::Entry& entry = proof_[line];
    State& state = states_[line.id];
    const bool closes = entry.form >= Form::Discharge;
    state.is_supposed = entry.form == Form::Supposition;
    for (const Line premise : entry.premises) {
      state.is_supposed |= states_[premise.id].is_supposed && entry.form != Form::Discharge;
      state.is_local |= states_[premise.id].is_local && !closes;
    }
    state.is_local |= state.is_supposed;
    for (const Term literal : entry.clause) {
      text_.count(literal);
      state.is_local = state.is_local || variables_.rank(literal) > 0;
    }
    for (const Term arg : entry.args) {
      text_.count(arg);
      state.is_local = state.is_local || (!closes && variables_.rank(arg) > 0);
    }
  }

  void write_id(uint32_t number) {
    char digits[11] = "t";
    out_.append(digits, std::to_chars(digits + 1, digits + sizeof digits, number).ptr);
  }

  void write_ids(std::string_view keyword, Lines lines) {
    if (lines.empty()) return;
    out_ += keyword;
    for (const Line& line : lines) {
      out_ += &line == lines.data() ? '(' : ' ';
      write_id(states_[line.id].number);
    }
    out_ += ')';
  }

  void reveal(Line line, uint32_t number) {
    states_[line.id].number = number;
    in_sight_.push_back(line);
  }

  void write_assumption(Line line, std::string_view source = {}) {
    reveal(line, ++count_);
    out_ += "(assume ";
    write_id(count_);
    out_ += ' ';
    if (source.empty()) {
      text_.write(proof_.formula(line));
    } else {
      out_.append("(! ").append(source).append(" :named ");
      text_.write_name('a', count_);
      out_ += ')';
    }
    out_ += ")\n";
  }

  // From here on the line is cited with the proof's own names.
  void write_renaming(Line line) {
    const uint32_t quoted = states_[line.id].number;
    const auto write = [&](std::string_view before, std::string_view between, std::string_view after) {
      out_ += "(step ";
      write_id(++count_);
      out_ += before;
      if (!between.empty()) text_.write_name('a', quoted);
      out_ += between;
      text_.write(proof_.formula(line));
      out_ += after;
    };
    write(" (cl (= ", " ", ")) :rule refl)\n");
    write(" (cl (not ", ") ", ") :rule equiv1 :premises (");
    write_id(count_ - 1);
    out_ += "))\n";
    write(" (cl ", "", ") :rule resolution :premises (");
    write_id(count_ - 1);
    out_ += ' ';
    write_id(quoted);
    out_ += "))\n";
    states_[line.id].number = count_;
  }

  void begin_step(uint32_t number, Terms clause, std::string_view rule) {
    out_ += "(step ";
    write_id(number);
    out_ += " (cl";
    for (const Term literal : clause) {
      out_ += ' ';
      text_.write(literal);
    }
    out_.append(") :rule ").append(rule);
  }

  void write_step(Line line) {
    const Proof::Entry& entry = proof_[line];
    reveal(line, ++count_);
    begin_step(count_, entry.clause, entry.form == Form::Hole ? "hole" : entry.rule);
    write_ids(" :premises ", entry.premises);
    if (entry.form == Form::Hole) out_.append(" :args (\"").append(entry.rule).append("\")");
    for (const Term& arg : entry.args) {
      out_ += &arg == entry.args.data() ? " :args (" : " ";
      text_.write(arg);
    }
    out_ += entry.args.empty() ? ")\n" : "))\n";
  }

  void write_anchor(uint32_t number, const Proof::Entry& entry) {
    out_ += "(anchor :step ";
    write_id(number);
    const bool has_values = entry.form == Form::Witnesses;
    const size_t count = entry.args.size() / (has_values ? 2 : 1);
    for (size_t i = 0; i < count; ++i) {
      out_.append(i == 0 ? " :args (" : " ").append(has_values ? "(:= " : "");
      text_.write_declaration(entry.args[i]);
      if (!has_values) continue;
      out_ += ' ';
      text_.write(entry.args[count + i]);
      out_ += ')';
    }
    out_ += count == 0 ? ")\n" : "))\n";
  }

  // This recurses as deep as subproofs nest, which those who make them bound.
  void write_subproof(Line line) {
    const Proof::Entry& entry = proof_[line];
    const uint32_t number = ++count_;
    const size_t outer = in_sight_.size();
    write_anchor(number, entry);
    const Lines suppositions = entry.premises.first(entry.premises.size() - 1);
    for (const Line supposition : suppositions) write_assumption(supposition);
    const Line last = entry.premises.back();
    if (states_[last.id].number == 0) {
      write_with_premises(last);
    } else {
      begin_step(++count_, proof_.clause(last), "reordering");
      write_ids(" :premises ", {last});
      out_ += ")\n";
    }
    begin_step(number, entry.clause, entry.rule);
    write_ids(" :discharge ", suppositions);
    out_ += ")\n";
    for (; in_sight_.size() > outer; in_sight_.pop_back()) states_[in_sight_.back().id].number = 0;
    reveal(line, number);
  }

  void write_with_premises(Line root) {
    const size_t base = path_.size();
    const auto enter = [&](Line line) {
      if (states_[line.id].number != 0) return;
      if (proof_[line].form >= Form::Discharge) return write_subproof(line);
      path_.emplace_back(line, 0);
    };
    for (enter(root); path_.size() > base;) {
      const auto [line, next] = path_.back();
      if (next < proof_[line].premises.size()) {
        ++path_.back().second;
        enter(proof_[line].premises[next]);
      } else {
        path_.pop_back();
        write_step(line);
      }
    }
  }

  Proof& proof_;
  Variables& variables_;
  std::string out_;
  TermText text_;
  std::vector<State> states_;
  std::vector<Line> in_sight_;
  std::vector<std::pair<Line, uint32_t>> path_;
  uint32_t count_ = 0;
};

}  // namespace

std::string to_alethe(Proof& proof, Variables& variables, const Signature& declared, Lines lines,
                      const std::function<std::string(Line)>& source_of) {
  return AlethePrinter(proof, variables, declared).print(lines, source_of);
}

}  // namespace herbrand::proof
