"""Gives cvc5 the scripts on standard input, which zero bytes separate, and prints one answer for each.

It runs in the peers' virtual environment, with the milliseconds for each script as its argument.
"""

import sys

import cvc5


def answer(script):
    solver = cvc5.Solver(cvc5.TermManager())
    for name, value in (("tlimit-per", sys.argv[1]), ("fp-exp", "true"), ("arrays-exp", "true")):
        solver.setOption(name, value)
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, f"(set-logic ALL){script}", "question")
    try:
        while not (command := parser.nextCommand()).isNull():
            if command.invoke(solver, parser.getSymbolManager()):
                return "unknown"
        result = solver.checkSat()
    except RuntimeError:
        return "unknown"
    return "sat" if result.isSat() else "unsat" if result.isUnsat() else "unknown"


for each in sys.stdin.read().split("\0"):
    print(answer(each), flush=True)
