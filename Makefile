PYTHON ?= python3
BIN := .venv/bin
SOURCES := pyproject.toml setup.py $(shell find certify -name .lake -prune -o -name "*.[ch]" -print)
# The one that is left out takes over a minute.
QUICK_IN_LEAN := $(filter-out %/pp-2048-512-24.json,$(wildcard certificates/*.json))

# Without cached bytecode, every process that a test starts compiles NumPy again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo verifier reference test test-thorough test-slow test-compilers formal lint replay clean

demo: .venv/installed
	@mkdir -p build
	$(BIN)/certify prove pp-448-112-18 -o build/demo.cert.json
	$(BIN)/certify verify build/demo.cert.json --code pp-448-112-18 --expect "[[448,112,18]]" --expect "basis<=27"

# certify/verifier/verify.py is generated from the modules beside it.
verifier:
	$(PYTHON) -I certify/verifier/amalgamate.py

reference: .venv/installed-test
	$(BIN)/python -m tests.api.reference

test: .venv/installed-test
	$(BIN)/pytest -q -n auto --dist worksteal

test-thorough: .venv/installed-test
	$(BIN)/pytest -q -n auto --dist worksteal -m "thorough and not slow and not formal"

test-slow: .venv/installed-test
	$(BIN)/pytest -q -n auto -m "slow and not formal"

# Needs Debian, and the packages that .ci/run installs.
test-compilers: .venv/installed-test
	.ci/compilers

# Needs Lean: docs/formal.md says how to get it.
formal: .venv/installed-test
	cd certify/formal/lean && lake build
	$(BIN)/pytest -q -n auto -m "formal and not slow"
	$(BIN)/certify verify --formal $(QUICK_IN_LEAN)

lint: .venv/installed-test .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict certify

replay: .venv/installed
	$(BIN)/certify verify --claims certificates/claims.csv certificates

clean:
	rm -rf .venv build dist *.egg-info certify/formal/lean/.lake
	find certify -name "*.so" -delete

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: $(SOURCES) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-%: $(SOURCES) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile --editable ".[$*]"
	touch $@ .venv/installed
