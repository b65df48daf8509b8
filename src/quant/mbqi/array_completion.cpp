#include "quant/mbqi/array_completion.hpp"

#include "term/traversal.hpp"
#include "util/sorting.hpp"

namespace herbrand::quant {
namespace {

constexpr int64_t kWidestStep = 128;

class ArrayCompletion {
 public:
  ArrayCompletion(const Context& context, Model& model, bool ends_follow_lowest)
      : context_(context), terms_(context.terms), model_(model), ends_follow_lowest_(ends_follow_lowest) {}

  // Returns whether there is anything to complete.
  bool collect_indices(Shapes& shapes, const std::vector<Term>& value_of_root) {
    for (const Sort sort : shapes.read_arrays()) {
      if (terms_.index_sort(sort) == kInt) add_boundaries(shapes, sort, indices_[sort]);
    }
    if (indices_.empty()) return false;
    const EGraph& egraph = context_.egraph;
    context_.budget.charge(egraph.active_nodes().size());
    for (const Node node : egraph.active_nodes()) {
      if (egraph.kind(node) != Kind::Select && egraph.kind(node) != Kind::Store) continue;
      const Sort sort = egraph.sort(egraph.arg(node, 0));
      if (!indices_.contains(sort)) continue;
      const Term index = value_of_root[egraph.root(egraph.arg(node, 1)).id];
      mentioned_.insert(index);
      const bool is_store = egraph.kind(node) == Kind::Store;
      if (is_store || egraph.is_matchable(node)) indices_[sort].push_back(index);
      if (!is_store) continue;
      for (const int side : {1, -1}) indices_[sort].push_back(terms_.numeral(terms_.value(index) + side, kInt));
    }
    for (const Sort sort : shapes.read_arrays()) {
      if (!indices_.contains(sort)) continue;
      std::vector<Term>& list = indices_[sort];
      context_.budget.charge(5 * list.size());
      sort_distinct(list, [&](Term a, Term b) { return terms_.value(a) < terms_.value(b); });
    }
    return true;
  }

  // The context tells a link within a chain of stores from a whole array.
  Term complete(Term value) {
    return transform(
        terms_, value, 0, cache_, [&](Term part, uint32_t) { return terms_.arity(part) == 0 ? part : Term(); },
        [&](Term part, uint32_t, uint32_t index) { return terms_.kind(part) == Kind::Store && index == 0 ? 1U : 0U; },
        [&](Term part, uint32_t is_link, Terms args) {
          context_.budget.charge(8);
          const Term rebuilt = terms_.with_args(part, args);
          return terms_.kind(part) == Kind::Store && is_link == 0 ? complete_array(rebuilt) : rebuilt;
        });
  }

 private:
  void add_boundaries(Shapes& shapes, Sort sort, std::vector<Term>& list) {
    const SetId set = shapes.of_indices(sort);
    for (const Quantifier* quantifier : context_.asserted) {
      const Shape& shape = shapes.of(*quantifier);
      context_.budget.charge(1 + shape.boundaries.size());
      for (const Shape::Boundary& boundary : shape.boundaries) {
        if (shapes.find(shape.sets[boundary.variable]) == set) list.push_back(model_.evaluate(boundary.term));
      }
    }
  }

  Term complete_array(Term array) {
    const Sort sort = terms_.sort(array);
    std::vector<ArrayEntry> entries;
    for (; terms_.kind(array) == Kind::Store; array = terms_.arg(array, 0)) {
      entries.push_back({terms_.arg(array, 1), terms_.arg(array, 2)});
    }
    const auto found = indices_.find(sort);
    if (found == indices_.end() || found->second.empty()) return model_.values().store(array, std::move(entries));

    HashMap<Term, Term> written;
    for (const ArrayEntry& entry : entries) written.emplace(entry.index, entry.element);
    const auto read = [&](Term index) { return written.contains(index) ? written.at(index) : terms_.arg(array, 0); };
    // An index that no term mentions is there to set the array apart from others, and stays.
    std::erase_if(entries, [&](const ArrayEntry& entry) { return mentioned_.contains(entry.index); });
    const std::vector<Term>& list = found->second;
    const Term at_ends = read(ends_follow_lowest_ ? list.front() : list.back());
    context_.budget.charge(5 * list.size());
    for (size_t i = 0; i < list.size(); ++i) {
      const Term element = read(list[i]);
      if (element == at_ends) continue;
      entries.push_back({list[i], element});
      if (i + 1 == list.size() || terms_.value(list[i + 1]) - terms_.value(list[i]) > kWidestStep) continue;
      for (Rational index = terms_.value(list[i]) + 1; index < terms_.value(list[i + 1]); index += 1) {
        entries.push_back({terms_.numeral(index, kInt), element});
      }
    }
    context_.budget.charge(10 * entries.size());
    return model_.values().store(terms_.const_array(sort, at_ends), std::move(entries));
  }

  const Context& context_;
  TermStore& terms_;
  Model& model_;
  bool ends_follow_lowest_;
  HashMap<Sort, std::vector<Term>> indices_;
  HashSet<Term> mentioned_;
  TransformCache cache_;
};

}  // namespace

void complete_arrays(const Context& context, Shapes& shapes, Model& model, std::vector<Term>& value_of_root,
                     bool ends_follow_lowest) {
  ArrayCompletion completion(context, model, ends_follow_lowest);
  if (!completion.collect_indices(shapes, value_of_root)) return;
  for (Term& value : value_of_root) {
    if (value && context.terms.arity(value) > 0) value = completion.complete(value);
  }
}

}  // namespace herbrand::quant
