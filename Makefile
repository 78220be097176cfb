ifeq ($(OS),Windows_NT)
PYTHON ?= py
BIN := .venv/Scripts
else
PYTHON ?= python3
BIN := .venv/bin
endif
READY := .venv/.ready

.PHONY: run test sweeps lint lowest bench screenshot report-picture fuzz shortcuts

run: $(READY)
	@$(BIN)/rpn67 $(ARGS)

test: $(READY)
	$(PYTHON) tasks.py test $(ARGS)

sweeps: $(READY)
	WHOLE_SWEEPS=1 $(PYTHON) tasks.py test -m sweep $(ARGS)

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
	@$(PYTHON) tasks.py setup
