"""What `make install`, `make deb` and `make wheel` give works outside the checkout."""

import shutil
import subprocess
import sys

import pytest

from tests.herbrand import ROOT

RELEASE = ROOT / "build" / "release"


def output_of(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_a_project_finds_the_installed_library(tmp_path):
    output_of("cmake", "--install", RELEASE, "--prefix", tmp_path / "prefix")
    project = shutil.copytree(ROOT / "examples" / "library", tmp_path / "project")
    output_of("cmake", "-S", project, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}")
    output_of("cmake", "--build", tmp_path / "build")
    assert output_of(tmp_path / "build" / "monotone") == "impossible: (not (<= (f 3) (f 5)))\nrise: 7\n"


def test_the_debian_package_holds_a_program_that_runs(tmp_path):
    output_of("cpack", "-B", tmp_path, cwd=RELEASE)
    (package,) = tmp_path.glob("*.deb")
    assert "libflint" in output_of("dpkg-deb", "--field", package, "Depends")
    output_of("dpkg-deb", "--extract", package, tmp_path / "root")
    assert (tmp_path / "root/usr/include/herbrand/herbrand.hpp").exists()
    assert output_of(tmp_path / "root/usr/bin/herbrand", input="(check-sat)") == "sat\n"


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    (wheel,) = (ROOT / "build" / "dist").glob("*.whl")
    output_of(sys.executable, "-m", "venv", folder)
    output_of(folder / "bin/pip", "install", "--no-index", wheel)
    return folder


def test_the_wheel_has_the_commands_and_solves_an_example(environment):
    assert output_of(environment / "bin/herbrand", input="(assert false)(check-sat)") == "unsat\n"
    output = output_of(environment / "bin/python", "-I", shutil.copy(ROOT / "examples/queens.py", environment))
    assert output.startswith("queens: [")
    assert output.endswith("injectivity: unsat\n")
    (environment / "problems").mkdir()
    (environment / "problems/easy.smt2").write_text("(check-sat)")
    assert output_of(environment / "bin/herbrand-batch", "problems", cwd=environment).endswith("1 files, 1 sat\n")


def test_the_python_interface(environment):
    checks = shutil.copy(ROOT / "tests/package/interface_checks.py", environment)
    assert output_of(environment / "bin/python", "-I", checks, cwd=environment) == "6 checks\n"
