// The traversal of the rewriter and its dispatch; the rules of each theory are in rewrite/.
#include "term/rewriter.hpp"

namespace herbrand {

namespace {

// About what looking a term up in the store costs, apart from its arguments.
constexpr uint64_t kWorkPerTerm = 3;

}  // namespace

Rewriter::Rewriter(TermStore& terms, Budget& budget)
    : terms_(terms), budget_(budget), sum_(terms), scan_(terms, budget) {}

Term Rewriter::rewrite(Term term) {
  if (terms_.arity(term) == 0) return term;
  if (const Term known = normal_forms_.get(term)) return known;
  frames_.clear();
  operands_.clear();
  is_subtracted_.clear();
  open(term);
  while (true) {
    Frame& top = frames_.back();
    if (top.next < operands_.size()) {
      Term& operand = operands_[top.next];
      if (const Term known = terms_.arity(operand) == 0 ? operand : normal_forms_.get(operand)) {
        operand = known;
        ++top.next;
      } else {
        open(operand);
      }
      continue;
    }
    const Term result = close(top);
    normal_forms_[top.original] = result;
    normal_forms_[result] = result;
    operands_.resize(top.first);
    is_subtracted_.resize(top.first);
    frames_.pop_back();
    if (frames_.empty()) return result;
  }
}

void Rewriter::open(Term term) {
  const Kind kind = terms_.kind(term);
  const Term like = kind == Kind::Forall ? merge_chain(term) : term;
  const auto first = static_cast<uint32_t>(operands_.size());
  frames_.push_back({term, like, first, first});
  if (kind == Kind::And || kind == Kind::Or || kind == Kind::Add) {
    gather_operands(term);
    return;
  }
  for (const Term arg : terms_.args(like)) {
    operands_.push_back(arg);
    is_subtracted_.push_back(0);
  }
}

// Takes a whole tree of one associative operator at once: built level by level, a long chain would take quadratic time.
void Rewriter::gather_operands(Term term) {
  const Kind kind = terms_.kind(term);
  const Kind dual = kind == Kind::And ? Kind::Or : Kind::And;
  const auto expand = [&](Term parent, bool negated) {
    const Terms args = terms_.args(parent);
    budget_.charge(args.size());
    for (size_t i = args.size(); i-- > 0;) pending_.push_back({args[i], negated});
  };
  pending_.clear();
  expand(term, false);
  while (!pending_.empty()) {
    auto [operand, negated] = pending_.back();
    pending_.pop_back();
    const Kind outermost = terms_.kind(operand);
    const bool has_sign = kind != Kind::Add
                              ? outermost == Kind::Not
                              : (outermost == Kind::Mul || outermost == Kind::Scale) && terms_.arity(operand) == 2 &&
                                    terms_.kind(terms_.arg(operand, 0)) == Kind::Numeral &&
                                    terms_.value(terms_.arg(operand, 0)) == -1;
    if (has_sign) {
      operand = terms_.args(operand).back();
      negated = !negated;
    }
    if (absorb(operand, kind != Kind::Add && negated ? dual : kind)) {
      expand(operand, negated);
    } else {
      operands_.push_back(kind != Kind::Add && negated ? terms_.negate(operand) : operand);
      is_subtracted_.push_back(negated);
    }
  }
}

// A term is absorbed into one parent only, which keeps the work linear when it is shared.
bool Rewriter::absorb(Term operand, Kind kind) {
  return terms_.kind(operand) == kind && terms_.arity(operand) <= kWidestFlattened && !normal_forms_.get(operand) &&
         absorbed_.insert(operand);
}

Term Rewriter::close(const Frame& frame) {
  if (terms_.kind(frame.like) != Kind::Add) return with_args(frame.like, Terms(operands_).subspan(frame.first));
  sum_.clear();
  for (size_t i = frame.first; i < operands_.size(); ++i) sum_.add(operands_[i], is_subtracted_[i] ? -1 : 1);
  return build_sum(terms_.sort(frame.like));
}

Term Rewriter::with_args(Term like, Terms args) {
  switch (terms_.kind(like)) {
    case Kind::True:
    case Kind::False:
    case Kind::Numeral:
    case Kind::Bits:
    case Kind::Root:
    case Kind::Element:
    case Kind::Var: return like;
    case Kind::BitOp: return bits_.with_args(like, args);
    case Kind::FloatOp: return float_operation(float_op(terms_, like), terms_.sort(like), args);
    case Kind::Apply:
    case Kind::Construct:
    case Kind::ConstArray:
    case Kind::Closure: budget_.charge(kWorkPerTerm + args.size()); return terms_.with_args(like, args);
    case Kind::Lambda: return lambda(terms_.binder(like).sorts, args[0]);
    case Kind::Field: return field(terms_.symbol(like), args[0]);
    case Kind::Test: return test(terms_.symbol(like), args[0]);
    case Kind::Forall: return forall(terms_.binder(like), args[0], args.subspan(1));
    default: return make(terms_.kind(like), args);
  }
}

Term Rewriter::make(Kind kind, Terms args) {
  budget_.charge(kWorkPerTerm + args.size());
  switch (kind) {
    case Kind::Not: return negate(args[0]);
    case Kind::And:
    case Kind::Or: return junction(kind, args);
    case Kind::Ite: return if_then_else(args[0], args[1], args[2]);
    case Kind::Eq: return equality(args[0], args[1]);
    case Kind::Distinct: return distinct(args);
    case Kind::Add:
      sum_.clear();
      for (const Term arg : args) sum_.add(arg);
      return build_sum(terms_.sort(args[0]));
    case Kind::Scale:
    case Kind::Mul: return product(args);
    case Kind::RealDiv: return real_quotient(args[0], args[1]);
    case Kind::IntDiv:
    case Kind::Mod: return integer_division(kind, args[0], args[1]);
    case Kind::Le: return comparison(args[0], args[1]);
    case Kind::ToReal: return to_real(args[0]);
    case Kind::ToInt: return to_int(args[0]);
    case Kind::Select: return select(args[0], args[1]);
    case Kind::Store: return store(args[0], args[1], args[2]);
    case Kind::Call: return call(args[0], args.subspan(1));
    default: return terms_.make(kind, args);
  }
}

Term Rewriter::apply(Symbol symbol, Terms args) {
  if (args.size() < terms_.info(symbol).domain.size()) return call(terms_.apply(symbol), args);
  if (terms_.info(symbol).kind == SymbolKind::Selector) return field(symbol, args[0]);
  budget_.charge(kWorkPerTerm + args.size());
  return terms_.apply(symbol, args);
}

}  // namespace herbrand
