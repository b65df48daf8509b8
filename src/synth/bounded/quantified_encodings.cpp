// The input-symbolic QBF and the state-symbolic DQBF. The machine is read from the Skolem functions.
#include <bit>

#include "qbf/solver.hpp"
#include "synth/bounded/encoding.hpp"
#include "synth/pausing.hpp"

namespace herbrand::synth {
namespace {

using sat::Edge;

// exists annotation, forall inputs, exists outputs and moves. The label of an input of the graph is a variable.
class QbfEncoding : public Encoding {
 public:
  QbfEncoding(const BoundedProblem& problem, uint32_t sources)
      : Encoding(problem, sources, false), options_(problem.options) {
    inputs_ = new_universals(specification_.inputs.size());
    outer_ = prefix_.add_set({});
    inner_ = step_ = prefix_.add_set(inputs_);
  }

  Truth solve() override {
    if (!solver_) solver_.emplace(std::move(formula_), options_, budget_, qbf::Certify::IfTrue);
    const qbf::Outcome outcome = solver_->run();
    if (outcome == qbf::Outcome::GaveUp || (outcome == qbf::Outcome::True && !solver_->certificate())) throw TooLarge();
    return outcome == qbf::Outcome::Paused ? Truth::Unknown : truth_of(outcome == qbf::Outcome::True);
  }

 protected:
  std::vector<BoolVar> new_universals(size_t count) {
    std::vector<BoolVar> variables(count);
    for (BoolVar& variable : variables) variable = prefix_.new_universal();
    return variables;
  }

  Edge new_existential(qbf::SetId set) {
    const Edge edge = aig_.input(prefix_.new_existential(set));
    is_outer_.resize(aig_.size());
    is_outer_[edge.node()] = set == outer_;
    return edge;
  }

  Edge input(uint32_t position, Letter) override { return aig_.input(inputs_[position]); }

  Edge new_unknown(Function, State, std::optional<Letter> letter) override {
    return new_existential(letter ? step_ : outer_);
  }

  void require(sat::Edges clause) override {
    qbf::Clause lits;
    lits.reserve(clause.size());
    for (const Edge edge : clause) lits.push_back(encode(edge));
    formula_.clauses.push_back(std::move(lits));
  }

  Edge solution(Function function, State state, sat::Aig& into) override {
    return skolem_function(function, state, into, [](BoolVar) { return sat::kFalseEdge; });
  }

  Edge skolem_function(Function function, State state, sat::Aig& into, const sat::Aig::Substitution& others) {
    const Edge variable = reads_letter(function) ? unknown(function, state, 0) : unknown(function, state);
    const qbf::Certificate& certificate = *solver_->certificate();
    const Edge found = certificate.functions[aig_.label(variable.node())];
    const auto wire = [&](BoolVar universal) {
      return universal <= inputs_.size() ? into.input(specification_.inputs[universal - 1]) : others(universal);
    };
    return found ? into.copy(certificate.aig, {&found, 1}, budget_, wire).front() : sat::kFalseEdge;
  }

  qbf::Formula formula_;
  qbf::Prefix& prefix_ = formula_.prefix;
  std::vector<BoolVar> inputs_;
  qbf::SetId outer_;
  qbf::SetId step_;
  qbf::SetId inner_;

 private:
  // Tseitin's encoding. A gate of outermost variables is outermost itself.
  Lit encode(Edge root) {
    lits_.resize(aig_.size());
    is_outer_.resize(aig_.size());
    const auto lit = [&](Edge edge) {
      const uint32_t node = edge.node();
      const Lit own = aig_.is_input(node) ? Lit(aig_.label(node), false) : lits_[node];
      return own ? own ^ edge.negated() : own;
    };
    for (std::vector<uint32_t> open{root.node()}; !lit(root);) {
      const uint32_t node = open.back();
      const Edge left = aig_.left(node);
      const Edge right = aig_.right(node);
      if (!lit(left) || !lit(right)) {
        open.push_back((lit(left) ? right : left).node());
        continue;
      }
      budget_.charge(20);
      is_outer_[node] = is_outer_[left.node()] && is_outer_[right.node()];
      lits_[node] = Lit(prefix_.new_existential(is_outer_[node] ? outer_ : inner_), false);
      qbf::append_clauses({qbf::Gate::Kind::And, lits_[node], {lit(left), lit(right)}}, formula_.clauses);
      open.pop_back();
    }
    return lit(root);
  }

