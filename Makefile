# make          set up .venv and run the default pipeline; ARGS="..." goes to snakemake
# make test     run the tests
# make lint     run ruff, mypy, snakefmt and snakemake's linter
# make bench    time Gamine beside the literal baseline; ARGS="..." goes to the benchmark

PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: all setup test lint bench

all: $(READY)
	$(BIN)/snakemake $(ARGS)

setup: $(READY)

test: $(READY)
	$(BIN)/pytest

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

bench: $(READY)
	$(BIN)/snakemake datasets --configfile workflow/presets/paper-scale.yaml
	$(BIN)/python -m benchmarks.speed $(ARGS)
	$(BIN)/python -m benchmarks.scaling

$(READY): pyproject.toml requirements/pinned.txt requirements/model.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed; try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint requirements/pinned.txt --editable '.[pipeline,news,cluster,dev]'
	$(BIN)/pip install --quiet --no-deps --require-hashes -r requirements/model.txt
	$(BIN)/python -m gamine.cli.job gamine.experiments.warmup:compile_kernels '{}'
	touch $@
