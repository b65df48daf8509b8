FILE ?= examples/sorted-array.smt2
JOBS ?= $(shell nproc)
SCRIPTS ?= 200000
FUZZ_SECONDS ?= 60
VENV := build/venv/bin
CXX_FILES = $(shell find src include python examples tests bench -name '*.cpp' -o -name '*.hpp' -o -name '*.c')

PREFIX ?= /usr/local
# The wheel is built in another folder, from objects that the cache then knows.
export CCACHE_BASEDIR := $(CURDIR)

.PHONY: all run library install deb wheel test test-release test-sanitize test-threads soak fuzz lint format clean tools-build tools-test tools-lint tools-fuzz
.NOTPARALLEL:

all: build/release/build.ninja
	cmake --build build/release --parallel $(JOBS) --target herbrand

run: tools-build all
	build/release/herbrand "$(FILE)"

library: all
	cmake --build build/release --parallel $(JOBS) --target herbrand_library

install: library
	cmake --install build/release --prefix "$(PREFIX)"

deb: library
	cd build/release && cpack

wheel: tools-test
	CXX=$${CXX:-c++} $(VENV)/pip wheel --quiet --no-build-isolation --no-deps --config-settings=build-dir=build/wheel --wheel-dir build/dist .

test: test-release test-sanitize test-threads

test-release: tools-test build/release/build.ninja
	cmake --build build/release --parallel $(JOBS)
	ctest --test-dir build/release --parallel $(JOBS) --output-on-failure --no-tests=error
	$(MAKE) wheel
	$(VENV)/pytest

test-sanitize: tools-test build/sanitize/build.ninja
	cmake --build build/sanitize --parallel $(JOBS)
	ctest --test-dir build/sanitize --parallel $(JOBS) --output-on-failure --no-tests=error
	HERBRAND_BINARY=build/sanitize/herbrand HERBRAND_SEEDS=15 $(VENV)/pytest tests/regress tests/random

test-threads: tools-test build/threads/build.ninja
	cmake --build build/threads --parallel $(JOBS) --target herbrand
	HERBRAND_BINARY=build/threads/herbrand TSAN_OPTIONS=halt_on_error=1 $(VENV)/pytest -k 'thread or first_answer'

# The generators that have an oracle of their own come first.
soak: tools-test all
	HERBRAND_SEEDS=400 $(VENV)/pytest $(patsubst %,tests/random/test_%.py,alternation cores finite_models generalized higher_order)
	$(VENV)/python -m tests.random.soak --scripts $(SCRIPTS) --jobs $(JOBS)

fuzz: tools-fuzz all
	JOBS=$(JOBS) scripts/fuzz $(FUZZ_SECONDS) $(READERS)

lint: tools-lint build/release/build.ninja
	clang-format --dry-run --Werror $(CXX_FILES)
	$(VENV)/ruff check
	$(VENV)/ruff format --check
	$(VENV)/mypy
	cmake build/release >/dev/null
	sed -n 's/^ *"file": "\(.*\)".*/\1/p' build/release/compile_commands.json | xargs -P $(JOBS) -n 1 clang-tidy --quiet -p build/release

format: tools-lint
	clang-format -i $(CXX_FILES)
	$(VENV)/ruff check --fix-only
	$(VENV)/ruff format

clean:
	rm -rf build/release build/sanitize build/threads build/fuzz build/wheel build/dist

tools-build tools-test tools-lint tools-fuzz:
	@scripts/install-dependencies $(@:tools-%=%)

build/release/build.ninja:
	cmake -S . -B $(@D) -G Ninja -DCMAKE_UNITY_BUILD=ON

build/sanitize/build.ninja:
	cmake -S . -B $(@D) -G Ninja -DCMAKE_UNITY_BUILD=ON -DHERBRAND_SANITIZE=address,undefined

build/threads/build.ninja:
	cmake -S . -B $(@D) -G Ninja -DCMAKE_UNITY_BUILD=ON -DHERBRAND_SANITIZE=thread
