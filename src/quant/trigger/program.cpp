#include "quant/trigger/program.hpp"

#include <algorithm>

namespace herbrand::quant {
namespace {

using Op = Instruction::Op;

class Compiler {
 public:
  Compiler(const Context& context, TriggerState& state)
      : context_(context),
        terms_(context.terms),
        state_(state),
        bound_(state.quantifier->variable_count(), kNoRegister) {}

  Program run(Trigger parts, size_t first) {
    expect_arguments(parts[first], allocate(1 + terms_.arity(parts[first])) + 1);
    parts.erase(parts.begin() + first);
    for (match_expected(parts.empty()); !parts.empty(); match_expected(parts.empty())) {
      const auto next = std::ranges::max_element(parts, {}, [&](Term part) { return join_merit(part); });
      const Term part = *next;
      parts.erase(next);
      join(part);
    }
    emit({.op = Op::Yield, .trigger = &state_, .registers = bound_});
    return std::move(program_);
  }

 private:
  struct Expectation {
    Term pattern;
    Register holder;
  };

  Register allocate(uint32_t count) { return (program_.register_count += count) - count; }
  void emit(Instruction instruction) { program_.instructions.push_back(std::move(instruction)); }
  Node node_of(Term closed) { return context_.ground.encoding().node(closed, state_.quantifier->generation); }
  [[nodiscard]] bool is_variable(Term term) const { return terms_.kind(term) == Kind::Var; }
  [[nodiscard]] bool is_linear(Term term) const {
    return terms_.kind(term) == Kind::Add || terms_.kind(term) == Kind::Scale;
  }

  void expect_arguments(Term pattern, Register first, size_t except = SIZE_MAX) {
    for (size_t i = 0; i < terms_.arity(pattern); ++i) {
      if (i != except) expected_.push_back({terms_.arg(pattern, i), static_cast<Register>(first + i)});
    }
  }

  // Whether lookups alone find its class.
  [[nodiscard]] bool is_determined(Term pattern) const {
    if (terms_.is_closed(pattern)) return true;
    if (is_variable(pattern)) return bound_[terms_.payload(pattern)] != kNoRegister;
    return !is_linear(pattern) && !is_symmetric(terms_, pattern) &&
           std::ranges::all_of(terms_.args(pattern), [&](Term arg) { return is_determined(arg); });
  }

  // The unbound variables of a sum over variables and closed terms; `is_plain` turns false for any other sum.
  std::vector<uint32_t> unknowns_of(Term sum, bool& is_plain) const {
    std::vector<uint32_t> unknowns;
    for (const Term monomial : monomials_of(terms_, sum)) {
      const Term factor = factor_of(terms_, monomial);
      is_plain &= terms_.is_closed(factor) || is_variable(factor);
      if (is_variable(factor) && !is_determined(factor)) unknowns.push_back(terms_.payload(factor));
    }
    return unknowns;
  }

  // Lower goes first: tests, then lookups, then choices. A sum waits for its variables.
  [[nodiscard]] int urgency(Term pattern) const {
    if (terms_.is_closed(pattern) || is_variable(pattern)) return 0;
    if (is_linear(pattern)) {
      bool is_plain = true;
      return 3 + static_cast<int>(unknowns_of(pattern, is_plain).size());
    }
    return is_determined(pattern) ? 1 : 2;
  }

  void match_expected(bool is_last_part) {
    while (!expected_.empty()) {
      const auto next =
          std::ranges::min_element(expected_, {}, [&](const Expectation& e) { return urgency(e.pattern); });
      if (urgency(next->pattern) > 4 && !is_last_part) return;
      const Expectation expectation = *next;
      expected_.erase(next);
      match(expectation.pattern, expectation.holder);
    }
  }

  void match(Term pattern, Register holder) {
    if (terms_.is_closed(pattern)) return emit({.op = Op::Check, .in = holder, .node = node_of(pattern)});
    if (is_determined(pattern)) return emit({.op = Op::Compare, .in = holder, .other = look_up(pattern, false)});
    if (is_variable(pattern)) {
      bound_[terms_.payload(pattern)] = holder;
      return;
    }
    if (is_linear(pattern) && match_sum(pattern, holder)) return;
    const Register out = allocate(terms_.arity(pattern));
    emit(choice(Op::Descend, pattern, holder, out));
    expect_arguments(pattern, out);
  }

