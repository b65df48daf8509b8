// Reading a candidate off the branch, and evaluation in it. Writing it as a Model is in candidate_model.cpp.
#include "quant/mbqi/candidate.hpp"

#include <algorithm>

#include "quant/mbqi/array_completion.hpp"
#include "term/floats/evaluation.hpp"

namespace herbrand::quant {
namespace {

// Added to the generation of a term that no relevant formula mentions.
constexpr uint32_t kIrrelevance = 1000;

}  // namespace

Candidate::Candidate(const Context& context, Shapes& shapes, uint64_t variant)
    : context_(context),
      terms_(context.terms),
      shapes_(shapes),
      points_(terms_),
      model_(context.rewriter, context.budget) {
  for (const Quantifier* quantifier : context.asserted) shapes.of(*quantifier);
  context.budget.charge(300 + 3 * shapes.set_count() + context.egraph.size() / 4);
  sets_.reserve(shapes.set_count());
  while (sets_.size() < shapes.set_count()) sets_.push_back({SetId(sets_.size())});

  Model ground_model(context.rewriter, context.budget);
  std::vector<Term> value_of_root;
  context.ground.build_model(ground_model, value_of_root);
  complete_arrays(context, shapes, ground_model, value_of_root, variant % 2 == 1);
  read_branch(ground_model, value_of_root);
  write_frame(model_);
  for (Table& table : tables_) choose_usual(table);
  for (const Quantifier* quantifier : context.asserted) read_quantifier(shapes.of(*quantifier), quantifier->generation);
  pinning_.reset();
  for (Set& set : sets_) finish(set);
}

void Candidate::read_branch(Model& ground_model, const std::vector<Term>& value_of_root) {
  const EGraph& egraph = context_.egraph;
  context_.budget.charge(25 * egraph.active_nodes().size());
  const auto cost = [&](Node node) { return egraph.generation(node) + (egraph.is_matchable(node) ? 0 : kIrrelevance); };
  std::vector<Node> simplest(egraph.size());
  for (const Node node : egraph.active_nodes()) {
    Node& best = simplest[egraph.root(node).id];
    if (!best || pair_key(cost(node), node.id) < pair_key(cost(best), best.id)) best = node;
  }
  simplest[kTrueNode.id] = kTrueNode;
  simplest[kFalseNode.id] = kFalseNode;
  HashSet<Sort> sorts;
  for (const Node node : egraph.active_nodes()) {
    const Term value = value_of_root[egraph.root(node).id];
    if (value && egraph.sort(node) != kBool && simplest[egraph.root(node).id] == node) {
      const Sort sort = egraph.sort(node);
      const bool is_element = terms_.kind(sort) == SortKind::Uninterpreted;
      if (is_element && sorts.insert(sort).second) {
        universes_.emplace_back(sort, ground_model.values().cardinalities().count(sort));
      }
      if (is_element || egraph.is_matchable(node)) {
        Member& name = names_[value];
        if (!name.term || cost(node) < name.generation) name = {value, egraph.term(node), cost(node)};
      }
    }
    if (egraph.kind(node) == Kind::Apply && terms_.is_higher_order(egraph.term(node))) {
      const Symbol symbol = terms_.symbol(egraph.term(node));
      if (const Term body = ground_model.interpretation().body(symbol)) table(symbol).hint = body;
    }
    if (egraph.is_matchable(node) || egraph.args(node).empty()) read_node(node, value_of_root, simplest);
  }
  // Propositional constants have no nodes.
  for (const Interpretation::Point& point : ground_model.points()) {
    if (terms_.arity(point.application) > 0 || terms_.sort(point.application) != kBool) continue;
    add_row(table(terms_.symbol(point.application)), point.application, {}, point.value);
  }
}

void Candidate::read_node(Node node, const std::vector<Term>& value_of_root, const std::vector<Node>& simplest) {
  const EGraph& egraph = context_.egraph;
  const Term term = egraph.term(node);
  const Kind kind = terms_.kind(term);
  const auto member_of = [&](Node any) {
    const Node root = egraph.root(any);
    return Member{value_of_root[root.id], egraph.term(simplest[root.id]), egraph.generation(simplest[root.id])};
  };
  if (kind == Kind::Select || kind == Kind::Store) {
    const SetId set = shapes_.of_indices(egraph.sort(egraph.arg(node, 0)));
    const Member index = member_of(egraph.arg(node, 1));
    if (!set || !index.value) return;
    add_member(sets_[set.id], index);
    if (kind == Kind::Select || terms_.sort(index.term) != kInt) return;
    for (const int side : {1, -1}) {
      add_member(sets_[set.id], {terms_.numeral(terms_.value(index.value) + side, kInt),
                                 context_.rewriter.add(index.term, terms_.numeral(side, kInt)), index.generation + 1});
    }
    return;
  }
  const bool is_partial = is_partial_float_op(terms_, term);
  const bool is_division = kind == Kind::RealDiv || kind == Kind::IntDiv || kind == Kind::Mod;
  const Term value = value_of_root[egraph.root(node).id];
  if (!value || (kind != Kind::Apply && kind != Kind::Field && !is_division && !is_partial)) return;
  arguments_.clear();
  for (const Node arg : egraph.args(node)) {
    if (!arguments_.emplace_back(value_of_root[egraph.root(arg).id])) return;
  }
  if (kind != Kind::Apply) {
    const bool is_open = is_partial    ? !evaluate_float_op(terms_, term, arguments_)
                         : is_division ? terms_.value(arguments_[1]).is_zero()
                                       : terms_.info(terms_.symbol(term)).constructor != terms_.symbol(arguments_[0]);
    if (is_open) open_points_.push_back({terms_.with_args(term, arguments_), value, 0});
    return;
  }
  Table& own = table(terms_.symbol(term));
  add_row(own, term, arguments_, value);
  for (size_t i = 0; i < own.sets.size(); ++i) add_member(*own.sets[i], member_of(egraph.arg(node, i)));
}

void Candidate::read_quantifier(const Shape& shape, uint32_t generation) {
  pinning_ = generation;
  context_.budget.charge(5 + 2 * shape.closed.size());
  for (const Term term : shape.closed) value_of(term);
  for (const Shape::Boundary& boundary : shape.boundaries) {
    const Term value = value_of(boundary.term);
    if (boundary.is_singled_out) singled_out_.insert(value);
    add_member(sets_[shapes_.find(shape.sets[boundary.variable]).id], {value, boundary.term, generation + 1});
  }
  for (const Shape::Hint& hint : shape.hints) {
    Table& own = table(hint.symbol);
    own.hint = own.hint ? context_.rewriter.make(Kind::Ite, {hint.condition, hint.value, own.hint}) : hint.value;
    for (Set* set : own.sets) set->is_exact = false;
  }
}

Candidate::Table& Candidate::table(Symbol symbol) {
  if (const auto found = by_symbol_.find(symbol); found != by_symbol_.end()) return *found->second;
  context_.budget.charge(15);
  Table& added = tables_.emplace_back(Table{symbol});
  by_symbol_.emplace(symbol, &added);
  for (uint32_t i = 0; const SetId set = shapes_.of_argument(symbol, i); ++i) added.sets.push_back(&sets_[set.id]);
  return added;
}

void Candidate::add_row(Table& table, Term like, Terms args, Term value) {
  if (points_.lookup(like, args)) return;
  context_.budget.charge(15);
  const Term application = terms_.with_args(like, args);
  points_.set(application, value);
  table.rows.push_back({application, value, 0});
}

void Candidate::add_member(Set& set, Member member) {
  context_.budget.charge(4);
  if (ranks_.try_emplace(pair_key(set.id.id, member.value.id), 0).second) set.members.push_back(member);
}

void Candidate::choose_usual(Table& table) {
  if (table.rows.size() <= 2) {
    table.usual = table.rows.empty() ? values().default_value(terms_.info(table.symbol).range) : table.rows[0].value;
    if (table.rows.size() == 2 && table.rows[1].value == kFalse) table.usual = kFalse;
    return;
  }
  context_.budget.charge(10 + 3 * table.rows.size());
  HashMap<Term, uint32_t> counts;
  uint32_t most = 0;
  for (const Interpretation::Point& row : table.rows) {
    if (const uint32_t count = ++counts[row.value]; count > most) {
      most = count;
      table.usual = row.value;
    }
  }
}

void Candidate::finish(Set& set) {
  if (set.members.empty()) return;
  context_.budget.charge(10 + 10 * set.members.size());
  std::ranges::stable_sort(set.members, {}, &Member::generation);
  for (uint32_t i = 0; i < set.members.size(); ++i) ranks_[pair_key(set.id.id, set.members[i].value.id)] = i;
  if (is_numeric(terms_.sort(set.members[0].value))) {
    for (const Member& member : set.members) set.ascending.push_back(member.value);
    std::ranges::sort(set.ascending, [&](Term a, Term b) { return terms_.value(a) < terms_.value(b); });
    return;
  }
  const auto plain =
      std::ranges::find_if(set.members, [&](Member known) { return !singled_out_.contains(known.value); });
  set.stand_in = (plain == set.members.end() ? set.members[0] : *plain).value;
}

Term Candidate::value_of(Term term) {
  if (terms_.is_atomic_value(term)) return term;
  const auto known = [&](Term part) { return terms_.is_atomic_value(part) ? part : closed_values_.at(part); };
  std::vector<Term> args;
  walk(
      terms_, term, [&](Term part) { return !terms_.is_atomic_value(part) && !closed_values_.contains(part); },
      [&](Term part) {
        context_.budget.charge(10);
        args.clear();
        for (const Term arg : terms_.args(part)) args.push_back(known(arg));
        const Term value = pinning_ && terms_.kind(part) == Kind::Apply ? pin(part, args) : apply(part, args);
        closed_values_.emplace(part, value);
      });
  return known(term);
}

// A closed application in a body gets a row. Else its value would hang on the sets, which it helps to fill.
Term Candidate::pin(Term term, Terms args) {
  if (const Term value = points_.lookup(term, args)) return value;
  Table& own = table(terms_.symbol(term));
  if (!own.usual) choose_usual(own);
  add_row(own, term, args, own.usual);
  for (size_t i = 0; i < own.sets.size(); ++i) add_member(*own.sets[i], {args[i], terms_.arg(term, i), *pinning_ + 1});
  if (terms_.kind(own.usual) == Kind::Element) names_.try_emplace(own.usual, Member{own.usual, term, *pinning_ + 1});
  return own.usual;
}

Term Candidate::project(const Set& set, Term value) const {
  if (set.members.empty() || ranks_.contains(pair_key(set.id.id, value.id))) return value;
  if (set.stand_in) return set.stand_in;
  const auto above =
      std::ranges::upper_bound(set.ascending, value, [&](Term a, Term b) { return terms_.value(a) < terms_.value(b); });
  return above == set.ascending.begin() ? *above : above[-1];
}

Term Candidate::call(Term like, Terms args) {
  if (const Term value = points_.lookup(like, args)) return value;
  Table& own = table(terms_.symbol(like));
  if (own.hint) return model().evaluate(own.hint, args);
  if (!own.usual) choose_usual(own);
  if (own.sets.empty() || own.rows.size() <= 1) return own.usual;
  context_.budget.charge(2 + 2 * args.size());
  arguments_.clear();
  for (size_t i = 0; i < args.size(); ++i) arguments_.push_back(project(*own.sets[i], args[i]));
  const Term value = points_.lookup(like, arguments_);
  return value ? value : own.usual;
}

Term Candidate::apply(Term like, Terms args) {
  if (terms_.kind(like) != Kind::Apply && !args.empty() && terms_.is_function(terms_.sort(args[0]))) {
    context_.budget.charge(15);
    return model().evaluate(terms_.with_args(like, args));
  }
  switch (terms_.kind(like)) {
    case Kind::Apply: return call(like, args);
    case Kind::Eq: return boolean(args[0] == args[1]);
    case Kind::Le: return boolean(terms_.value(args[0]) <= terms_.value(args[1]));
    case Kind::Scale: return terms_.numeral(terms_.value(args[0]) * terms_.value(args[1]), terms_.sort(like));
    case Kind::Add: {
      Rational sum;
      for (const Term arg : args) sum += terms_.value(arg);
      return terms_.numeral(sum, terms_.sort(like));
    }
    case Kind::Select: return values().select(args[0], args[1]);
    default: context_.budget.charge(15); return model_.evaluate(terms_.with_args(like, args));
  }
}

Terms Candidate::unusual_rows(Table& table, uint32_t position, Term argument) {
  if (table.first_column == UINT32_MAX) {
    table.first_column = columns_;
    columns_ += table.sets.size();
    for (const Interpretation::Point& row : table.rows) {
      if (row.value == table.usual) continue;
      context_.budget.charge(8 * table.sets.size());
      for (uint32_t i = 0; i < table.sets.size(); ++i) {
        rows_by_column_[pair_key(table.first_column + i, terms_.arg(row.application, i).id)].push_back(row.application);
      }
    }
  }
  const Term projected = project(*table.sets[position], argument);
  const auto found = rows_by_column_.find(pair_key(table.first_column + position, projected.id));
  return found == rows_by_column_.end() ? Terms() : Terms(found->second);
}

Member Candidate::name_of(Term value) const {
  const auto found = names_.find(value);
  return found == names_.end() ? Member{value, Term()} : found->second;
}

Term Candidate::term_for(Term value) { return spell(value, true); }

Term Candidate::literal_for(Term value) { return spell(value, false); }

Term Candidate::spell(Term value, bool prefers_terms) {
  const auto name = [&](Term part, uint32_t) {
    const bool is_element = terms_.kind(part) == Kind::Element;
    if (is_element || (prefers_terms && (part == value || terms_.arity(part) == 0))) {
      if (const auto found = names_.find(part); found != names_.end()) return found->second.term;
    }
    if (is_element) return shapes_.inhabitant(terms_.sort(part));
    return terms_.arity(part) == 0 ? part : Term();
  };
  TransformCache cache;
  return transform(
      terms_, value, 0, cache, name, [](Term, uint32_t, uint32_t) { return 0U; },
      [&](Term part, uint32_t, Terms args) { return context_.rewriter.with_args(part, args); });
}

}  // namespace herbrand::quant
