"""Runs an SMT-LIB file on a peer that ships only as a Python binding.

    python binding_driver.py cvc5|bitwuzla [OPTION...] FILE

It runs in the peers' virtual environment, so it imports nothing of this package.
"""

import importlib
import os
import re
import signal
import sys
from pathlib import Path
from types import ModuleType


def run_cvc5(cvc5: ModuleType, options: list[str], file: str, incremental: bool) -> None:
    solver = cvc5.Solver(cvc5.TermManager())
    # The binding is incremental by default, unlike the binary, and that turns some simplifications off.
    solver.setOption("incremental", str(incremental).lower())
    for option in options:
        solver.setOption(option, "true")
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, file)
    symbols = parser.getSymbolManager()
    while not (command := parser.nextCommand()).isNull() and command.getCommandName() != "exit":
        print(command.invoke(solver, symbols), end="", flush=True)
    os._exit(0)  # Like the binary, skip the destructors.


def run_bitwuzla(bitwuzla: ModuleType, file: str) -> None:
    parser = bitwuzla.Parser(bitwuzla.TermManager(), bitwuzla.Options())
    parser.parse(file)
    os._exit(0)


def main() -> None:
    name, *options, file = sys.argv[1:]
    binding = importlib.import_module(name)
    incremental = len(re.findall(rb"\(\s*(?:check-sat|push)", Path(file).read_bytes())) > 1
    if "UNDER_STOPWATCH" in os.environ:
        os.kill(os.getpid(), signal.SIGSTOP)  # It restarts its clock here.
    try:
        if name == "cvc5":
            run_cvc5(binding, options, file, incremental)
        else:
            run_bitwuzla(binding, file)
    except Exception as error:  # The bindings share no narrower exception type.
        print(f'(error "{error}")', flush=True)
        os._exit(1)


if __name__ == "__main__":
    main()
