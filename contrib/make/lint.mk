C_FILES := $(wildcard src/*/*.[ch] src/*/*/*.[ch] include/*.h tests/*/*.[ch] contrib/*/*.[ch])
TIDY = $(addprefix tidy/,$(filter %.c,$(C_FILES)))

# `make tidy/src/step/scan.c` checks one file.
.PHONY: tidy $(TIDY)
tidy: $(TIDY)
$(TIDY): tidy/%: % $(BUILD)/commands.inc $(EMBEDDED)
	@clang-tidy --quiet $< -- $(LANGUAGE) -Itests $(TEST_PLACES) $(WARNINGS) -fno-caret-diagnostics

SHELL_FILES = .ci/run contrib/completion/git-ifc $(wildcard contrib/*/*.sh tests/*/*.sh)
PYTHON_FOLDERS = $(sort $(dir $(wildcard contrib/*/*.py tests/*/*.py)))
PAGE_FOLDERS = src/report/html/page src/web/page
FORMATTED = $(C_FILES) $(wildcard $(PAGE_FOLDERS:=/*.js))
LINT_PACKAGES = $(TEST_PACKAGES) clang-format clang-tidy shellcheck node-typescript
TOOLS = $(BUILD)/tools

$(TOOLS)/ready: contrib/make/lint.mk
	@contrib/make/venv.sh 'Linting' $(@D) mypy==2.5.0 ruff==0.17.8 check-jsonschema==0.39.0

.PHONY: format lint lint-layout lint-shell lint-python lint-script lint-workflows
format: $(TOOLS)/ready
	clang-format -i $(FORMATTED)
	$(TOOLS)/bin/ruff format --quiet $(PYTHON_FOLDERS)

lint:
	@contrib/make/need.sh 'Linting' $(LINT_PACKAGES)
	@$(MAKE) $(QUIETLY) --keep-going lint-python lint-layout lint-shell lint-script lint-workflows tidy

lint-layout:
	clang-format --dry-run -Werror $(FORMATTED)

lint-shell:
	shellcheck --external-sources $(SHELL_FILES)

# A folder at a time, since each is a program of its own.
lint-python: $(TOOLS)/ready
	$(TOOLS)/bin/ruff check --quiet --no-cache $(PYTHON_FOLDERS)
	$(TOOLS)/bin/ruff format --quiet --no-cache --diff $(PYTHON_FOLDERS)
	printf "%s\n" $(PYTHON_FOLDERS) | xargs -n 1 $(TOOLS)/bin/mypy --cache-dir $(BUILD)/mypy

lint-script:
	for folder in $(PAGE_FOLDERS); do tsc --project $$folder || exit; done

lint-workflows: $(TOOLS)/ready
	$(TOOLS)/bin/check-jsonschema --quiet --builtin-schema github-workflows $(wildcard contrib/ci/*.yml)
