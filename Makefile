# Every target sets up .venv first, so a fresh machine needs only Python 3.11+ and make.
PYTHON ?= python3
SHARED ?= ../shared
BIN := .venv/bin

.PHONY: run test lint repro model regression benchmark fuzz

run: .venv/.plain
	$(BIN)/and-pipeline run snd

test: .venv/.dev
	AND_PIPELINE_SHARED=$(abspath $(SHARED)) $(BIN)/pytest -n auto --dist loadfile

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

repro: .venv/.dev
	PATH="$(abspath $(BIN)):$$PATH" dvc repro

model: .venv/.plain
	$(BIN)/python -m scripts.block_model $(SHARED)
	$(BIN)/pip install --quiet --editable ".[model]"
	$(BIN)/python -m scripts.collective_model $(SHARED)

regression: .venv/.plain
	$(BIN)/python -m benchmarks.regression $(or $(DATA),$(SHARED)/data) $(SHARED)/collections/valid

benchmark: .venv/.dev .venv-s2and/.installed
	$(BIN)/python -m benchmarks $(SHARED) $(ONLY)

fuzz: .venv/.dev
	$(BIN)/python -m fuzz --seconds 60

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.plain: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

# The pip that comes with Python 3.11 takes minutes to resolve these.
.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --upgrade pip
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@ .venv/.plain

.venv-s2and/.installed: benchmarks/peer-requirements.txt
	python3.11 -m venv .venv-s2and
	.venv-s2and/bin/pip install --quiet -r $<
	touch $@
