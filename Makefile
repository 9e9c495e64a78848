# Every target sets up what it needs in .venv. Pass flags with ARGS, as in: make run ARGS="--port 9000"
PYTHON ?= python3
BIN := .venv/bin
SPECS := pyproject.toml requirements.txt

.PHONY: run test lint check-wheel benchmark-setup

run: .venv/has-app
	$(BIN)/inckpp $(ARGS)

# The kernels and the bytecode are compiled once, not in every process that the tests start.
test: export PYTHONDONTWRITEBYTECODE =
test: .venv/has-dev
	$(BIN)/python -c 'from inckpp.engine import warm_up; warm_up()'
	$(BIN)/pytest --numprocesses 2 --dist worksteal $(ARGS)

# The last two lines check the scripts that run in the browser, and need Node.js.
lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npx --yes @biomejs/biome@2.3.8 ci
	npx --yes --package typescript@5.9.3 tsc --project jsconfig.json

check-wheel: .venv/has-dev
	.ci/check-wheel

benchmark-setup: .venv/has-benchmarks

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed. Name one: make run PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/has-app: $(SPECS) | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --editable .
	@touch $@

.venv/has-%: $(SPECS) | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --editable '.[$*]'
	@touch $@ .venv/has-app
