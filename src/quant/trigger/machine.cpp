#include "quant/trigger/machine.hpp"

#include <algorithm>

namespace herbrand::quant {
namespace {

using Op = Instruction::Op;

// Solving for a variable can invent terms without end, so a new one counts as this many generations later.
constexpr uint32_t kInventionDelay = 2;

}  // namespace

void Machine::insert(CodeTree& tree, const Program& program) {
  if (registers_.size() < program.register_count) registers_.resize(program.register_count);
  const TriggerState* trigger = program.instructions.back().trigger;
  CodeTree* level = &tree;
  for (const Instruction& instruction : program.instructions) {
    context_.budget.charge(level->size());
    auto branch = std::ranges::find(*level, instruction, &Branch::instruction);
    if (branch == level->end()) branch = level->insert(branch, {instruction, trigger, {}});
    if (branch->owner != trigger) branch->owner = nullptr;
    level = &branch->next;
  }
}

void Machine::run(const CodeTree& tree, Node node) {
  registers_[0] = node;
  std::ranges::copy(egraph_.args(node), registers_.begin() + 1);
  run(tree, egraph_.generation(node));
  if (!is_symmetric(context_.terms, egraph_.term(node))) return;
  std::swap(registers_[1], registers_[2]);
  run(tree, egraph_.generation(node));
}

void Machine::run(const CodeTree& tree, uint32_t generation) {
  context_.budget.charge(tree.size());
  for (const Branch& branch : tree) {
    if (branch.owner == nullptr || branch.owner->is_running()) execute(branch, generation);
  }
}

void Machine::execute(const Branch& branch, uint32_t generation) {
  const Instruction& instruction = branch.instruction;
  switch (instruction.op) {
    case Op::Compare:
      if (egraph_.are_equal(registers_[instruction.in], registers_[instruction.other])) run(branch.next, generation);
      return;
    case Op::Check:
      if (egraph_.are_equal(registers_[instruction.in], instruction.node)) run(branch.next, generation);
      return;
    case Op::Load: registers_[instruction.out] = instruction.node; return run(branch.next, generation);
    case Op::Lookup: return look_up(branch, generation);
    case Op::Descend: return descend(branch, generation);
    case Op::Ascend: return ascend(branch, generation);
    case Op::Scan:
      context_.budget.charge(egraph_.active_with(instruction.label).size());
      for (const Node node : egraph_.active_with(instruction.label)) {
        if (fits(instruction, node)) try_node(branch, node, instruction.out + 1, generation);
      }
      return;
    case Op::Solve:
    case Op::Equate: return match_sum(branch, generation);
    case Op::Yield: return yield(instruction, generation);
  }
}

void Machine::yield(const Instruction& instruction, uint32_t generation) {
  TriggerState& trigger = *instruction.trigger;
  nodes_.clear();
  for (const Register holder : instruction.registers) nodes_.push_back(registers_[holder]);
  const bool is_new = context_.gate.offer(*trigger.quantifier, nodes_, generation, surcharge_, context_.origin);
  if (!is_new || trigger.allowance == UINT32_MAX) return;
  context_.trail.set(trigger.matches, trigger.matches + 1);
  if (trigger.matches == trigger.allowance) context_.trail.push_back(exhausted_, &trigger);
}

bool Machine::fits(const Instruction& instruction, Node node) const {
  return egraph_.label(node) == instruction.label && egraph_.is_canonical(node) &&
         egraph_.args(node).size() == instruction.arity && (!instruction.is_top || egraph_.is_matchable(node));
}

void Machine::try_node(const Branch& branch, Node node, Register first_argument, uint32_t generation) {
  generation = std::max(generation, egraph_.generation(node));
  std::ranges::copy(egraph_.args(node), registers_.begin() + first_argument);
  run(branch.next, generation);
  if (!branch.instruction.is_symmetric) return;
  std::swap(registers_[first_argument], registers_[first_argument + 1]);
  run(branch.next, generation);
}

void Machine::descend(const Branch& branch, uint32_t generation) {
  const Instruction& instruction = branch.instruction;
  const Node root = egraph_.root(registers_[instruction.in]);
  if ((egraph_.member_labels(root) & label_bit(instruction.label)) == 0) return;
  const Nodes with_label = egraph_.active_with(instruction.label);
  context_.budget.charge(std::min<size_t>(with_label.size(), egraph_.class_size(root)));
  if (with_label.size() < egraph_.class_size(root)) {
    for (const Node node : with_label) {
      if (egraph_.root(node) == root && fits(instruction, node)) try_node(branch, node, instruction.out, generation);
    }
    return;
  }
  Node member = root;
  do {
    if (fits(instruction, member)) try_node(branch, member, instruction.out, generation);
    member = egraph_.next_in_class(member);
  } while (member != root);
}

// Making a node for a solved variable moves the classes but not their parent lists, so the span stays valid.
void Machine::ascend(const Branch& branch, uint32_t generation) {
  const Instruction& instruction = branch.instruction;
  const Node root = egraph_.root(registers_[instruction.in]);
  if ((egraph_.parent_labels(root) & label_bit(instruction.label)) == 0) return;
  const Nodes with_label = egraph_.active_with(instruction.label);
  const Nodes nodes = with_label.size() < egraph_.parents(root).size() ? with_label : egraph_.parents(root);
  context_.budget.charge(nodes.size());
  for (const Node node : nodes) {
    if (!fits(instruction, node)) continue;
    for (uint32_t swapped = 0; swapped < (instruction.is_symmetric ? 2 : 1); ++swapped) {
      if (egraph_.root(egraph_.arg(node, instruction.other ^ swapped)) != root) continue;
      registers_[instruction.out] = node;
      std::ranges::copy(egraph_.args(node), registers_.begin() + instruction.out + 1);
      if (swapped != 0) std::swap(registers_[instruction.out + 1], registers_[instruction.out + 2]);
      run(branch.next, std::max(generation, egraph_.generation(node)));
    }
  }
}

void Machine::look_up(const Branch& branch, uint32_t generation) {
  const Instruction& instruction = branch.instruction;
  context_.budget.charge(2);
  nodes_.clear();
  for (const Register holder : instruction.registers) nodes_.push_back(egraph_.root(registers_[holder]));
  const Node found = egraph_.lookup(instruction.label, nodes_);
  if (!found || (instruction.is_top && !egraph_.is_matchable(found))) return;
  registers_[instruction.out] = found;
  run(branch.next, std::max(generation, egraph_.generation(found)));
}

void Machine::match_sum(const Branch& branch, uint32_t generation) {
  const Instruction& instruction = branch.instruction;
  TermStore& terms = context_.terms;
  Rewriter& rewriter = context_.rewriter;
  const Node target = registers_[instruction.in];
  const Sort sort = terms.sort(instruction.sum);
  context_.budget.charge(30);

  Rational unknown_coefficient;
  const LinearSum sum(terms, instruction.sum);
  Term rest = terms.numeral(sum.constant, sort);
  for (const auto& [coefficient, factor] : sum.monomials) {
    if (terms.is_closed(factor)) {
      rest = rewriter.add(rest, rewriter.scale(coefficient, factor));
      continue;
    }
    const Register holder = instruction.registers[terms.payload(factor)];
    if (holder == kNoRegister) {
      unknown_coefficient = coefficient;
    } else {
      rest = rewriter.add(rest, rewriter.scale(coefficient, egraph_.term(registers_[holder])));
    }
  }
  const Node value = egraph_.value(egraph_.root(target));
  if (instruction.op == Op::Equate) {
    const Node node = egraph_.node(rest);
    if (node && egraph_.are_equal(node, target)) run(branch.next, generation);
    return;
  }

  const Term difference = rewriter.subtract(egraph_.term(value ? value : target), rest);
  Term solution;
  if (sort == kReal || unknown_coefficient.abs().is_one()) {
    solution = rewriter.scale(unknown_coefficient.inverse(), difference);
  } else {
    solution = rewriter.make(Kind::IntDiv, {difference, terms.numeral(unknown_coefficient, sort)});
    if (rewriter.scale(unknown_coefficient, solution) != difference) return;
  }
  const Node node = context_.ground.encoding().node(solution, generation + kInventionDelay);
  registers_[instruction.out] = node;
  run(branch.next, std::max(generation, egraph_.generation(node)));
}

}  // namespace herbrand::quant
