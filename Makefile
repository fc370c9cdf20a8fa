PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test test-all lint bench

# The second station is faulty on purpose: exit code 1, "violated", is the right answer.
demo: $(VENV)/.product
	$(BIN)/interlock-fv verify stations/passing-loop.yaml
	@echo
	$(BIN)/interlock-fv verify stations/faulty/short-n-point.yaml; test $$? -eq 1

test: $(VENV)/.test
	$(BIN)/pytest -q -n 2

test-all: $(VENV)/.test
	$(BIN)/pytest -q -n 2 -m ""

lint: $(VENV)/.lint $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.product
	$(BIN)/python -m benchmarks

# Some systems ship Python without ensurepip; their own pip can still fill the environment.
$(BIN)/pip:
	$(PYTHON) -m venv $(VENV) || { $(PYTHON) -m venv --without-pip $(VENV) && $(PYTHON) -m pip --python $(BIN)/python install -q pip; }

$(VENV)/.product: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q --disable-pip-version-check -e .
	@touch $@

$(VENV)/.test $(VENV)/.lint: $(VENV)/.%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q --disable-pip-version-check -e '.[$*]'
	@touch $@
