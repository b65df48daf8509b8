#include "quant/projection/projection.hpp"

#include <algorithm>

#include "quant/projection/bit_stand_ins.hpp"
#include "quant/projection/implicant.hpp"
#include "quant/projection/linear_elimination.hpp"
#include "term/literal.hpp"

namespace herbrand::projection {
namespace {

class Projector {
 public:
  Projector(Environment environment, Model& model, Dependence& dependence, Terms formulas)
      : environment_(environment),
        terms_(environment.terms),
        rewriter_(environment.rewriter),
        model_(model),
        dependence_(dependence),
        system_(environment, model, dependence) {
    take_implicant(formulas);
    while (const Term variable = find_trapped()) replace(variable, stand_in_for(variable));
    // What is neither a parameter's literal nor a Boolean variable is now linear.
    std::erase_if(literals_, [&](Term literal) {
      if (!dependence_.has_variable(literal)) return false;
      if (terms_.arity(atom_of(terms_, literal)) > 0) system_.add_literal(literal);
      return true;
    });
  }

  std::vector<Term> literals() {
    LinearElimination(environment_, system_, false).run();
    system_.append_literals(literals_);
    std::erase(literals_, kTrue);
    return std::move(literals_);
  }

  std::vector<Term> witnesses(Terms variables) {
    LinearElimination elimination(environment_, system_, true);
    elimination.run();
    const std::vector<Term> by_column = elimination.witnesses();
    HashMap<Term, Term> known;
    for (size_t i = 0; i < by_column.size(); ++i) {
      if (system_.columns[i].term) known.emplace(system_.columns[i].term, by_column[i]);
    }
    const auto image = [&](Term variable) {
      return known.contains(variable) ? known.at(variable) : model_.evaluate(variable);
    };
    TransformCache cache;
    for (; !replaced_.empty(); replaced_.pop_back()) {
      const Term witness = map_variables(replaced_.back().second, cache, image);
      known.emplace(replaced_.back().first, witness);
    }
    std::vector<Term> result;
    for (const Term variable : variables) result.push_back(image(variable));
    return result;
  }

 private:
  [[nodiscard]] bool is_array(Term term) const { return terms_.kind(terms_.sort(term)) == SortKind::Array; }
  [[nodiscard]] size_t dimensions(Term term) const {
    size_t count = 0;
    for (Sort sort = terms_.sort(term); terms_.kind(sort) == SortKind::Array; sort = terms_.element_sort(sort)) ++count;
    return count;
  }

  void take_implicant(Terms formulas) {
    Implicant implicant(environment_, model_, dependence_);
    implicant.add(formulas);
    literals_ = implicant.literals();
  }

  template <class Image>
  Term map_variables(Term root, TransformCache& cache, Image&& image) {
    const auto shortcut = [&](Term term, uint32_t) {
      if (!dependence_.has_variable(term)) return term;
      return terms_.arity(term) == 0 ? image(term) : Term();
    };
    return transform(terms_, root, 0, cache, shortcut, count_binders(terms_), [&](Term term, uint32_t, Terms args) {
      environment_.budget.charge(6 + args.size());
      return std::ranges::equal(args, terms_.args(term)) ? term : rewriter_.with_args(term, args);
    });
  }

  void replace(Term variable, Term stand_in) {
    replaced_.emplace_back(variable, stand_in);
    TransformCache cache;
    for (Term& literal : literals_) literal = substitute(literal, variable, stand_in, cache);
    take_implicant(literals_);
  }

  Term substitute(Term literal, Term variable, Term stand_in, TransformCache& cache) {
    return map_variables(literal, cache, [&](Term other) { return other == variable ? stand_in : other; });
  }

  // Bits have no order to project by, so any term will do that keeps the literals true, whatever its value.
  Term bit_stand_in(Term variable) {
    TermMap<bool> has_it;
    HashSet<Term> seen;
    const auto has_variable = [&](Term root) {
      walk(
          terms_, root, [&](Term term) { return dependence_.has_variable(term) && seen.insert(term).second; },
          [&](Term term) {
            environment_.budget.charge(3);
            has_it[term] =
                term == variable || std::ranges::any_of(terms_.args(term), [&](Term arg) { return has_it.get(arg); });
          });
      return has_it.get(root);
    };
    return find_bit_stand_in(environment_, variable, literals_, has_variable, [&](Term candidate) {
      TransformCache cache;
      return std::ranges::all_of(literals_, [&](Term literal) {
        return !has_variable(literal) || model_.evaluate(substitute(literal, variable, candidate, cache)) == kTrue;
      });
    });
  }

  // Visits the subterms that have variables, arguments first.
  template <class Visit>
  void for_each_dependent(Terms roots, Visit&& visit) {
    HashSet<Term> seen;
    const auto enter = [&](Term term) {
      environment_.budget.charge(3);
      return dependence_.has_variable(term) && seen.insert(term).second;
    };
    for (const Term root : roots) walk(terms_, root, enter, visit);
  }

  // Arrays come first, the outer before the inner, as they set free the variables that they hold.
  Term find_trapped() {
    std::vector<Term> traps;
    for_each_dependent(literals_, [&](Term term) {
      const bool is_trap =
          terms_.arity(term) > 0 && terms_.kind(term) != Kind::Not && !is_linear_operation(terms_, term);
      if (is_trap) traps.push_back(term);
    });
    Term best;
    for_each_dependent(traps, [&](Term term) {
      if (terms_.arity(term) == 0 && (!best || dimensions(term) > dimensions(best))) best = term;
    });
    return best;
  }

