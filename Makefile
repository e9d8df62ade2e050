# Every target sets up .venv first, so a fresh machine needs only make and Python 3.11, 3.12 or 3.13.
FITS := import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))
PYTHON ?= $(shell for each in python3 python3.13 python3.12 python3.11; do \
	$$each -c '$(FITS)' 2>/dev/null && echo $$each && exit; done; echo python3)
SHARED ?= ../shared
BIN := .venv/bin
# As pip does for any install but an editable one. Where Python may not keep bytecode, each run would compile anew.
COMPILE := $(BIN)/python -m compileall -q and_pipeline

.PHONY: run train test lint lowest repro model regression benchmark fuzz

run: .venv/.plain
	$(BIN)/and-pipeline run snd data/scopus.csv

train: .venv/.plain
	$(BIN)/and-pipeline run snd data/sample

# The boosters' idle threads would spin, on cores that other tests need.
test: export OMP_WAIT_POLICY = passive
test:
	$(MAKE) --jobs 2 --no-print-directory .venv/.dev .venv-readers/.installed
	AND_PIPELINE_SHARED=$(abspath $(SHARED)) $(BIN)/pytest -n auto --dist loadfile --no-loadscope-reorder

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The main job, with training and on a sample of every format, at the lowest versions that pyproject.toml allows.
lowest: .venv-lowest/.installed
	.venv-lowest/bin/and-pipeline run snd --out .venv-lowest/sample
	.venv-lowest/bin/and-pipeline run snd tests/readers/samples --out .venv-lowest/formats --set cluster.algorithm=hdbscan
	.venv-lowest/bin/and-pipeline run snd tests/stored/papers.csv --out .venv-lowest/collection
	.venv-lowest/bin/and-pipeline export records --out .venv-lowest/formats --to .venv-lowest/exported
	.venv-lowest/bin/and-pipeline export network --out .venv-lowest/formats --to .venv-lowest/exported/network.gexf
	.venv-lowest/bin/and-pipeline export vosviewer --out .venv-lowest/collection --to .venv-lowest/exported/map.json
	.venv-lowest/bin/and-pipeline export people --out .venv-lowest/collection --to .venv-lowest/exported/people.xlsx

repro: .venv/.dev
	PATH="$(abspath $(BIN)):$$PATH" dvc repro

model: .venv/.plain
	$(BIN)/pip install --quiet --editable ".[model]"
	$(BIN)/python -m scripts.lexicon $(SHARED)
	$(BIN)/python -m scripts.model $(SHARED)

regression: .venv/.plain
	$(BIN)/python -m benchmarks.regression $(or $(DATA),$(SHARED)/data) $(SHARED)/collections/valid

benchmark: .venv/.dev .venv-s2and/.installed .venv-splink/.installed
	$(COMPILE)
	$(BIN)/python -m benchmarks $(SHARED) $(ONLY)

fuzz: .venv/.dev
	$(BIN)/python -m fuzz --seconds 60

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.plain: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	$(COMPILE)
	touch $@

# The pip that comes with Python 3.11 takes minutes to resolve these.
.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --upgrade pip
	$(BIN)/pip install --quiet --editable ".[dev]"
	$(COMPILE)
	touch $@ .venv/.plain

.venv-lowest/.installed: pyproject.toml
	$(PYTHON) -m venv --clear .venv-lowest
	.venv-lowest/bin/python scripts/lowest_versions.py > .venv-lowest/constraints.txt
	.venv-lowest/bin/pip install --quiet --constraint .venv-lowest/constraints.txt --editable .
	touch $@

# Other people's readers of our exports. They need an older bibtexparser, and pybibx reads without its language models.
.venv-readers/.installed: tests/results/exports/records/outside-requirements.txt
	$(PYTHON) -m venv --clear .venv-readers
	.venv-readers/bin/pip install --quiet --no-compile -r $<
	.venv-readers/bin/pip install --quiet --no-compile --no-deps pybibx==5.9.5
	touch $@

# s2and runs on Python 3.11 only.
.venv-s2and/.installed .venv-splink/.installed: .venv-%/.installed: benchmarks/peers/%-requirements.txt
	python3.11 -m venv .venv-$*
	.venv-$*/bin/pip install --quiet -r $<
	touch $@
