PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile
# Modules are compiled when first used, and the tests start many processes.
unexport PYTHONDONTWRITEBYTECODE

# A strict editable install links each file, so it is redone when the list of files changes.
FILES := $(sort $(foreach top,app data kernels pipelines schemas sql,\
	$(foreach kind,py sql csv toml,$(wildcard $(top)/*.$(kind) $(top)/*/*.$(kind)))) \
	$(wildcard pipelines/reports/templates/*))
LINKED := $(if $(wildcard build/linked),$(shell cat build/linked))

.PHONY: demo test lint bench docs setup relink

demo: setup
	$(BIN)/tankscreen demo

# Two test processes already fill two cores, so threads would only wait on each other.
test: setup
	POLARS_MAX_THREADS=1 OMP_WAIT_POLICY=passive $(BIN)/python -m pytest -n 2 --dist worksteal

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: setup
	$(PIP) -c constraints.txt chemicals
	$(BIN)/python -m benchmarks.kernel
	$(BIN)/python -m benchmarks.pipeline

docs: setup
	$(BIN)/python docs/generate.py
	$(BIN)/python docs/example_county.py

setup: build/linked

build/linked: pyproject.toml constraints.txt .venv/pyvenv.cfg \
		$(if $(filter-out $(FILES),$(LINKED))$(filter-out $(LINKED),$(FILES)),relink)
	@echo "Installing tankscreen into .venv; the first time takes a few minutes."
	$(PIP) -c constraints.txt -e ".[dev]" --config-settings editable_mode=strict
	@echo $(FILES) > $@

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv
