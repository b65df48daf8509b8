// A monotone function cannot fall from 3 to 5, but it can rise.
#include <herbrand/herbrand.hpp>
#include <iostream>

int main() {
  herbrand::Context context;
  const herbrand::Sort integer = context.sort("Int");
  const herbrand::Function f = context.declare_function("f", {integer}, integer);
  const herbrand::Term x = context.constant("x", integer);
  const herbrand::Term y = context.constant("y", integer);
  const herbrand::Term early = f({context.value("3", integer)});
  const herbrand::Term late = f({context.value("5", integer)});

  herbrand::Solver solver(context);
  solver.set_option("time-limit", "10");
  solver.add(context.forall({x, y},
                            context.apply("=>", {context.apply("<=", {x, y}), context.apply("<=", {f({x}), f({y})})})));
  if (solver.check({context.apply(">", {early, late})}) == herbrand::Answer::Unsat) {
    std::cout << "impossible: " << solver.unsat_core().at(0).to_string() << '\n';
  }
  solver.add(context.apply("=", {late, context.apply("+", {early, context.value("7", integer)})}));
  if (solver.check() == herbrand::Answer::Sat) {
    std::cout << "rise: " << solver.value(context.apply("-", {late, early})).to_string() << '\n';
  }
}