  bool occurs(Term variable, Term root) {
    bool found = false;
    for_each_dependent({&root, 1}, [&](Term term) { found |= term == variable; });
    return found;
  }

  bool can_stand_in(Term variable, Term term) {
    return terms_.sort(term) == terms_.sort(variable) && model_.evaluate(term) == model_.evaluate(variable) &&
           !occurs(variable, term);
  }

  Term stand_in_for(Term variable) {
    if (const Term term = terms_.has_bits(terms_.sort(variable)) ? bit_stand_in(variable) : Term()) return term;
    for (const Kind kind : {Kind::Eq, Kind::Le}) {
      for (const Term literal : literals_) {
        if (terms_.kind(atom_of(terms_, literal)) != kind || !dependence_.has_variable(literal)) continue;
        if (const Term term = solve(variable, literal)) return term;
      }
    }
    if (const Term term = is_array(variable) ? name_one_read(variable) : equal_argument(variable)) return term;
    return model_.evaluate(variable);
  }

  // From an equation, or from a bound that is tight in the model.
  Term solve(Term variable, Term literal) {
    const Term atom = atom_of(terms_, literal);
    const Terms sides = terms_.args(atom);
    if (atom != literal && (terms_.kind(atom) == Kind::Eq || terms_.sort(sides[0]) != kInt)) return {};
    if (is_array(sides[0])) {
      const Term term = solve_stores(variable, sides[0], sides[1]);
      return term ? term : solve_stores(variable, sides[1], sides[0]);
    }
    if (terms_.sort(sides[0]) != terms_.sort(variable) || !is_numeric(terms_.sort(variable))) return {};
    LinearSum sum(terms_, sides[0]);
    sum.add(sides[1], -1);
    if (atom != literal) sum.constant -= 1;
    sum.normalize();
    const auto own = std::ranges::find(sum.monomials, variable, &Monomial::factor);
    if (own == sum.monomials.end() || (terms_.sort(variable) == kInt && !own->coefficient.abs().is_one())) return {};
    sum.multiply(-own->coefficient.inverse());
    sum.monomials.erase(own);
    const Term term = sum.build(terms_.sort(variable));
    return can_stand_in(variable, term) ? term : Term();
  }

  // store(a, i, x) = b  suggests  b[i]  for x, and for a that it is b but for a fresh element at i.
  Term solve_stores(Term variable, Term chain, Term other) {
    std::vector<Term> indices;
    for (; terms_.kind(chain) == Kind::Store; chain = terms_.arg(chain, 0)) {
      indices.push_back(terms_.arg(chain, 1));
      if (terms_.arg(chain, 2) != variable) continue;
      const Term read = rewriter_.make(Kind::Select, {other, indices.back()});
      if (can_stand_in(variable, read)) return read;
    }
    if (chain != variable || occurs(variable, other)) return {};
    for (const Term index : indices) {
      const Term element = fresh_variable(rewriter_.make(Kind::Select, {variable, index}));
      other = rewriter_.make(Kind::Store, {other, index, element});
    }
    return can_stand_in(variable, other) ? other : Term();
  }

  // An array that is read at i is some other array with some element stored at i, and that one has a read less.
  Term name_one_read(Term array) {
    Term read;
    for_each_dependent(literals_, [&](Term term) {
      if (read || terms_.kind(term) != Kind::Select || terms_.arg(term, 0) != array) return;
      if (!occurs(array, terms_.arg(term, 1))) read = term;
    });
    if (!read) return {};
    return rewriter_.make(Kind::Store, {fresh_variable(array), terms_.arg(read, 1), fresh_variable(read)});
  }

  // An index or argument of the same value is the likely reason why the variable has it.
  Term equal_argument(Term variable) {
    Term found;
    HashSet<Term> seen;
    for (const Term literal : literals_) {
      for_each_subterm(terms_, literal, seen, [&](Term term) {
        environment_.budget.charge(4);
        const Kind kind = terms_.kind(term);
        if (kind != Kind::Select && kind != Kind::Store && kind != Kind::Apply) return;
        for (const Term arg : terms_.args(term)) {
          if (!found && !dependence_.has_variable(arg) && can_stand_in(variable, arg)) found = arg;
        }
      });
    }
    return found;
  }

  Term fresh_variable(Term like) {
    environment_.budget.charge(100);
    const Term variable = terms_.fresh_constant(SymbolKind::Internal, "part", terms_.sort(like));
    model_.set(variable, model_.evaluate(like));
    dependence_.add_variable(variable);
    return variable;
  }

  Environment environment_;
  TermStore& terms_;
  Rewriter& rewriter_;
  Model& model_;
  Dependence& dependence_;
  LinearSystem system_;
  std::vector<Term> literals_;
  std::vector<std::pair<Term, Term>> replaced_;  // trapped variables and their stand-ins, which may use later ones
};

}  // namespace

bool is_plain(const TermStore& terms, Sort sort) {
  for (; terms.kind(sort) == SortKind::Array; sort = terms.element_sort(sort)) {
    if (!is_numeric(terms.index_sort(sort)) && !terms.has_bits(terms.index_sort(sort))) return false;
  }
  return sort == kBool || is_numeric(sort) || terms.has_bits(sort);
}

std::vector<Term> project(Environment environment, Model& model, Dependence& dependence, Terms formulas) {
  return Projector(environment, model, dependence, formulas).literals();
}

std::vector<Term> find_witnesses(Environment environment, Model& model, Dependence& dependence, Terms formulas,
                                 Terms variables) {
  return Projector(environment, model, dependence, formulas).witnesses(variables);
}

}  // namespace herbrand::projection
