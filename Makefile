# Every target installs what it needs. docs/development.md describes them.

PYTHON ?= python3
# The release that the tests are run with. Say `make test TORCH=torch` to keep or take another.
TORCH ?= torch==2.13.0
# The newest Python that numba supports.
NEWEST ?= python3.15

BIN := .venv/bin
# Most of what the extras hold is never imported, so it is not worth compiling to bytecode.
INSTALL := -m pip install --quiet --disable-pip-version-check --no-compile
# What is imported must be cached, though, or each process that a test starts would compile it again.
CHECKED := NUMBA_BOUNDSCHECK=1 OMP_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=

.PHONY: demo test lint docs oldest newest arm windows

demo: .venv/core-installed
	@printf '%s\n' \
		"Acme bought the firm." \
		"The firm that Acme bought wants to cut and sell assets." \
		"Officials said the floods had closed two bridges on Monday." \
		| $(BIN)/graphparse parse - --from lines --to table

test: lint
	$(CHECKED) $(BIN)/pytest -m "" -n 2 --dist loadfile $(ARGS)

lint: .venv/all-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy

docs: .venv/docs-installed
	$(BIN)/python -m tools.references
	$(BIN)/mkdocs build --strict

oldest:
	$(PYTHON) -m venv --clear .venv-oldest
	$(PYTHON) .ci/requirements.py oldest $(EXTRAS) > .venv-oldest/requirements.txt
	.venv-oldest/bin/python $(INSTALL) --requirement .venv-oldest/requirements.txt pytest --editable .
	$(CHECKED) .venv-oldest/bin/pytest $(ARGS)

# Made afresh each time, since both the interpreter and the newest releases may have changed.
newest:
	$(NEWEST) -m venv --clear .venv-newest
	.venv-newest/bin/python $(INSTALL) pytest --editable .
	$(CHECKED) .venv-newest/bin/pytest $(ARGS)

arm windows: .venv/core-installed
	bash .ci/emulate $@ $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/core-installed: pyproject.toml | $(BIN)/python
	$(BIN)/python $(INSTALL) --editable .
	@touch $@

.venv/docs-installed: pyproject.toml | $(BIN)/python
	$(BIN)/python $(INSTALL) --editable ".[docs]"
	@touch $@

.venv/all-installed: pyproject.toml | $(BIN)/python
	$(BIN)/python $(INSTALL) "$(TORCH)" --editable ".[dask,dev,docs,lambeq,neural,office,parquet,plot,spacy]"
	@touch $@ .venv/core-installed .venv/docs-installed
