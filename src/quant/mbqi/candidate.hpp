// A candidate model: the values of the branch's relevant terms, with every function completed.
//
// A function is a table, read after each argument has been *projected* on the instantiation set of its place: a number
// is rounded down to a member, and any other value that is no member becomes one fixed member. Where the table has no
// row it gives its most frequent value. A function with a hint follows that off its table instead.
// A candidate holds terms only, so it outlives the branch.
//
//   f(a) = 1, f(b) = 5, with a = 0, b = 10    gives    f(x) = if x < 10 then 1 else 5,  and the set {a, b}
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "quant/mbqi/shapes.hpp"
#include "quant/model/specializer.hpp"

namespace herbrand::quant {

// A value, and a term that has it.
struct Member {
  Term value;
  Term term;
  uint32_t generation = 0;
};

class Candidate {
 public:
  struct Set {
    SetId id;
    std::vector<Member> members{};  // by generation
    std::vector<Term> ascending{};  // their values, if they are numbers
    Term stand_in{};                // or else, the value that strangers are projected on
    bool is_exact = true;           // whether all functions on it are projected
  };
  struct Table {
    Symbol symbol;
    std::vector<Interpretation::Point> rows{};
    std::vector<Set*> sets{};  // by argument; empty if no quantifier reaches the function
    Term usual{};
    Term hint{};
    uint32_t first_column = UINT32_MAX;  // in the index of rows, once that is made
  };

  // The branch must be at the stage Combined. Successive candidates should differ in `variant`.
  Candidate(const Context& context, Shapes& shapes, uint64_t variant);

  // Of a closed term without quantifiers.
  Term value_of(Term term);
  // The operator of `like`, which is no binder, on values.
  Term apply(Term like, Terms args);
  // The value with the simplest term of the branch that has it, if there is one.
  [[nodiscard]] Member name_of(Term value) const;
  // A term in normal form that has this value, of low generation.
  Term term_for(Term value);
  // Likewise, but it names only the elements of uninterpreted sorts by terms.
  Term literal_for(Term value);

  const Set& set(SetId id) { return sets_[shapes_.find(id).id]; }
  // The position of a member's value in the set.
  [[nodiscard]] uint32_t rank(const Set& set, Term value) const { return ranks_.at(pair_key(set.id.id, value.id)); }
  Table& table(Symbol symbol);
  // The applications with an unusual value that a call with this argument can reach.
  Terms unusual_rows(Table& table, uint32_t position, Term argument);

  Values& values() { return model_.values(); }
  // The candidate as a Model, which is written when first asked for.
  Model& model();
  Specializer& specializer();
  void write(Model& model);

 private:
  void read_branch(Model& ground_model, const std::vector<Term>& value_of_root);
  void read_node(Node node, const std::vector<Term>& value_of_root, const std::vector<Node>& simplest);
  void read_quantifier(const Shape& shape, uint32_t generation);
  void add_row(Table& table, Term like, Terms args, Term value);
  void add_member(Set& set, Member member);
  void choose_usual(Table& table);
  void finish(Set& set);
  Term pin(Term term, Terms args);
  [[nodiscard]] Term project(const Set& set, Term value) const;
  Term call(Term like, Terms args);
  Term spell(Term value, bool prefers_terms);
  void write_frame(Model& model);
  void write_functions(Model& model);
  Term decision_tree(const Table& table, std::span<Interpretation::Point> rows, uint32_t position);

  const Context& context_;
  TermStore& terms_;
  Shapes& shapes_;
  std::vector<std::pair<Sort, uint32_t>> universes_;
  std::vector<Interpretation::Point> open_points_;
  Interpretation points_;
  std::deque<Table> tables_;
  HashMap<Symbol, Table*> by_symbol_;
  std::vector<Set> sets_;
  HashMap<uint64_t, uint32_t> ranks_;  // by set and value
  HashSet<Term> singled_out_;
  HashMap<Term, Member> names_;  // by value
  HashMap<Term, Term> closed_values_;
  HashMap<uint64_t, std::vector<Term>> rows_by_column_;
  uint32_t columns_ = 0;

  // While the candidate is being made: the generation of the quantifier whose closed terms become rows.
  std::optional<uint32_t> pinning_;
  Model model_;
  bool has_functions_ = false;
  std::optional<Specializer> specializer_;
  std::vector<Term> arguments_;
};

}  // namespace herbrand::quant
