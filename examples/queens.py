"""Places eight queens, and proves that a function with a left inverse is injective."""

from herbrand import Consts, DeclareSort, Distinct, ForAll, Function, Int, Solver, sat

rows = [Int(f"row{column}") for column in range(8)]
solver = Solver()
solver.add([(row >= 0) & (row < 8) for row in rows], Distinct(rows))
for slope in (1, -1):
    solver.add(Distinct([row + slope * column for column, row in enumerate(rows)]))
if solver.check() == sat:
    print("queens:", [solver.model()[row].as_long() for row in rows])

Thing = DeclareSort("Thing")
f, g = Function("f", Thing, Thing), Function("g", Thing, Thing)
x, a, b = Consts("x a b", Thing)
solver = Solver()
solver.add(ForAll(x, g(f(x)) == x), f(a) == f(b), a != b)
print("a counterexample to injectivity:", solver.check())
