# `make lint` checks all code, tests too. `make format` lays out the C.

files_named = $(sort $(shell find .ci kernels shim tests tools -type f -name '$(1)'))
LINT_SOURCES = $(call files_named,*.c)
LINT_HEADERS = $(call files_named,*.h)
LINT_SCRIPTS = .ci/run $(foreach ending,sh bash bats,$(call files_named,*.$(ending)))
LINT_FLAGS = $(PROJECT_FLAGS) $(WARNINGS) $(AVX512_FLAGS)
# A tenth of the analyser's usual effort for each function, which unrolled loops would use up.
TIDY_FLAGS := -fno-caret-diagnostics -Xclang -analyzer-config -Xclang max-nodes=22500
LINT_JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: lint format lint-format lint-scripts lint-gcc lint-clang
lint: ## checks layout, scripts and warnings
	@$(MAKE) $(if $(filter 1,$(V)),,--silent) --keep-going --output-sync $(LINT_JOBS) WERROR=-Werror \
	    lint-format lint-scripts lint-gcc lint-clang $(LINT_SOURCES:%=$(BUILD)/lint/%.ok)
	@echo 'lint: clean'

format: ## lays out the C
	clang-format -i $(LINT_SOURCES) $(LINT_HEADERS)

lint-format:
	clang-format --dry-run -Werror $(LINT_SOURCES) $(LINT_HEADERS)

lint-scripts:
	shellcheck --external-sources --source-path=SCRIPTDIR $(LINT_SCRIPTS)

# The plain-C kernels are slow to optimise, so they are only parsed.
PARSE_TWIN = $(PROJECT_FLAGS) $(WARNINGS) $(PORTABLE_FLAGS) -DDOTGMP_CHECKING -fsyntax-only \
    $(KERNEL_SOURCES)
LINT_UNBUILT := races/races sanitized/checker portable/libdotgmp.so tests/broken/libdotgmp.so

# Many of gcc's warnings come from its optimiser. In a clean checkout the tests can use this build.
LINT_GCC_BUILD = $(BUILD)/lint-gcc
lint-gcc:
	gcc $(PARSE_TWIN)
	$(MAKE) CC=gcc BUILD=$(LINT_GCC_BUILD) $(LINT_UNBUILT:%=--old-file=$(LINT_GCC_BUILD)/%) \
	    test-programs

# clang-tidy gives clang's warnings for every source. This adds its verdict on the inline assembly.
LINT_CLANG_BUILD = $(BUILD)/lint-clang
lint-clang:
	clang $(PARSE_TWIN)
	$(MAKE) CC=clang BUILD=$(LINT_CLANG_BUILD) CFLAGS=-O2 $(LINT_CLANG_BUILD)/libdotgmp.so

$(BUILD)/lint/tests/checker/%: LINT_FLAGS += $(CHECKER_FLAGS)

# Each source on its own, so that those which no test builds meet both compilers' warnings too.
$(BUILD)/lint/%.ok: % .clang-tidy
	$(call step,TIDY)gcc $(LINT_FLAGS) -fsyntax-only -MMD -MP -MT $@ -MF $(BUILD)/lint/$(subst /,-,$<).d $<
	clang-tidy --quiet $< -- $(LINT_FLAGS) $(TIDY_FLAGS)
	@touch $@
