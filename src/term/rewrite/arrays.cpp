// Reads and writes of arrays.
#include "term/rewriter.hpp"

namespace herbrand {

Term Rewriter::select(Term array, Term index) {
  for (; terms_.kind(array) == Kind::Store; array = terms_.arg(array, 0)) {
    budget_.charge();
    if (terms_.arg(array, 1) == index) return terms_.arg(array, 2);
    if (!are_distinct(terms_.arg(array, 1), index)) break;
  }
  if (terms_.kind(array) == Kind::ConstArray) return terms_.arg(array, 0);
  return terms_.make(Kind::Select, {array, index});
}

Term Rewriter::store(Term array, Term index, Term element) {
  if (terms_.kind(array) == Kind::Store && terms_.arg(array, 1) == index) array = terms_.arg(array, 0);
  const bool writes_back =
      terms_.kind(element) == Kind::Select && terms_.arg(element, 0) == array && terms_.arg(element, 1) == index;
  if (writes_back || (terms_.kind(array) == Kind::ConstArray && terms_.arg(array, 0) == element)) return array;
  return terms_.make(Kind::Store, {array, index, element});
}

}  // namespace herbrand
