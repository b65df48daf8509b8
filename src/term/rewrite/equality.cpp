// Equality and distinctness of any sort.
#include <algorithm>

#include "term/rewriter.hpp"

namespace herbrand {

namespace {

constexpr size_t kMostPairwiseDistinct = 32;
// Of a tree of Ite that is resolved against a constant. It also bounds the recursion.
constexpr int kMostBranchings = 32;

bool is_leaf_value(const TermStore& terms, Term term) {
  return terms.is_atomic_value(term) || (terms.kind(term) == Kind::Construct && terms.arity(term) == 0);
}

bool has_only_value_leaves(const TermStore& terms, Term term, int& branchings_left) {
  if (terms.kind(term) != Kind::Ite) return is_leaf_value(terms, term) && terms.kind(term) != Kind::Root;
  return branchings_left-- > 0 && has_only_value_leaves(terms, terms.arg(term, 1), branchings_left) &&
         has_only_value_leaves(terms, terms.arg(term, 2), branchings_left);
}

}  // namespace

Term Rewriter::equality(Term a, Term b) {
  while (terms_.kind(a) == Kind::ConstArray && terms_.kind(b) == Kind::ConstArray) {
    a = terms_.arg(a, 0);
    b = terms_.arg(b, 0);
  }
  if (a == b) return kTrue;
  if (terms_.is_atomic_value(a) && terms_.is_atomic_value(b)) return kFalse;
  if (terms_.sort(a) == kBool) return equivalence(a, b);
  if (is_numeric(terms_.sort(a))) return numeric_equality(a, b);
  if (terms_.kind(a) == Kind::Construct && terms_.kind(b) == Kind::Construct) return constructor_equality(a, b);
  if (terms_.kind(terms_.sort(a)) == SortKind::BitVector) {
    if (const Term simpler = bits_.simplify_equality(a, b)) return simpler;
  }
  return equality_atom(a, b);
}

Term Rewriter::equality_atom(Term a, Term b) {
  if ((is_value_tree(a) && is_leaf_value(terms_, b)) || (is_value_tree(b) && is_leaf_value(terms_, a))) {
    return compare_leaves(Kind::Eq, a, b);
  }
  return terms_.make(Kind::Eq, {std::min(a, b), std::max(a, b)});
}

Term Rewriter::distinct(Terms args) {
  if (args.size() > 2 && terms_.sort(args[0]) == kBool) return kFalse;
  std::vector<Term> parts;
  if (args.size() <= kMostPairwiseDistinct) {
    for (size_t i = 0; i < args.size(); ++i) {
      for (size_t j = i + 1; j < args.size(); ++j) parts.push_back(negate(equal(args[i], args[j])));
    }
    return make(Kind::And, parts);
  }
  parts.assign(args.begin(), args.end());
  std::sort(parts.begin(), parts.end());
  if (std::adjacent_find(parts.begin(), parts.end()) != parts.end()) return kFalse;
  if (std::all_of(args.begin(), args.end(), [&](Term arg) { return is_leaf_value(terms_, arg); })) return kTrue;
  return terms_.make(Kind::Distinct, args);
}

// Cheap rather than complete: different values, clashing constructors, or one sum at two offsets.
bool Rewriter::are_distinct(Term a, Term b) {
  if (a == b) return false;
  if (terms_.is_atomic_value(a) && terms_.is_atomic_value(b)) return true;
  if (is_numeric(terms_.sort(a))) return std::ranges::equal(monomials_of(terms_, a), monomials_of(terms_, b));
  if (is_bit_op(terms_, a, BitOp::Add) || is_bit_op(terms_, b, BitOp::Add)) {
    const BitRewriter::Sum offset = bits_.difference(a, b);
    return offset.monomials.empty() && !offset.constant.is_zero();
  }
  return terms_.kind(a) == Kind::Construct && terms_.kind(b) == Kind::Construct && constructor_equality(a, b) == kFalse;
}

bool Rewriter::is_value_tree(Term term) const {
  int branchings_left = kMostBranchings;
  return terms_.kind(term) == Kind::Ite && has_only_value_leaves(terms_, term, branchings_left);
}

// One side is a value, and the other a value or a value tree.
Term Rewriter::compare_leaves(Kind kind, Term a, Term b) {
  const bool is_left = terms_.kind(a) == Kind::Ite;
  const Term tree = is_left ? a : b;
  if (terms_.kind(tree) != Kind::Ite) return boolean(kind == Kind::Eq ? a == b : terms_.value(a) <= terms_.value(b));
  const auto branch = [&](size_t index) {
    return is_left ? compare_leaves(kind, terms_.arg(a, index), b) : compare_leaves(kind, a, terms_.arg(b, index));
  };
  return make(Kind::Ite, {terms_.arg(tree, 0), branch(1), branch(2)});
}

}  // namespace herbrand