  const Options& options_;
  std::vector<Lit> lits_{~kTrueLit};
  std::vector<bool> is_outer_;
  std::optional<qbf::Solver> solver_;
};

// A source and a target state are universal too. The annotation is there twice, and agrees where they are equal.
class DqbfEncoding : public QbfEncoding {
 public:
  explicit DqbfEncoding(const BoundedProblem& problem) : QbfEncoding(problem, 1) {
    std::vector<BoolVar> seen = inputs_;
    for (const State state : {kSource, kTarget}) {
      const std::vector<BoolVar> bits = new_universals(std::bit_width(states_ - 1));
      for (const BoolVar bit : bits) bits_[state].push_back(aig_.input(bit));
      sets_[state] = prefix_.add_set(bits);
      seen.insert(seen.end(), bits.begin(), bits.end());
      (state == kSource ? step_ : inner_) = prefix_.add_set(seen);
    }
  }

 private:
  static constexpr State kSource = 0;
  static constexpr State kTarget = 1;

  template <class Bit>
  Edge target_is(Bit bit_at) {
    Edge result = sat::kTrueEdge;
    for (uint32_t i = 0; i < bits_[kTarget].size(); ++i) {
      result = aig_.conjoin(result, aig_.equivalence(bits_[kTarget][i], bit_at(i)));
    }
    return result;
  }

  Edge new_unknown(Function function, State state, std::optional<Letter> letter) override {
    const Edge made = new_existential(letter ? step_ : sets_[state]);
    if (state == kSource) return made;
    const Edge twin = unknown(function, kSource);
    const Edge is_same = target_is([&](uint32_t i) { return bits_[kSource][i]; });
    for (const bool flip : {false, true}) require(std::vector{~is_same, made ^ flip, ~twin ^ flip});
    return made;
  }

  Edge is_initial(State state) override { return ~aig_.disjoin(bits_[state]); }

  std::vector<Move> moves(State state, Letter letter) override {
    return {{kTarget, target_is([&](uint32_t i) { return unknown({Role::Move, i}, state, letter); })}};
  }

  std::vector<Neighbours> neighbours() override {
    if (states_ <= 2) return {};
    Edge carry = sat::kTrueEdge;
    const Edge is_next = target_is([&](uint32_t i) {
      const Edge sum = aig_.exclusive_or(bits_[kSource][i], carry);
      carry = aig_.conjoin(carry, bits_[kSource][i]);
      return sum;
    });
    return {{kSource, kTarget, aig_.conjoin(std::vector{is_next, ~carry, ~is_initial(kSource)})}};
  }

  Edge solution(Function function, State state, sat::Aig& into) override {
    return skolem_function(function, kSource, into, [&](BoolVar bit) {
      return Edge::constant(((state >> (bit - inputs_.size() - 1)) & 1) != 0);
    });
  }

  Edge solved_move(State state, State target, sat::Aig& into) override {
    Edge result = sat::kTrueEdge;
    for (uint32_t i = 0; i < bits_[kSource].size(); ++i) {
      result = into.conjoin(result, solution({Role::Move, i}, state, into) ^ (((target >> i) & 1) == 0));
    }
    return result;
  }

  std::vector<Edge> bits_[2];
  qbf::SetId sets_[2] = {};
};

}  // namespace

std::unique_ptr<Encoding> qbf_encoding(const BoundedProblem& problem) {
  return std::make_unique<QbfEncoding>(problem, problem.states);
}

std::unique_ptr<Encoding> dqbf_encoding(const BoundedProblem& problem) {
  return std::make_unique<DqbfEncoding>(problem);
}

}  // namespace herbrand::synth
