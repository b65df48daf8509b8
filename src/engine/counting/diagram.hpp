// The Venn diagram of the counted sets, as far as it has been drawn.
//
// The count of a set is the number of its named members, plus the sizes of the drawn regions in it, plus a rest for all
// other regions. Laws are linear inequalities that the rests satisfy in every structure. So the constraints are true
// of every structure, and with all rests zero each of their solutions describes one.
//
//   with the region  p and not q  drawn:    |p| = ite(p(a), 1, 0) + r + rest_p,    |q| = ite(q(a), 1, 0) + rest_q
#pragma once

#include "engine/counting/region_program.hpp"
#include "term/model.hpp"

namespace herbrand::counting {

class Diagram {
 public:
  enum class Change : uint8_t { None, Law, Regions };

  Diagram(Environment environment, const std::vector<Family>& families);

  // With the regions and laws so far. Drawing a region changes the meaning of the rests, so these then replace all
  // earlier ones.
  std::vector<Term> constraints();
  // That each drawn region is empty or has a member, so that other formulas can speak about it.
  std::vector<Term> witnesses();
  [[nodiscard]] Term last_law() const { return laws_.back(); }
  // That all rests are zero.
  Term is_complete();
  // That no uninterpreted sort has more elements.
  Term fits_in(uint64_t size);

  // Given a solution of the constraints and the formulas in which some rest is not zero: either learns a law that it
  // violates, or draws more regions. It does neither only if the slice is over first.
  Change refine(Model& solution, Terms formulas);
  // Given a complete solution: fills an empty model with as many elements as each region has. Only of a monadic problem
  // is that sure to be a model.
  void populate(Model& solution, Model& model);

  void report(Statistics& statistics) const;

 private:
  struct Drawn {
    Term size;
    std::vector<Term> member;
  };

  void count_named(const Family& family);
  RegionProgram program_of_rests(Model& solution);
  Change adopt(RegionSolution solution);
  [[nodiscard]] bool is_populated(const Family& family) const;
  [[nodiscard]] const Rational& number(Model& solution, Term term) const {
    return terms_.value(solution.evaluate(term));
  }

  Environment environment_;
  TermStore& terms_;
  Rewriter& rewriter_;
  const std::vector<Family>& families_;
  Term zero_;
  std::vector<RegionFinder> finders_;  // by family
  std::vector<uint32_t> first_sets_;   // likewise
  std::vector<Term> counts_;           // by set
  std::vector<Term> named_counts_;     // likewise
  std::vector<Term> rests_;            // likewise
  std::vector<Region> regions_;
  std::vector<Drawn> drawn_;  // by region
  HashSet<SetIndices> is_drawn_;
  std::vector<Term> laws_;
};

}  // namespace herbrand::counting
