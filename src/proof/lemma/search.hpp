// A small conflict-driven search in which every clause is a line of the proof, and atoms are formulas.
//
// The negated literals of the goal hold without a reason, so they stay in what is learned and make up the last line.
// A connective gets its defining clauses only once it has a value, those nearest to the goal first: an atom's rank is
// its distance from the goal.
//
//   suppose_false(or(p, q)), suppose_false(not p);  advance() unfolds the Or by `or_neg`, and refutation() is that line
#pragma once

#include "proof/lemma/junctions.hpp"
#include "util/truth.hpp"

namespace herbrand::proof::lemma {

// A true Distinct with more arguments is left to congruence closure.
inline constexpr uint32_t kWidestUnfoldedDistinct = 32;

class Search {
 public:
  struct Assignment {
    Term atom;
    bool value;
    uint32_t rank;
  };

  explicit Search(Context& context)
      : context_(context), terms_(context.terms), junctions_(context), chain_(context.proof) {}

  void clear();
  void suppose_false(Term literal);
  // A clause that the search must satisfy, once the horizon reaches the rank.
  void require(Line line, uint32_t rank) { add(line, rank, Role::Required); }
  // A clause that only propagates.
  void learn(Line line) { add(line, context_.horizon, Role::Implied); }
  // Makes the literal a decision, unless it gets a value or a conflict comes first.
  void suggest(Term literal) { suggestions_.push_back(intern(literal, context_.horizon)); }

  // These two return false when the goal is proved. The second also unfolds and decides all within the horizon.
  bool propagate();
  bool advance();
  [[nodiscard]] Line refutation() const { return refutation_; }
  // Whether the last `advance` left something for a wider horizon.
  [[nodiscard]] bool is_cut_short() const { return is_cut_short_; }

  [[nodiscard]] Truth value(Term formula) const;
  [[nodiscard]] const std::vector<Assignment>& assignments() const { return assignments_; }

 private:
  // Twice the number of the atom, plus one if it is positive.
  using Lit = uint32_t;
  enum class Role : uint8_t {
    Implied,
    Required,
    Defining,  // required while its first literal is false
  };
  struct Atom {
    uint32_t rank;
    Term parent{};  // the first connective that was unfolded to it
    uint32_t level = 0;
    uint32_t reason = kAbsent;
    uint32_t last_occurrence[2] = {kAbsent, kAbsent};
    bool is_folded[2] = {false, false};
    bool is_shared = false;
    bool is_marked = false;
    Truth value = Truth::Unknown;
  };
  struct Occurrence {
    Lit lit;
    uint32_t clause;
    uint32_t previous;  // of the same literal
  };
  struct Stored {
    Line line;  // none, until it is needed, for the clause of a junction on the argument at `position`
    uint32_t rank;
    Role role;
    uint32_t first;
    uint32_t position = 0;
    uint32_t size = 0;
    uint32_t open_count = 0;  // of literals that are not false
    uint32_t true_count = 0;
  };

  // search.cpp
  Lit intern(Signed literal, uint32_t rank);
  Lit intern(Term literal, uint32_t rank) { return intern(strip_negations(terms_, literal), rank); }
  [[nodiscard]] Truth value(Lit lit) const { return lit % 2 == 1 ? atoms_[lit / 2].value : !atoms_[lit / 2].value; }
  [[nodiscard]] std::span<const Occurrence> literals(const Stored& clause) const {
    return std::span(occurrences_).subspan(clause.first, clause.size);
  }
  void add(Line line, uint32_t rank, Role role);
  void store(Line line, List<Lit> lits, uint32_t rank, Role role);
  void assign(Lit lit, uint32_t reason);
  void decide(Lit lit);
  void backtrack(uint32_t level);
  [[nodiscard]] Lit open_literal(const Stored& clause) const;
  bool analyze(uint32_t conflict);
  bool take_step();

  // gates.cpp
  [[nodiscard]] bool is_gate(Term atom, bool value) const;
  void unfold(Lit lit);
  void unfold_junction(Lit lit);
  void unfold_distinct(Lit lit);
  void define(Lit lit, Line line);
  void note_parent(Term gate);
  Line line_of(uint32_t clause);

  Context& context_;
  TermStore& terms_;
  Junctions junctions_;
  Numbering numbers_;
  std::vector<Atom> atoms_;
  std::vector<Stored> clauses_;
  std::vector<Occurrence> occurrences_;
  std::vector<Lit> trail_;
  std::vector<Assignment> assignments_;
  std::vector<uint32_t> level_starts_;
  std::vector<uint32_t> due_;  // clauses that may be unit or false
  std::vector<Lit> suggestions_;
  Line refutation_;
  bool is_cut_short_ = false;

  Chain chain_;
  std::vector<Lit> lits_;
};

// The conjunction that `distinct_elim` equates with a Distinct.
Term pairwise_distinct(Context& context, Term distinct);

}  // namespace herbrand::proof::lemma
