#include "engine/proving/recursion_proof.hpp"

#include <algorithm>
#include <utility>

#include "engine/proving/argument.hpp"
#include "engine/proving/induction_schema.hpp"
#include "engine/recfun/cases.hpp"
#include "term/substitution.hpp"
#include "term/traversal.hpp"

namespace herbrand::proving {
namespace {

using recfun::Binding;
using recfun::Move;
using recfun::Use;

class RecursionProof {
 public:
  RecursionProof(Elaborator& elaborator, const std::vector<Fact>& facts, recfun::Vocabulary& vocabulary,
                 const RecursiveRefutation& refutation)
      : elaborator_(elaborator),
        proof_(elaborator.proof()),
        terms_(proof_.terms()),
        budget_(vocabulary.environment.budget),
        vocabulary_(vocabulary),
        program_(vocabulary.program),
        refutation_(refutation),
        argument_(elaborator) {
    for (const Fact& fact : facts) reasons_.emplace(fact.formula, fact.reason);
    for (const recfun::Function& function : program_.functions()) {
      if (function.rest) function_of_rest_.emplace(function.rest, function.symbol);
    }
  }

  Line run() {
    Context context;
    for (const Term assertion : program_.assertions()) cite_fact(assertion);
    for (const Use& use : refutation_.uses) cite_use(use, use.outer_values, context);
    const Line last = argument_.conclude({}, kKind);
    while (!claims_.empty()) {
      const Claim claim = claims_.back();
      claims_.pop_back();
      const Term statement = proof_.formula(claim.line);
      const Line line = claim.source == Use::Source::Lemma    ? prove_lemma(claim.subject, statement)
                        : claim.source == Use::Source::Clause ? prove_clause(claim.subject, statement)
                                                              : prove_definition(claim.subject, statement);
      // The line itself may be an assumption or another claim, which must not be copied.
      proof_.replace(claim.line, proof_.resolve({statement}, {line, line}));
    }
    return last;
  }

 private:
  static constexpr std::string_view kKind = "induction";

  // A formula that is cited before it is proved, so that a chain of lemmas needs no recursion.
  struct Claim {
    Use::Source source;
    Term subject;
    Line line;
  };
  struct Context {
    Term lemma{};
    Term hypothesis{};
    HashMap<Term, Term> meanings{};  // of the variables of a goal
  };

  // Where no case of a function applies, it equals itself.
  Term read(Term term, const Context& context) {
    TransformCache cache;
    return transform(
        terms_, term, 0, cache,
        [&](Term part, uint32_t) {
          const auto known = context.meanings.find(part);
          return known != context.meanings.end() ? known->second : Term();
        },
        [](Term, uint32_t, uint32_t) { return 0U; },
        [&](Term part, uint32_t, Terms args) {
          budget_.charge(4);
          const Kind kind = terms_.kind(part);
          if (kind == Kind::Or || kind == Kind::And) return junction_of(terms_, kind, args);
          const bool is_rest = kind == Kind::Apply && function_of_rest_.contains(terms_.symbol(part));
          return is_rest ? terms_.apply(function_of_rest_.at(terms_.symbol(part)), args) : terms_.with_args(part, args);
        });
  }

  void cite_fact(Term formula) { argument_.cite(elaborator_.fact(reasons_.at(formula))); }

  Term statement_of(Use::Source source, Term subject) {
    if (source == Use::Source::Lemma) return read(subject, {});
    if (source == Use::Source::Definition) {
      const Term equation = proof_.equality(subject, read(program_.callee(subject)->body, {}));
      return terms_.forall({terms_.info(terms_.symbol(subject)).domain}, equation);
    }
    Binder binder;
    std::vector<Term> variables(terms_.free_limit(subject));
    for (const Term variable : free_variables(terms_, subject)) {
      variables[terms_.payload(variable)] = terms_.var(binder.sorts.size(), terms_.sort(variable));
      binder.sorts.push_back(terms_.sort(variable));
    }
    const Term body = read(substitute(terms_, subject, variables), {});
    return binder.sorts.empty() ? body : terms_.forall(binder, body);
  }

  // Returns the statement.
  Term cite_claim(Use::Source source, Term subject) {
    Line& line = lines_[pair_key(subject.id, static_cast<uint32_t>(source))];
    if (!line) {
      line = proof_.hole(kKind, {statement_of(source, subject)});
      claims_.push_back({source, subject, line});
    }
    argument_.cite(line);
    return proof_.formula(line);
  }

