// What the induction prover notes for a proof: for each lemma, the tree of the goals that it refuted.
//
// A goal points at its last move, and that at the one before. When a goal is refuted, its move is hung below the one
// before, which is refuted in turn once all its cases are. So the moves of failed attempts go with their goals.
// Invariant: the facts of a move, with the uses and the bindings of its cases, imply the facts of one of them.
//
//   not len(l) >= 0    has the cases    not len(nil) >= 0    and    not len(cons(x, m)) >= 0,   with m := tail(l)
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/recfun/use_log.hpp"

namespace herbrand::recfun {

// What new variables of a goal stand for.
struct Binding {
  enum class Way : uint8_t {
    Same,       // the term
    Fields,     // those of the term, if it has this constructor
    Witnesses,  // a counterexample to the term, which is a universal
  };

  Way way;
  Term term;
  std::vector<Term> variables;
  Symbol constructor{};
};

// In which sense a counterexample is the least.
struct Descent {
  std::vector<uint32_t> order{};  // of variables of the lemma
  Term base{};                    // for an integer variable, the bound below which there is no hypothesis
};

struct Move {
  std::vector<Binding> bindings{};
  std::vector<Use> uses{};
  Descent descent{};  // if it uses a hypothesis
  // Of the goal after it.
  std::vector<Term> facts{};
  std::vector<Term> values{};
  bool is_refutation = false;  // it leaves no goal, and so has no facts
  std::vector<std::shared_ptr<const Move>> cases{};
};

struct Stage {
  std::shared_ptr<Stage> before;
  std::shared_ptr<Move> move;
  size_t open_cases = 1;
};

struct Goal {
  std::vector<Term> facts;
  std::vector<Term> values{};  // what the variables of the lemma being proved have become
  uint32_t next_variable = 0;  // the first index that is not in use
  std::shared_ptr<Stage> stage{};
};

// All of it does nothing unless it is kept.
class Journal {
 public:
  // A clause that is true for all values of its Vars.
  struct Consequence {
    Term formula;  // a lemma or an axiom, whose leading quantifiers bind those
    std::vector<Use> uses;
  };

  explicit Journal(bool is_kept) : is_kept_(is_kept) {}

  [[nodiscard]] bool is_kept() const { return is_kept_; }
  // Null unless it is kept.
  UseLog* log() { return is_kept_ ? &log_ : nullptr; }

  // A move is gathered from `begin_move` on.
  void begin_move();
  void use_simplification();
  void use(Use use);
  // The formula is a hypothesis with these of its variables fixed.
  void note_hypothesis(Term formula, Terms fixed);
  // `uses` are those by which the formula was simplified while it was open.
  void use_hypothesis(const Descent& descent, Term formula, Terms values, std::span<const Use> uses = {});
  void bind(Binding::Way way, Term term, Terms variables, Symbol constructor = {});
  [[nodiscard]] std::span<const Use> uses() const { return next_.uses; }
  // It has led to the goal as it is now, or to a contradiction.
  void end_move(Goal& goal);
  void refute(const Goal& goal);
  // That many moves are the cases of the goal.
  [[nodiscard]] std::shared_ptr<Stage> fork(const Goal& goal, size_t cases) const;
  void end_case(Goal& goal, const std::shared_ptr<Stage>& fork);

  // The lemma says that the guess, which has come from the goal, is contradictory.
  void note_guess(const Goal& goal, const Goal& guess, Term lemma, Terms variables);
  // The lemma was guessed for a goal with the same facts.
  void refute_by_guess(Goal goal, Term lemma);

  // The stage was the first of the lemma's goal, and has been refuted.
  void note_proof(Term lemma, const std::shared_ptr<Stage>& first);
  // The formula has just been simplified to a conjunction with this clause.
  void note_consequence(Term clause, Term formula);
  [[nodiscard]] const Move& proof_of(Term lemma) const { return *proofs_.at(lemma); }
  [[nodiscard]] const Consequence& consequence(Term clause) const { return consequences_.at(clause); }

 private:
  struct Guess {
    std::vector<Move> moves;  // the last first
    std::vector<Term> variables;
  };

  static std::vector<Term> key_of(const Goal& goal, Term lemma);
  std::shared_ptr<Stage> stage_after(const std::shared_ptr<Stage>& before);

  bool is_kept_;
  UseLog log_;
  Move next_;
  HashMap<Term, std::vector<Term>> hypotheses_;
  HashMap<std::vector<Term>, Guess> guesses_;
  HashMap<Term, std::shared_ptr<const Move>> proofs_;
  HashMap<Term, Consequence> consequences_;
};

}  // namespace herbrand::recfun
