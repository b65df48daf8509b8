#include "theory/arith/division.hpp"

namespace herbrand::arith {

namespace {

// 0 <= affine < width. This is valid, so it needs neither atoms nor a reason.
void confine(Simplex& simplex, const Affine& affine, const Rational& width) {
  if (affine.var == kNoVar) return;
  simplex.assert_sign(affine, kLower, {});
  simplex.assert_bound(affine.var, through(affine.scale, kUpper),
                       Delta((width - affine.offset) / affine.scale, -affine.scale.sign()), {});
}

// As two comparisons, which go straight to the simplex and add no nodes. The exception may be kFalse.
void require_equal(Context& context, Term exception, Term a, Term b) {
  for (const Term half : {context.rewriter.at_most(a, b), context.rewriter.at_most(b, a)}) {
    if (exception == kFalse) {
      context.host.require({half});
    } else {
      context.host.require({exception, half});
    }
  }
}

void define_by_numeral(Context& context, Node node, Term dividend, Term divisor) {
  const Term term = context.egraph.term(node);
  const Rational& number = context.terms.value(divisor);
  if (context.terms.kind(term) == Kind::IntDiv) {
    confine(context.simplex, context.linearizer.difference(dividend, term, number), number.abs());
    return;
  }
  confine(context.simplex, context.linearizer.affine(node), number.abs());
  Rewriter& rewriter = context.rewriter;
  const Term multiple = rewriter.scale(number, rewriter.make(Kind::IntDiv, {dividend, divisor}));
  require_equal(context, kFalse, dividend, rewriter.add(multiple, term));
}

void define_by_term(Context& context, Term term, Term dividend, Term divisor) {
  Rewriter& rewriter = context.rewriter;
  const Kind kind = context.terms.kind(term);
  const Term zero = context.terms.numeral(0, context.terms.sort(term));
  const Term by_zero = rewriter.equal(divisor, zero);
  if (kind == Kind::RealDiv) {
    require_equal(context, by_zero, dividend, rewriter.make(Kind::Mul, {divisor, term}));
    return;
  }
  const Term quotient = kind == Kind::IntDiv ? term : rewriter.make(Kind::IntDiv, {dividend, divisor});
  const Term remainder = kind == Kind::Mod ? term : rewriter.make(Kind::Mod, {dividend, divisor});
  require_equal(context, by_zero, dividend, rewriter.add(rewriter.make(Kind::Mul, {divisor, quotient}), remainder));
  context.host.require({by_zero, rewriter.at_most(zero, remainder)});
  context.host.require({rewriter.at_most(divisor, zero), rewriter.less(remainder, divisor)});
  context.host.require({rewriter.at_most(zero, divisor), rewriter.less(remainder, rewriter.scale(-1, divisor))});
}

}  // namespace

void define_division(Context& context, Classes& classes, Node node) {
  const TermStore& terms = context.terms;
  const Term term = context.egraph.term(node);
  const Term dividend = terms.arg(term, 0);
  const Term divisor = terms.args(term).back();
  const bool is_rounding = terms.kind(term) == Kind::ToInt;
  const bool by_numeral = !is_rounding && terms.kind(divisor) == Kind::Numeral;
  if (by_numeral && terms.value(divisor).is_zero()) return;
  classes.attach(node);
  for (const Node arg : context.egraph.args(node)) classes.attach(arg);
  if (is_rounding) {
    confine(context.simplex, context.linearizer.difference(dividend, term), 1);
  } else if (by_numeral && terms.kind(term) != Kind::RealDiv) {
    define_by_numeral(context, node, dividend, divisor);
  } else {
    define_by_term(context, term, dividend, divisor);
  }
}

}  // namespace herbrand::arith
