"""Prints cvc5's Alethe proof of each script on standard input. A zero byte separates them."""

import sys

import cvc5


def prove(script):
    solver = cvc5.Solver(cvc5.TermManager())
    options = {"produce-proofs": "true", "proof-format-mode": "alethe", "proof-granularity": "dsl-rewrite"}
    for option, value in {**options, "rlimit-per": "50000"}.items():
        solver.setOption(option, value)
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "script")
    reply = ""
    while not (command := parser.nextCommand()).isNull():
        reply = command.invoke(solver, parser.getSymbolManager())
    if reply.strip() != "unsat":
        return ""
    text = solver.proofToString(solver.getProof()[0], cvc5.ProofFormat.ALETHE)
    return text if isinstance(text, str) else text.decode()


if __name__ == "__main__":
    print("\0".join(map(prove, sys.stdin.read().split("\0"))))
