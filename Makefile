PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: run test sweeps lint lowest bench screenshot report-picture fuzz shortcuts

run: $(READY)
	@$(BIN)/rpn67 $(ARGS)

test: $(READY)
	$(BIN)/pytest -q -n auto --dist worksteal $(ARGS)

sweeps: $(READY)
	WHOLE_SWEEPS=1 $(BIN)/pytest -q -n auto --dist worksteal -m sweep $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lowest:
	$(PYTHON) .ci/lowest.py

bench: $(READY)
	$(BIN)/python -m compileall -q rpn_reliability
	$(BIN)/python -m benchmarks $(ARGS)

screenshot: $(READY)
	$(BIN)/python -m tests.screenshot docs

report-picture: $(READY)
	$(BIN)/python -m tests.report_picture docs/report.png

shortcuts: $(READY)
	$(BIN)/python -m tests.shortcuts

fuzz: $(READY)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check atheris
	$(BIN)/python -m tests.fuzz $(ARGS)

$(READY): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.12")'
	@echo "Setting up .venv, which takes a minute the first time." >&2
	@$(PYTHON) -m venv .venv
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]' >&2
	@$(BIN)/python -m compileall -q rpn_reliability
	@touch $@