  bool match_sum(Term sum, Register holder) {
    bool is_plain = true;
    const std::vector<uint32_t> unknowns = unknowns_of(sum, is_plain);
    if (!is_plain || unknowns.size() > 1) return false;
    Instruction instruction{.op = Op::Equate, .in = holder, .sum = sum, .registers = bound_};
    if (!unknowns.empty()) {
      instruction.op = Op::Solve;
      instruction.other = unknowns[0];
      instruction.out = bound_[unknowns[0]] = allocate(1);
    }
    emit(std::move(instruction));
    return true;
  }

  Instruction choice(Op op, Term pattern, Register in, Register out) {
    return {.op = op,
            .is_symmetric = is_symmetric(terms_, pattern),
            .in = in,
            .out = out,
            .arity = terms_.arity(pattern),
            .label = context_.egraph.label_of(pattern)};
  }

  Register look_up(Term pattern, bool is_top) {
    if (is_variable(pattern)) return bound_[terms_.payload(pattern)];
    Instruction instruction{.op = Op::Lookup, .is_top = is_top};
    if (terms_.is_closed(pattern)) {
      instruction.op = Op::Load;
      instruction.node = node_of(pattern);
    } else {
      instruction.label = context_.egraph.label_of(pattern);
      for (const Term arg : terms_.args(pattern)) instruction.registers.push_back(look_up(arg, false));
    }
    const Register out = instruction.out = allocate(1);
    emit(std::move(instruction));
    return out;
  }

  // The argument positions from `pattern` down to a determined subterm, last first. Closed ones count if `any`.
  bool find_anchor(Term pattern, bool any, std::vector<uint32_t>& path) const {
    if (is_linear(pattern) || terms_.is_closed(pattern)) return false;
    const Terms args = terms_.args(pattern);
    for (const bool is_direct : {true, false}) {
      for (uint32_t i = 0; i < args.size(); ++i) {
        if (is_direct ? is_determined(args[i]) && (any || !terms_.is_closed(args[i]))
                      : find_anchor(args[i], any, path)) {
          path.push_back(i);
          return true;
        }
      }
    }
    return false;
  }

  [[nodiscard]] int join_merit(Term part) const {
    if (is_determined(part)) return 1000;
    std::vector<uint32_t> path;
    if (!find_anchor(part, false, path)) return 0;
    return 1 + static_cast<int>(std::ranges::count_if(terms_.args(part), [&](Term arg) { return is_determined(arg); }));
  }

  // Finds a further part by climbing from a term that it shares with the earlier ones, if there is one.
  void join(Term part) {
    std::vector<uint32_t> path;
    if (is_determined(part)) {
      look_up(part, true);
    } else if (find_anchor(part, false, path) || find_anchor(part, true, path)) {
      climb(part, path);
      program_.instructions.back().is_top = true;
    } else {
      const Register out = allocate(1 + terms_.arity(part));
      emit(choice(Op::Scan, part, 0, out));
      program_.instructions.back().is_top = true;
      expect_arguments(part, out + 1);
    }
  }

  Register climb(Term pattern, std::span<const uint32_t> path) {
    if (path.empty()) return look_up(pattern, false);
    const uint32_t position = path.back();
    const Register below = climb(terms_.arg(pattern, position), path.first(path.size() - 1));
    const Register out = allocate(1 + terms_.arity(pattern));
    emit(choice(Op::Ascend, pattern, below, out));
    program_.instructions.back().other = position;
    expect_arguments(pattern, out + 1, position);
    return out;
  }

  const Context& context_;
  TermStore& terms_;
  TriggerState& state_;
  std::vector<Register> bound_;
  std::vector<Expectation> expected_;
  Program program_;
};

}  // namespace

Program compile(const Context& context, TriggerState& state, const Trigger& trigger, size_t first) {
  Program program = Compiler(context, state).run(trigger, first);
  context.budget.charge(40 + 20 * program.instructions.size());
  return program;
}

}  // namespace herbrand::quant
