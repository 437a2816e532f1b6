PYTHON ?= python3
BIN := .venv/bin
SOURCES := pyproject.toml setup.py $(wildcard certify/*/*.c certify/*/*.h)

.PHONY: demo test test-slow lint replay clean

demo: .venv/installed
	@mkdir -p build
	$(BIN)/certify prove pp-448-112-18 -o build/demo.cert.json
	$(BIN)/certify verify build/demo.cert.json --expect "[[448,112,18]]"

test: .venv/installed-test
	$(BIN)/pytest -q -n auto

test-slow: .venv/installed-test
	$(BIN)/pytest -q -n auto -m slow

lint: .venv/installed-test .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict certify

replay: .venv/installed
	$(BIN)/certify verify certificates/*.json

clean:
	rm -rf .venv build dist *.egg-info certify/*/*.so

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: $(SOURCES) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-%: $(SOURCES) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile --editable ".[$*]"
	touch $@ .venv/installed
