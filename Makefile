# make          set up .venv and run the default pipeline; ARGS="..." goes to snakemake
# make test     run the tests
# make quick    run the tests that need neither the workflow nor real data
# make lint     run ruff, mypy, import-linter, snakefmt and snakemake's linter
# make bench    make the tables of docs/performance.md; ARGS="..." names some

PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

.PHONY: all setup test quick lint bench

all: $(READY)
	@$(BIN)/python -P -m gamine.replication.jobs.make $(ARGS)

setup: $(READY)

test: $(READY)
	$(PYTEST)

quick: $(READY)
	$(PYTEST) -m 'not slow'

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

bench: $(READY)
	@$(BIN)/python -P -m gamine.replication.jobs.make datasets --configfile workflow/presets/paper-scale.yaml
	$(BIN)/python -m benchmarks $(ARGS)

# A virtual environment works only where it was made, so it is made again after a move.
MADE_IN := $(shell cat $(READY) 2>/dev/null)
ifneq ($(MADE_IN),$(CURDIR))
.PHONY: $(READY)
MOVED := $(if $(MADE_IN),--clear)
endif

$(READY): pyproject.toml requirements/pinned.txt
	@$(PYTHON) requirements/check_platform.py
	@echo "[1/4] Making the virtual environment .venv"
	@$(PYTHON) -m venv $(MOVED) .venv
	@echo "[2/4] Installing the packages; with PyTorch, that is several GB and some minutes"
	@$(BIN)/pip install --quiet --disable-pip-version-check --constraint requirements/pinned.txt \
		--editable '.[pipeline,news,search,cluster,dev]'
	@echo "[3/4] Fetching the embedding model from Hugging Face"
	@$(BIN)/python -P -m gamine.scoring.encoder
	@echo "[4/4] Compiling the kernels, which takes under a minute"
	@$(BIN)/python -m compileall -q src
	@$(BIN)/python -P -m gamine.warmup
	@pwd -P > $@
