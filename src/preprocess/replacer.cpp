#include "preprocess/replacer.hpp"

namespace herbrand {

bool Replacer::assume(Term term, Term value, Step reason) {
  Image& image = images_[term];
  if (image.term) return false;
  image = {value, workspace_.derivation.solve(term, value, reason)};
  return true;
}

void Replacer::propose(Symbol symbol, Term body, Step reason) {
  positions_.resize(workspace_.terms.symbol_count());
  proposals_.push_back({body, reason, State::Proposed});
  positions_[symbol.id] = proposals_.size();
}

Replacer::Proposal* Replacer::proposal_for(Term term) {
  if (workspace_.terms.kind(term) != Kind::Apply) return nullptr;
  const uint32_t found = position(workspace_.terms.symbol(term));
  return found == 0 ? nullptr : &proposals_[found - 1];
}

Replacer::Image Replacer::replace(Term term) {
  const TermStore& terms = workspace_.terms;
  const auto visit = [&](Term part) {
    if (!images_.get(part).term) stack_.push_back({part, 0, false});
  };
  visit(term);
  while (!stack_.empty()) {
    Frame& top = stack_.back();
    if (top.next < terms.arity(top.term)) {
      visit(terms.arg(top.term, top.next++));
      continue;
    }
    Proposal* const proposal = proposal_for(top.term);
    if (proposal != nullptr && proposal->state == State::Proposed) {
      proposal->state = State::Resolving;
      top.is_resolving = true;
      visit(proposal->body);
      continue;
    }
    if (proposal != nullptr && proposal->state == State::Resolving) {
      proposal->state = State::Refused;
      if (top.is_resolving) settle(terms.symbol(top.term), *proposal);
    }
    const Image image =
        rebuild(top.term, proposal != nullptr && proposal->state == State::Accepted ? proposal : nullptr);
    images_[top.term] = image;
    stack_.pop_back();
  }
  return images_.get(term);
}

void Replacer::settle(Symbol symbol, Proposal& proposal) {
  const Image resolved = images_.get(proposal.body);
  if (!judge_(symbol, resolved.term)) return;
  premises_ = {proposal.reason, resolved.reason};
  const Step reason = workspace_.derivation.equate(Rule::Resolve, proposal.body, resolved.term, premises_);
  proposal = {resolved.term, reason, State::Accepted};
}

// The arguments have their images.
Replacer::Image Replacer::rebuild(Term term, const Proposal* definition) {
  const Terms args = workspace_.terms.args(term);
  workspace_.budget.charge(1 + args.size());
  bool changed = definition != nullptr;
  for (const Term arg : args) changed = changed || images_.get(arg).term != arg;
  if (!changed) return {term, {}};
  args_.clear();
  premises_.clear();
  for (const Term arg : args) {
    const Image image = images_.get(arg);
    args_.push_back(image.term);
    if (image.reason) premises_.push_back(image.reason);
  }
  Rewriter& rewriter = workspace_.rewriter;
  if (definition != nullptr) premises_.push_back(definition->reason);
  const Term result =
      definition != nullptr ? rewriter.substitute(definition->body, args_) : rewriter.with_args(term, args_);
  const Rule rule = definition != nullptr ? Rule::Unfold : Rule::Congruence;
  return {result, workspace_.derivation.equate(rule, term, result, premises_)};
}

Replacer::Image Replacer::replace_arguments(Term term) {
  for (const Term arg : workspace_.terms.args(term)) replace(arg);
  return rebuild(term, nullptr);
}

Fact Replacer::replace(Fact fact) {
  const Image image = replace(fact.formula);
  if (image.term == fact.formula) return fact;
  return {image.term, workspace_.derivation.derive(Rule::Replace, image.term, {fact.reason, image.reason}),
          fact.is_goal};
}

Replacer::Image Replacer::resolve(Term head) {
  const Proposal& proposal = *proposal_for(head);
  if (proposal.state == State::Proposed) replace(head);
  return proposal.state == State::Accepted ? Image{proposal.body, proposal.reason} : Image{};
}

}  // namespace herbrand
