# Each target builds what it needs, in a virtual environment of its own.
PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
FACETCLI := $(BIN)/facetcli
KERNEL := $(wildcard facetcli/kernel/CMakeLists.txt facetcli/kernel/*/*pp)
WERROR ?= OFF
FUZZ_SECONDS ?= 600
# The tests start hundreds of processes, and each would compile its modules again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-slow test-lowest wheel test-wheel lint tables check-tables docs picture bench fuzz sanitize \
	sanitize-quick vertex-counts extreme-functions conjectures peers clean

demo: $(VENV)/.installed  ## list the facets of C(7,6)
	$(FACETCLI) enumerate C7,6 --format table

test: $(VENV)/.development peers
	$(BIN)/pytest -q -n auto --dist worksteal

test-slow: $(VENV)/.development  ## the longest lists, and the larger cases of the other tests
	$(BIN)/pytest -q -n auto -m slow

# The kernel is built without optimisation, in a third of the time. The tests run from another
# folder, so that they meet the installed package and not the source.
LOWEST := $(abspath build/lowest)
test-lowest:  ## a quick part of the tests, on the lowest declared version of every dependency
	@PYTHON=$(PYTHON) sh .ci/system-packages build
	test -x $(LOWEST)/bin/pip || $(PYTHON) -m venv $(LOWEST)
	$(LOWEST)/bin/python .ci/requirements.py lowest > $(LOWEST)/pins.txt
	$(LOWEST)/bin/pip install --quiet --no-compile --requirement $(LOWEST)/pins.txt cmake ninja
	PATH=$(LOWEST)/bin:$$PATH pip install --quiet --no-build-isolation --no-deps . \
		--config-settings=cmake.build-type=None
	cd $(LOWEST) && bin/pytest -q -n auto -m smoke $(abspath $(wildcard tests/test_*.py))

# pycddlib publishes no wheel for Linux, so one is built and repaired beside ours.
wheel:  ## manylinux wheels in dist/, which carry their GMP
	@PYTHON=$(PYTHON) sh .ci/system-packages build
	rm -rf build/wheel && $(PYTHON) -m venv build/wheel
	build/wheel/bin/pip install --quiet auditwheel patchelf
	build/wheel/bin/pip wheel --quiet --no-deps --wheel-dir build/wheel/bare . \
		"$$($(PYTHON) .ci/requirements.py cdd)"
	PATH=$(abspath build/wheel/bin):$$PATH auditwheel repair --wheel-dir dist build/wheel/bare/*.whl

test-wheel: wheel  ## installs them in an empty environment, without a compiler's help
	PYTHON=$(PYTHON) sh .ci/try-wheel dist

lint: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

GENERATED := cyclic:C2..16 cyclic-zero:C2..16,0 knapsack:K1..16 cover:G1..16 \
	equality:K1..9,0+K1..9,1+K2..9,2+K3..9,3+K4..9,4+K5..9,5+K6..9,6+K7..9,7+K8..9,8+K9,9 \
	products:C2x2+C2x4+C2x2x2+C3x3+C2x2,0+C2x4,0+C2x2x2,0+C3x3,0
# With the cyclic groups, those products are all the abelian groups up to order 11.
GROUPS := C2..11 C2..11,0 C2x2 C2x4 C2x2x2 C3x3 C2x2,0 C2x4,0 C2x2x2,0 C3x3,0
each_table = for table in $(GENERATED); do name=$${table%%:*}; \
	problems=$$(echo $${table\#*:} | tr + ' '); $(1) || exit 1; done

tables: $(VENV)/.installed
	@$(call each_table,$(FACETCLI) enumerate $$problems -o tables/generated/$$name.csv)
	$(FACETCLI) vertices $(GROUPS) --incidence -o tables/generated/group-vertices.csv

vertex-counts: $(VENV)/.installed  ## tables/vertex-counts.csv, in a few minutes
	$(FACETCLI) vertices $$(for n in $$(seq 2 100); do echo C$$n,$$((n - 1)); done) K1..200 G1..120 \
		--count -o tables/vertex-counts.csv

extreme-functions: $(VENV)/.installed  ## tables/extreme-functions.csv, in under a minute
	$(BIN)/python tables/count_extreme.py 27 > tables/extreme-functions.part
	mv tables/extreme-functions.part tables/extreme-functions.csv

conjectures: $(VENV)/.installed  ## tables/conjectures/, in a few minutes
	$(FACETCLI) conjecture C10..24,n-1 --most 100000 -o tables/conjectures/cyclic.csv
	$(FACETCLI) conjecture K10..24 --most 100000 -o tables/conjectures/knapsack.csv

check-tables: $(VENV)/.installed
	$(FACETCLI) diff C2..9 tables/published/table-b2.csv --omit homo --no-labels
	$(FACETCLI) diff C3..8,0 tables/published/table-b3.csv --no-labels
	$(FACETCLI) diff K3..9 tables/published/table-b4.csv --no-labels
	$(FACETCLI) diff G3..8 tables/published/table-b5.csv --no-labels
	@$(call each_table,$(FACETCLI) diff $$problems tables/generated/$$name.csv --no-labels && \
		$(FACETCLI) enumerate $$problems --format csv | cmp - tables/generated/$$name.csv)
	$(FACETCLI) vertices $(GROUPS) --incidence --format csv | cmp - tables/generated/group-vertices.csv

docs: $(VENV)/.development  ## the generated pages, and the output shown on the others
	$(BIN)/python tests/manual.py

picture: $(VENV)/.development  ## those of the README and the manual
	$(BIN)/python tests/manual_pictures.py

bench: $(VENV)/.development peers  ## BENCH="labels verify" runs only those groups
	$(BIN)/python tests/benchmarks/run.py $(BENCH)

fuzz: $(VENV)/.development
	$(BIN)/pip install --quiet atheris
	$(BIN)/python tests/fuzz/parsers.py build/fuzz -max_total_time=$(FUZZ_SECONDS)

sanitize: build/check-address build/check-thread build/cones.txt
	build/check-address < build/cones.txt
	setarch -R build/check-thread < build/cones.txt

sanitize-quick: build/check-address build/check-thread build/cones.txt
	build/check-address 200 < build/cones.txt
	setarch -R build/check-thread 200 < build/cones.txt

# Optimising the instrumented code would take minutes to compile, and save only seconds. It is
# compiled as one file, so that each header is read once.
CHECKED := $(wildcard $(patsubst %,facetcli/kernel/%/*.cpp,walk explain rounding optimize vertices))
SANITIZE_address := -fsanitize=address,undefined
SANITIZE_thread := -fsanitize=thread
build/check-%: tests/kernel/check.cpp $(wildcard tests/kernel/*.hpp) $(KERNEL)
	@mkdir -p build
	$(CXX) -std=c++20 -O0 -g1 -Wall -Wextra -Werror -Wno-psabi -Wno-subobject-linkage $(SANITIZE_$*) \
		-fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS -Ifacetcli/kernel \
		$(addprefix -include ,$(CHECKED)) $< -lgmp -pthread -o $@

build/cones.txt: tests/kernel/cones.py $(VENV)/.installed
	@mkdir -p build
	$(BIN)/python $< > $@.part && mv $@.part $@

peers:  ## Normaliz, lrs, cdd and GLPK, which some tests and the benchmarks compare with
	@sh .ci/system-packages peers

$(VENV)/.installed: pyproject.toml $(KERNEL)
	@PYTHON=$(PYTHON) sh .ci/system-packages build
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --upgrade pip
	$(BIN)/pip install --quiet --editable . --config-settings=cmake.define.FACETCLI_WERROR=$(WERROR)
	$(BIN)/python -m compileall -q facetcli
	@touch $@

# The extras are read from pyproject.toml, so that the kernel is not built a second time.
$(VENV)/.development: $(VENV)/.installed
	$(BIN)/python .ci/requirements.py extras > $@.txt
	$(BIN)/pip install --quiet --requirement $@.txt
	@touch $@

clean:
	rm -rf $(VENV) build dist
