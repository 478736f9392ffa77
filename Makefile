# make build    the server, the launcher and the Octave toolbox
# make demo     sets up Python too, and solves an example
# make test     every linter and test
# make dist     the packages, in dist/; PLATFORM=macosx-arm64 for another machine (docs/install.md)
# make soak     a shared server under load, cancellations and kills
# make hunt     ARGS=10000: false claims about disguised problems
# make bench    DATA=folder of SDPA files: Eigenbridge beside CSDP, SDPA and DSDP
# make lint     the linters alone
# make format   rewrites the sources in the project's style
# make clean    removes all that was built

PYTHON ?= python3
MVN ?= mvn
# --quiet would hide the warnings that fail the lint.
MAVEN := $(MVN) -B -ntp -Dorg.slf4j.simpleLogger.defaultLogLevel=warn
BIN := .venv/bin
DIST := dist

SERVER := server/service/target/server
JARS := $(SERVER)/eigenbridge-server.jar clients/java/target/eigenbridge-client.jar
CLASS_ARCHIVE := server/service/target/classes.jsa
PROTOS := $(shell find proto/eigenbridge -name '*.proto')
# Folders are listed too, so that deleting a source counts as a change.
JAVA_INPUTS := pom.xml $(wildcard proto/pom.xml server/*/pom.xml clients/java/pom.xml) $(PROTOS) \
	$(shell find $(wildcard server/*/src/main clients/java/src/main))
PYTHON_INPUTS := $(wildcard clients/python/pyproject.toml clients/python/*.py) $(PROTOS)
MATLAB_FOLDERS := matlab examples bench
SHELL_SCRIPTS := eigenbridge .ci/run .ci/install-octave .ci/install-packages
PAGE := server/service/src/main/resources/org/eigenbridge/service/web

.PHONY: build demo dist bench hunt soak test test-java test-python test-octave test-packages
.PHONY: lint lint-java lint-python lint-matlab lint-page lint-proto lint-shell format clean
# Maven runs share their target folders.
.NOTPARALLEL:

build: $(CLASS_ARCHIVE)

demo: build .venv/package.stamp
	$(BIN)/python examples/bounded_real.py

dist: target/package.stamp | $(BIN)/pip
	MVN="$(MVN)" $(BIN)/python packaging/dist.py "$(DIST)" $(if $(PLATFORM),--platform "$(PLATFORM)") \
		$(if $(JDK),--jdk "$(JDK)")

bench: build .venv/package.stamp
	$(BIN)/python bench/sdplib.py "$(DATA)" $(ARGS)

hunt: build .venv/package.stamp
	$(BIN)/python bench/hunt.py $(ARGS)

soak: build .venv/package.stamp
	$(BIN)/python bench/soak.py $(ARGS)

test: lint test-java test-python test-octave test-packages

# This may write the jars again. Only a new make sees that, and renews their class archive.
test-java:
	$(MAVEN) package
	@mkdir -p target && touch target/package.stamp
	@$(MAKE) --no-print-directory build

test-python: build .venv/package.stamp
	.ci/install-octave
	command -v chromedriver >/dev/null || .ci/install-packages chromium chromium-driver
	$(BIN)/pytest -q clients/python/tests

test-octave: build
	.ci/install-octave
	octave --no-gui --quiet --norc matlab/tests/run_tests.m

test-packages: build .venv/package.stamp
	.ci/install-octave
	$(BIN)/pytest -q packaging/tests

lint: lint-shell lint-page lint-proto lint-matlab lint-python lint-java

lint-java:
	$(MAVEN) -Plint test-compile

lint-python: .venv/package.stamp .venv/linters.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	cd clients/python && ../../$(BIN)/mypy --strict
	$(BIN)/mypy --config-file clients/python/pyproject.toml bench
	$(BIN)/mypy --strict packaging/*.py clients/python/hatch_build.py

lint-matlab: .venv/linters.stamp
	$(BIN)/mh_style --brief $(MATLAB_FOLDERS)
	$(BIN)/mh_lint --brief $(MATLAB_FOLDERS)

lint-page: .ci/node_modules
	.ci/node_modules/.bin/eslint --config .ci/eslint.config.mjs --max-warnings 0 $(PAGE)

lint-proto: .venv/linters.stamp
	$(BIN)/buf lint proto

lint-shell: .venv/linters.stamp
	$(BIN)/shellcheck $(SHELL_SCRIPTS)

format: .venv/package.stamp .venv/linters.stamp
	$(MAVEN) -Plint spotless:apply
	$(BIN)/ruff check --select I --fix .
	$(BIN)/ruff format .
	$(BIN)/mh_style --brief --fix $(MATLAB_FOLDERS)

clean:
	rm -rf .venv .ci/node_modules dist target proto/target server/*/target clients/java/target
	rm -rf $(foreach tool,mypy pytest ruff,.$(tool)_cache clients/python/.$(tool)_cache)

# Maven leaves an unchanged jar untouched, so a stamp records the build. A missing jar forces one.
target/package.stamp: $(JAVA_INPUTS) $(filter-out $(wildcard $(JARS)),$(JARS))
	@command -v $(firstword $(MVN)) >/dev/null || \
		{ echo "The build needs Maven and a JDK 17 or newer: install them first." >&2; exit 1; }
	$(MAVEN) package -Dmaven.test.skip=true
	@mkdir -p target && touch $@

$(JARS):

# The classes that a first solve loads. Without the archive a start is only slower.
# Java ignores the archive once a jar changes, as when Maven is run by hand.
$(CLASS_ARCHIVE): target/package.stamp $(wildcard $(SERVER)/*.jar $(SERVER)/lib/*.jar)
	@rm -f $@
	@JDK_JAVA_OPTIONS=-XX:DumpLoadedClassList=$@.list \
		./eigenbridge --write-class-archive $@ >/dev/null 2>&1 || true

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/package.stamp: $(PYTHON_INPUTS) | $(BIN)/pip target/package.stamp
	$(BIN)/pip install --quiet --disable-pip-version-check --no-compile -e "clients/python[dev]"
	@touch $@

.venv/linters.stamp: .ci/linters.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check -r $<
	@touch $@

.ci/node_modules: .ci/package.json
	command -v npm >/dev/null || .ci/install-packages npm
	cd .ci && npm install --no-package-lock --no-audit --no-fund --silent
	@touch $@
