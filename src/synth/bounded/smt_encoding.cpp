// The encodings with uninterpreted functions. States are an enumeration, and the successor is a function.
#include <algorithm>
#include <map>

#include "engine/solver.hpp"
#include "synth/bounded/encoding.hpp"
#include "synth/pausing.hpp"

namespace herbrand::synth {
namespace {

using sat::Edge;

class SmtEncoding : public Encoding {
 public:
  SmtEncoding(const BoundedProblem& problem, Ranks ranks, Inputs inputs)
      : Encoding(problem, problem.states, inputs == Inputs::Unrolled),
        ranks_(ranks),
        is_quantified_(inputs == Inputs::Quantified),
        solver_(problem.options),
        terms_(solver_.terms()),
        sort_(terms_.declare_datatype("State")) {
    std::vector<Symbol> constructors(states_);
    for (State s = 0; s < states_; ++s) constructors[s] = terms_.add_constructor(sort_, "s" + std::to_string(s), {});
    for (const Symbol constructor : constructors) state_terms_.push_back(terms_.apply(constructor));
    solver_.budget().on_poll([this] { pass_work_on(); });
  }

  // A query cannot resume, so each gets at least thrice the work of the last.
  Truth solve() override {
    if (work_left(budget_) / 3 < work_lost_) return Truth::Unknown;
    solver_.options().work_limit = work_lost_ = std::max<uint64_t>(work_left(budget_), 1);
    const Answer answer = solver_.check();
    pass_work_on();
    budget_.poll();
    if (answer == Answer::Unknown && !budget_.slice_over()) throw TooLarge();
    return answer == Answer::Unknown ? Truth::Unknown : truth_of(answer == Answer::Sat);
  }

 private:
  static constexpr Function kSuccessor{Role::Move, 0};

  void pass_work_on() {
    const uint64_t work = solver_.budget().work();
    budget_.charge(work - std::exchange(work_passed_on_, work));
  }

  Edge atom(Term term) {
    const auto [entry, is_new] = labels_.try_emplace(term, atoms_.size());
    if (is_new) atoms_.push_back(term);
    return aig_.input(entry->second);
  }

  Term application(Function function, Sort range, State state, std::optional<Letter> letter, bool is_generic) {
    std::vector<Term> arguments{state_terms_[state]};
    for (uint32_t k = 0; letter && k < specification_.inputs.size(); ++k) {
      arguments.push_back(is_generic ? terms_.var(k, kBool) : boolean(((*letter >> k) & 1) != 0));
    }
    const auto [entry, is_new] = symbols_.try_emplace(function.key());
    if (is_new) {
      std::vector<Sort> domain(arguments.size(), kBool);
      domain.front() = sort_;
      entry->second = terms_.declare_symbol("f" + std::to_string(function.key()), std::move(domain), range);
    }
    return terms_.apply(entry->second, arguments);
  }

  Edge input(uint32_t position, Letter letter) override {
    return is_quantified_ ? atom(terms_.var(position, kBool)) : Encoding::input(position, letter);
  }

  Edge new_unknown(Function function, State state, std::optional<Letter> letter) override {
    return atom(application(function, kBool, state, letter, is_quantified_));
  }

  std::vector<Move> moves(State state, Letter letter) override {
    if (states_ == 1) return {{0, sat::kTrueEdge}};
    state_terms_.push_back(application(kSuccessor, sort_, state, letter, is_quantified_));
    return {{static_cast<State>(state_terms_.size() - 1), sat::kTrueEdge}};
  }

  Edge outranks(Vertex high, Vertex low, bool strictly) override {
    if (ranks_ == Ranks::Binary) return Encoding::outranks(high, low, strictly);
    const auto rank = [&](Vertex v) {
      return application({Role::RankBit, v.automaton_state}, kInt, v.state, {}, false);
    };
    if (strictly) std::swap(high, low);
    return atom(terms_.make(Kind::Le, {rank(low), rank(high)})) ^ strictly;
  }

  Term term_of(Edge edge) { return edge.negated() ? terms_.negate(made_[edge.node()]) : made_[edge.node()]; }

  void require(sat::Edges clause) override {
    for (uint32_t node = made_.size(); node < aig_.size(); ++node) {
      budget_.charge(10);
      made_.push_back(aig_.is_and(node) ? terms_.make(Kind::And, {term_of(aig_.left(node)), term_of(aig_.right(node))})
                                        : atoms_[aig_.label(node)]);
    }
    std::vector<Term> disjuncts;
    disjuncts.reserve(clause.size());
    for (const Edge edge : clause) disjuncts.push_back(term_of(edge));
    const Term formula = terms_.make(Kind::Or, disjuncts);
    const std::vector<Sort> inputs(specification_.inputs.size(), kBool);
    solver_.add(terms_.is_closed(formula) ? formula : terms_.forall({inputs}, formula));
  }

  Edge solution(Function function, State state, sat::Aig& into) override {
    const auto value = [&](std::optional<Letter> letter) {
      return solver_.model()->evaluate(application(function, kBool, state, letter, false)) == kTrue;
    };
    return reads_letter(function) ? tabulate(value, into) : Edge::constant(value({}));
  }

  Edge solved_move(State state, State target, sat::Aig& into) override {
    const auto is_taken = [&](Letter letter) {
      return solver_.model()->evaluate(application(kSuccessor, sort_, state, letter, false)) == state_terms_[target];
    };
    return tabulate(is_taken, into);
  }

  Ranks ranks_;
  bool is_quantified_;
  Solver solver_;
  TermStore& terms_;
  Sort sort_;
  // The constructors, and then their successors.
  std::vector<Term> state_terms_;
  std::map<uint32_t, Symbol> symbols_;
  HashMap<Term, uint32_t> labels_;
  std::vector<Term> atoms_;         // by label
  std::vector<Term> made_{kFalse};  // by node
  uint64_t work_lost_ = 0;
  uint64_t work_passed_on_ = 0;
};

}  // namespace

std::unique_ptr<Encoding> smt_encoding(const BoundedProblem& problem, Ranks ranks, Inputs inputs) {
  return std::make_unique<SmtEncoding>(problem, ranks, inputs);
}

}  // namespace herbrand::synth
