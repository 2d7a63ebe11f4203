VENV := .venv
BIN := $(VENV)/bin
PYTHON ?= $(if $(wildcard $(BIN)/python),$(BIN)/python,python3)
# With this variable, the command's advice names make's settings and not its own options.
RUN := SKILLEVO_FROM_MAKE=1 $(BIN)/python -m skillevo
export JUPYTER_PREFER_ENV_PATH := 1
# Packages are installed without bytecode, which is quicker. If Python could not then store it,
# every process would take seconds longer to start.
unexport PYTHONDONTWRITEBYTECODE

# Each target installs only the extras of pyproject.toml that it needs.
HAS := $(VENV)/.has-
READY := $(HAS)run
COMMA := ,
ALL := $(HAS)run,commands,notebooks,exact,cluster,dev

# .venv holds the path of its clone, so a clone that was renamed or copied must install again.
ifneq ($(shell cat $(VENV)/.clone 2>/dev/null),$(CURDIR))
MOVED := install-again
endif

# Settings reach the shell through the environment, so spaces, quotes and $ in a path are safe.
# Only those given on the command line count.
SETTINGS := SET WORLD SEEDS EVALUATIONS PSPLIB JOBS SCHEDULER INPUT PICK AFTER MARGIN SECONDS ENCODING STUDENTS SEED PRACTICE ANSWERS
define pass
ifeq ($$(origin $1),command line)
export SKILLEVO_$1 := $$(value $1)
unexport $1
endif
endef
$(foreach setting,$(SETTINGS),$(eval $(call pass,$(setting))))
flag = $(if $(SKILLEVO_$1),--$2="$$SKILLEVO_$1")
GRID = $(call flag,SEEDS,seeds) $(call flag,PSPLIB,psplib) $(call flag,JOBS,jobs)
# A setting in small letters is a reading of the paper, as in: make figures wage_premium=4
SMALL_LETTERS := $(addsuffix %,a b c d e f g h i j k l m n o p q r s t u v w x y z)
given = $(if $(filter command line,$(origin $1)),--set "$1=$$$1")
READINGS = $(foreach name,$(sort $(filter $(SMALL_LETTERS),$(.VARIABLES))),$(call given,$(name)))

.PHONY: help setup figures redraw studies lab site worksheets marks plan test test-slow test-elsewhere lint bench lock install-again
.NOTPARALLEL:

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "  make %-15s %s\n", $$1, $$2}' Makefile

figures: $(READY) ## Compute and draw the paper's tables and figures [wage_premium=4] [ONLY=table9] [SEEDS=3] [EVALUATIONS=n] [PSPLIB=folder] [JOBS=n]
	@$(RUN) figures $(GRID) $(call flag,WORLD,world) $(call flag,SET,set) $(READINGS) \
		$(call flag,EVALUATIONS,evaluations) $(if $(ONLY),--only $(ONLY))

redraw: $(HAS)commands $(HAS)exact ## Run every notebook again on the stored results
	@$(RUN) redraw

studies: $(READY) $(HAS)exact $(if $(SKILLEVO_SCHEDULER),$(HAS)cluster) ## Recompute the replication report and our own studies [PSPLIB=folder] [SCHEDULER=address]
	@$(RUN) studies $(GRID) $(call flag,SCHEDULER,scheduler) $(if $(ONLY),--only $(ONLY))

lab: $(HAS)notebooks ## Open the notebooks in JupyterLab
	@$(MAKE) -s $(HAS)exact || echo "Going on without it. Only notebook 07 needs it."
	$(BIN)/jupyter lab notebooks/00_start_here.ipynb

site: $(HAS)commands ## Write the book, the playground and the lecture in build/site/ [STUDENTS=1]
	@$(RUN) site $(if $(filter-out 0 no false,$(SKILLEVO_STUDENTS)),--students)

worksheets: $(READY) ## Write homework and answer keys: STUDENTS=class.csv [PRACTICE=1] [SEED=n] [ENCODING=name]
	$(if $(SKILLEVO_STUDENTS),,$(error name your class list: make worksheets STUDENTS=class.csv))
	@$(RUN) worksheets $(call flag,SEED,seed) $(call flag,ENCODING,encoding) \
		$(if $(filter-out 0 no false,$(SKILLEVO_PRACTICE)),--practice) -- "$$SKILLEVO_STUDENTS"

marks: $(READY) ## Mark the homework from a form's export: ANSWERS=answers.csv [SEED=n] [ENCODING=name]
	$(if $(SKILLEVO_ANSWERS),,$(error name your form's export: make marks ANSWERS=answers.csv))
	@$(RUN) mark $(call flag,SEED,seed) $(call flag,ENCODING,encoding) -- "$$SKILLEVO_ANSWERS"

plan: $(READY) ## Plan your own line: INPUT=line.xlsx [PICK=n] [AFTER=k] [MARGIN=10%] [SECONDS=s] [ENCODING=name]
	$(if $(SKILLEVO_INPUT),,$(error name your file: make plan INPUT=data/examples/kestrel.xlsx))
	@$(RUN) plan $(call flag,PICK,pick) $(call flag,AFTER,after) $(call flag,SECONDS,seconds) \
		$(call flag,MARGIN,margin) $(call flag,EVALUATIONS,evaluations) \
		$(call flag,ENCODING,encoding) -- "$$SKILLEVO_INPUT"

test: $(ALL) ## Run the quick tests and the doctests, and check the notebooks against their stored outputs
	$(BIN)/python tests/precompile.py
	$(BIN)/pytest -q -n 2 --dist loadscope -m "not slow and not elsewhere" notebooks tests skillevo \
		--doctest-modules --nbval --nbval-current-env --nbval-sanitize-with tests/nbval.cfg

test-slow: $(ALL) ## Run the tests that need a browser, Sphinx, LibreOffice, LaTeX, Dask, a wheel or much time
	$(BIN)/python tests/precompile.py
	$(BIN)/pytest -q -n 2 --dist loadscope -m "slow and not elsewhere"

test-elsewhere: $(ALL) ## Test each target and command with only its own extras, and another processor's code
	$(BIN)/python tests/precompile.py
	$(BIN)/pytest -q -n 2 --dist loadgroup -m elsewhere

lint: $(ALL) ## Run ruff, mypy and the check of the layers
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: $(READY) ## Measure speed, quality and memory; set SKILLEVO_BENCHMARKS for the outside data
	$(BIN)/python -m benchmarks $(ONLY)

setup: $(ALL) ## Only create .venv, with every extra

lock: ## Pin the dependencies of pyproject.toml again; needs uv
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --no-annotate \
		--custom-compile-command "make lock" --quiet --output-file requirements.lock

$(HAS)%: requirements.lock pyproject.toml $(MOVED)
	@$(PYTHON) tools/install.py $*
	@touch $@ $(addprefix $(HAS),$(subst $(COMMA), ,$*))
