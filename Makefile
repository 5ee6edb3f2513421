# Every target installs what it needs. docs/development.md describes them.

PYTHON ?= python3
# The release that the tests are run with. Say `make test TORCH=torch` to keep or take another.
TORCH ?= torch==2.13.0

BIN := .venv/bin
# Most of what the extras hold is never imported, so it is not worth compiling to bytecode.
INSTALL := -m pip install --quiet --disable-pip-version-check --no-compile

.PHONY: demo test lint

demo: .venv/core-installed
	@echo "The first run compiles the parser; later runs start at once." >&2
	@printf '%s\n' \
		"Acme bought the firm." \
		"The firm that Acme bought wants to cut and sell assets." \
		"Officials said the floods had closed two bridges on Monday." \
		| $(BIN)/graphparse parse - --from lines --to table

# Numba's cache does not record whether bounds are checked, so the run gets an empty one of its own.
test: lint
	cache=$$(mktemp -d) && trap 'rm -rf "$$cache"' EXIT && \
		NUMBA_BOUNDSCHECK=1 NUMBA_CACHE_DIR="$$cache" OMP_NUM_THREADS=1 \
		$(BIN)/pytest -n 2 --dist loadfile

lint: .venv/all-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/core-installed: pyproject.toml | $(BIN)/python
	$(BIN)/python $(INSTALL) --editable .
	@touch $@

.venv/all-installed: pyproject.toml | $(BIN)/python
	$(BIN)/python $(INSTALL) "$(TORCH)" --editable ".[dask,dev,neural,plot,spacy]"
	@touch $@ .venv/core-installed