  void cite_everything(Term lemma) {
    for (const Term fact : program_.defining_facts()) cite_fact(fact);
    for (const Term axiom : refutation_.axioms) cite_fact(axiom);
    for (const Term earlier : refutation_.lemmas) {
      if (earlier == lemma) break;
      cite_claim(Use::Source::Lemma, earlier);
    }
  }

  void cite_use(const Use& use, Terms outer_values, const Context& context) {
    std::vector<Term> values;
    const auto add = [&](Term value) {
      values.push_back(value ? read(substitute(terms_, value, outer_values), context) : value);
    };
    Term subject = use.term;
    switch (use.source) {
      case Use::Source::Everything: return cite_everything(context.lemma);
      case Use::Source::Hypothesis:
        if (std::ranges::count(use.values, Term()) > 0) return;
        std::ranges::for_each(use.values, add);
        return argument_.cite_instance(context.hypothesis, values);
      case Use::Source::Definition:
        std::ranges::for_each(terms_.args(use.term), add);
        subject = terms_.with_args(use.term, terms_.variables(terms_.info(terms_.symbol(use.term)).domain));
        break;
      case Use::Source::Clause:
        for (const Term variable : free_variables(terms_, subject)) add(use.values[terms_.payload(variable)]);
        break;
      case Use::Source::Lemma: std::ranges::for_each(use.values, add); break;
    }
    const Term statement = cite_claim(use.source, subject);
    if (!values.empty()) argument_.cite_instance(statement, values);
  }

  // Something arbitrary for each variable of the leading quantifiers, by its index below them.
  std::vector<Term> arbitrary_values(Term formula) {
    std::vector<Term> values;
    for (; terms_.kind(formula) == Kind::Forall; formula = terms_.body(formula)) {
      const std::vector<Sort>& sorts = terms_.binder(formula).sorts;
      for (auto sort = sorts.rbegin(); sort != sorts.rend(); ++sort) values.push_back(argument_.arbitrary(*sort));
    }
    std::ranges::reverse(values);
    return values;
  }

  void cite_nested_instance(Term formula, Terms values) {
    while (!values.empty()) {
      const Terms own = values.last(terms_.binder(formula).sorts.size());
      argument_.cite_instance(formula, own);
      formula = substitute(terms_, terms_.body(formula), own);
      values = values.first(values.size() - own.size());
    }
  }

  // Cites that the subject is made of the fields that it returns, if it has this constructor.
  Terms cite_fields(Term subject, Symbol constructor) {
    std::vector<Term> fields;
    for (const Symbol selector : terms_.info(constructor).selectors)
      fields.push_back(terms_.apply(selector, {subject}));
    const Term built = terms_.apply(constructor, fields);
    const Term is_other = proof_.negation(terms_.test(constructor, subject));
    argument_.cite(proof_.add("dt_construct", {is_other, proof_.equality(subject, built)}));
    return terms_.args(built);
  }

  Line prove_definition(Term head, Term statement) {
    const std::vector<Term> arguments = argument_.cite_witnesses(statement);
    for (const Term fact : program_.defining_facts()) {
      budget_.charge(20);
      for (const recfun::Case& own : recfun::read_cases(terms_, fact)) {
        if (terms_.symbol(own.head) != terms_.symbol(head)) continue;
        std::vector<Term> values = arbitrary_values(fact);
        std::vector<Term> patterns(terms_.args(own.head).begin(), terms_.args(own.head).end());
        std::vector<Term> paths = arguments;
        for (size_t i = 0; i < patterns.size(); ++i) {
          const Term pattern = patterns[i];
          if (terms_.kind(pattern) == Kind::Var) values[terms_.payload(pattern)] = paths[i];
          if (terms_.kind(pattern) != Kind::Construct) continue;
          const Terms fields = cite_fields(paths[i], terms_.symbol(pattern));
          paths.insert(paths.end(), fields.begin(), fields.end());
          patterns.insert(patterns.end(), terms_.args(pattern).begin(), terms_.args(pattern).end());
        }
        cite_fact(fact);
        cite_nested_instance(fact, values);
      }
    }
    return argument_.conclude({statement}, kKind);
  }

  Line prove_clause(Term clause, Term statement) {
    const auto& [formula, uses] = vocabulary_.journal.consequence(clause);
    std::vector<Term> values = arbitrary_values(formula);
    if (!terms_.is_closed(clause)) {
      const std::vector<Term> witnesses = argument_.cite_witnesses(statement);
      auto next = witnesses.begin();
      for (const Term variable : free_variables(terms_, clause)) values[terms_.payload(variable)] = *next++;
    }
    const bool is_axiom = reasons_.contains(formula);
    if (is_axiom) cite_fact(formula);
    cite_nested_instance(is_axiom ? formula : cite_claim(Use::Source::Lemma, formula), values);
    for (const Use& use : uses) cite_use(use, values, {});
    return argument_.conclude({statement}, kKind);
  }

  Line prove_lemma(Term lemma, Term statement) {
    const Move& first = vocabulary_.journal.proof_of(lemma);
    Context context{lemma};
    InductionSchema schema{};
    std::vector<Term> counterexample;
    if (vocabulary_.variable_count(lemma) > 0) {
      schema = induction_schema(proof_, statement, first);
      argument_.cite(schema.line);
      counterexample = argument_.cite_witnesses(schema.step ? schema.step : statement);
    }
    if (schema.step) {
      context.hypothesis = substitute(terms_, terms_.arg(terms_.arg(terms_.body(schema.step), 0), 0), counterexample);
    }
    for (size_t i = 0; i < counterexample.size(); ++i) context.meanings[first.values[i]] = counterexample[i];
    const std::vector<Line> premises = argument_.take_premises();
    argument_.cite(refute_goals(first, std::move(context), counterexample, schema.descent.order));
    for (const Line premise : premises) argument_.cite(premise);
    return argument_.conclude({statement}, kKind);
  }

  // The clause of a goal denies its facts, the hypothesis, and that the counterexample has its values.
  Line refute_goals(const Move& first, Context start, Terms counterexample, std::span<const uint32_t> order) {
    struct Visit {
      const Move* move;
      size_t parent;
      Context context;
      std::vector<Line> premises{};
    };
    std::vector<Visit> visits{{&first, 0, std::move(start)}};
    for (size_t at = 0; at < visits.size(); ++at) {
      for (const auto& next : visits[at].move->cases) {
        Context context = visits[at].context;
        budget_.charge(20 + context.meanings.size());
        for (const Binding& binding : next->bindings) bind(binding, context);
        for (const Use& use : next->uses) cite_use(use, use.outer_values, context);
        if (!next->is_refutation) visits.push_back({next.get(), at, std::move(context)});
      }
      visits[at].premises = argument_.take_premises();
    }
    for (size_t at = visits.size() - 1;; --at) {
      const auto& [move, parent, context, premises] = visits[at];
      std::vector<Term> clause;
      for (const Term fact : move->facts) clause.push_back(terms_.negate(read(fact, context)));
      if (context.hypothesis) clause.push_back(proof_.negation(context.hypothesis));
      for (const uint32_t index : order) {
        const Term value = move->values.empty() ? counterexample[index] : read(move->values[index], context);
        if (value != counterexample[index])
          clause.push_back(proof_.negation(proof_.equality(counterexample[index], value)));
      }
      for (const Line premise : premises) argument_.cite(premise);
      const Line line = argument_.conclude(clause, kKind);
      if (at == 0) return line;
      visits[parent].premises.push_back(line);
    }
  }

  void bind(const Binding& binding, Context& context) {
    const Term subject = read(binding.term, context);
    std::vector<Term> meanings{subject};
    if (binding.way == Binding::Way::Witnesses) meanings = argument_.cite_witnesses(subject);
    if (binding.way == Binding::Way::Fields) {
      const Terms fields = cite_fields(subject, binding.constructor);
      meanings.assign(fields.begin(), fields.end());
      if (terms_.info(binding.constructor).position == 0) cite_constructors(subject);
    }
    for (size_t i = 0; i < meanings.size(); ++i) context.meanings[binding.variables[i]] = meanings[i];
  }

  void cite_constructors(Term subject) {
    std::vector<Term> tests;
    for (const Symbol constructor : terms_.info(terms_.sort(subject)).constructors) {
      tests.push_back(terms_.test(constructor, subject));
    }
    argument_.cite(proof_.add("dt_split", tests));
  }

  Elaborator& elaborator_;
  proof::Proof& proof_;
  TermStore& terms_;
  Budget& budget_;
  recfun::Vocabulary& vocabulary_;
  const recfun::Program& program_;
  const RecursiveRefutation& refutation_;
  Argument argument_;
  HashMap<Term, Step> reasons_;
  HashMap<Symbol, Symbol> function_of_rest_;
  HashMap<uint64_t, Line> lines_;  // of claims, by subject and source
  std::vector<Claim> claims_;      // that are not yet proved
};

}  // namespace

Line prove_recursion(Elaborator& elaborator, const std::vector<Fact>& facts, recfun::Vocabulary& vocabulary,
                     const RecursiveRefutation& refutation) {
  return RecursionProof(elaborator, facts, vocabulary, refutation).run();
}

}  // namespace herbrand::proving
