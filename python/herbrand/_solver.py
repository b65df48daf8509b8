"""Incremental solving."""

from concurrent.futures import ThreadPoolExecutor, wait
from enum import Enum

from herbrand import _core
from herbrand._builders import Implies, Operands, flattened
from herbrand._expressions import CONTEXT, ExprRef, Operand, cast


class CheckSatResult(Enum):
    sat = 0
    unsat = 1
    unknown = 2

    def __repr__(self) -> str:
        return self.name

    def __str__(self) -> str:
        return self.name


sat, unsat, unknown = CheckSatResult.sat, CheckSatResult.unsat, CheckSatResult.unknown


class ModelRef:
    """The model of a check. It can be read until its solver is changed or checked again."""

    def __init__(self, solver: "Solver") -> None:
        self._solver = solver
        self._moment = solver._moment
        self.eval(True)

    def eval(self, term: Operand, model_completion: bool = True) -> ExprRef:
        """The value of any term. Models are always complete."""
        if self._moment != self._solver._moment:
            raise _core.Error("the solver has moved on: read a model before the next add, push, pop or check")
        return ExprRef(self._solver._handle.value(cast(term).handle))

    evaluate = eval

    def __getitem__(self, constant: ExprRef) -> ExprRef:
        return self.eval(constant)


class Solver:
    """A stack of assertions, and queries about it."""

    def __init__(self) -> None:
        self._handle = _core.Solver(CONTEXT)
        self._trackers: list[list[ExprRef]] = [[]]
        self._moment = 0

    def set(self, name: str | None = None, value: object = None, **options: object) -> None:
        """Any option of the command line, with `_` for `-`: `set(timeout=500)` is in milliseconds."""
        for key, setting in ({name: value} | options if name else options).items():
            self._handle.set_option(
                key.replace("_", "-"), str(setting).lower() if isinstance(setting, bool) else str(setting)
            )

    def add(self, *formulas: Operands) -> None:
        self._moment += 1
        for formula in flattened(formulas):
            self._handle.add(cast(formula).handle)

    def assert_and_track(self, formula: Operand, tracker: ExprRef) -> None:
        """Asserts the formula. An unsat core that needs it has the tracker, a Boolean constant."""
        self.add(Implies(tracker, formula))
        self._trackers[-1].append(tracker)

    def push(self) -> None:
        self._moment += 1
        self._handle.push()
        self._trackers.append([])

    def pop(self, count: int = 1) -> None:
        self._moment += 1
        for _ in range(count):
            self._handle.pop()
            self._trackers.pop()

    def check(self, *assumptions: Operands) -> CheckSatResult:
        """Other Python threads run meanwhile, and Ctrl-C raises KeyboardInterrupt."""
        self._moment += 1
        assumed = [cast(formula).handle for formula in flattened([*self._trackers, *assumptions])]
        # Python handles a signal only in the main thread, and only while that is not in the library.
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(self._handle.check, assumed)
            try:
                return CheckSatResult(running.result())
            finally:
                while not running.done():
                    self.interrupt()
                    wait([running], timeout=0.01)

    def interrupt(self) -> None:
        """From another thread: the check that is running answers `unknown`."""
        self._handle.interrupt()

    def model(self) -> ModelRef:
        return ModelRef(self)

    def unsat_core(self) -> list[ExprRef]:
        """After `unsat`: assumptions and trackers that suffice."""
        return [ExprRef(handle) for handle in self._handle.unsat_core()]

    def proof(self) -> str:
        """After `unsat`, given `set(produce_proofs=True)` before the first check: an Alethe proof."""
        return self._handle.proof()

    def reason_unknown(self) -> str:
        return self._handle.reason_unknown()

    def statistics(self) -> dict[str, int]:
        return self._handle.statistics()
