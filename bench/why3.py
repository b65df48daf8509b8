"""python3 -m bench.why3: proves a fixed sample of Debian's why3-examples through Why3, with Herbrand and with peers."""

import argparse
import hashlib
import re
import shlex
import subprocess
import tempfile
from pathlib import Path

from bench.paths import BUILD, PACKAGE
from bench.solvers import PEERS, install_peers
from herbrand_batch.runner import Runner

_DRIVERS = {"z3": "z3.drv", "cvc5": "cvc5.drv", "cvc5-saturate": "cvc5.drv"}


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m bench.why3", description="Prove programs through Why3.")
    add = parser.add_argument
    add("folder", type=Path, nargs="?", default=Path("/usr/share/doc/why3-examples/examples"))
    add("--sample", type=int, default=20, metavar="N", help="programs (default: 20)")
    add("--solver", nargs="+", choices=["herbrand", *_DRIVERS], default=["herbrand", *_DRIVERS])
    add("--herbrand", type=Path, default=BUILD / "release" / "herbrand", metavar="PATH")
    add("--time-limit", type=int, default=2, metavar="SECONDS", help="for each goal (default: 2)")
    add("--jobs", type=int, default=2, help="runs at once (default: 2)")
    return parser.parse_args()


def _write_drivers(folder: Path) -> None:
    """Why3's own, but that the one for CVC4 names a logic that cvc5 refuses."""
    shipped = Path(subprocess.check_output(["why3", "--print-datadir"], text=True).strip(), "drivers")
    (folder / "z3.drv").write_text(f'import "{shipped}/z3_471.drv"\n')
    (folder / "cvc5.drv").write_text(f'prelude "(set-logic ALL)"\nimport "{shipped}/cvc4_16.gen"\n')


def _configure(folder: Path, herbrand: Path) -> Path:
    subprocess.run([PACKAGE.parent / "clients/why3/setup", folder, herbrand], check=True, capture_output=True)
    _write_drivers(folder)
    configuration = folder / "herbrand.conf"
    with configuration.open("a") as file:
        for name, driver in _DRIVERS.items():
            command = shlex.join(PEERS[name].command)
            file.write(f'\n[prover]\nname = "{name}"\nversion = "peer"\nshortcut = "{name}"\n')
            file.write(f'driver = "{folder / driver}"\ncommand = "{command} %f"\n')
    return configuration


def _prove(configuration: Path, solver: str, seconds: int, program: Path) -> list[bool]:
    """For each goal after splitting, whether it is valid."""
    options = [
        "-C",
        "/dev/null",
        "--extra-config",
        str(configuration),
        "-a",
        "split_vc",
        "-t",
        str(seconds),
        "-m",
        "6000",
    ]
    process = subprocess.run(
        ["why3", "prove", *options, "-P", solver, program], capture_output=True, text=True, check=False
    )
    return [result == "Valid" for result in re.findall(r"^Prover result is: (\w+)", process.stdout, re.MULTILINE)]


def main() -> None:
    arguments = _parse_arguments()
    programs = sorted(arguments.folder.glob("*.mlw"), key=lambda path: hashlib.sha256(path.name.encode()).digest())
    runs = [(solver, program) for program in programs[: arguments.sample] for solver in arguments.solver]
    install_peers()
    with tempfile.TemporaryDirectory() as scratch:
        configuration = _configure(Path(scratch), arguments.herbrand)
        runner = Runner(arguments.jobs)
        results = dict(runner.each(lambda run: _prove(configuration, run[0], arguments.time_limit, run[1]), runs))
    proved: dict[str, set[tuple[Path, int]]] = {solver: set() for solver in arguments.solver}
    goals = dict.fromkeys(arguments.solver, 0)
    for (solver, program), valid in results.items():
        goals[solver] += len(valid)
        proved[solver] |= {(program, goal) for goal, is_valid in enumerate(valid) if is_valid}
    print("| solver | goals | proved |\n|---|--:|--:|")
    for solver in arguments.solver:
        print(f"| {solver} | {goals[solver]} | {len(proved[solver])} |")
    print(f"| union of peers | | {len({goal for name in proved if name != 'herbrand' for goal in proved[name]})} |")


if __name__ == "__main__":
    main()
