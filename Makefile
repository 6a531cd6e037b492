# `make help` lists the targets, from the comments after them. Each file under make/ has one job.

VERSION := 0.1.0
# WITHOUT_IFMA=1 builds and tests as if this CPU lacked it.
BUILD ?= build$(if $(WITHOUT_IFMA),/without-ifma)
CFLAGS ?= -O2 -g

# `make lint` sets WERROR=-Werror. Users' builds never fail on a warning.
WARNINGS := -Wall -Wextra -Wconversion $(WERROR)
PROJECT_FLAGS := -std=gnu11 -D_GNU_SOURCE -DDOTGMP_VERSION='"$(VERSION)"' -I.
PROJECT_FLAGS += $(if $(WITHOUT_IFMA),-DDOTGMP_WITHOUT_IFMA)

# $(call step,WHAT) starts a command that makes a file. Make prints WHAT, or with V=1 the command.
SHORT_LINES := $(if $(filter 1,$(V))$(findstring s,$(firstword -$(MAKEFLAGS))),,yes)
define step
@mkdir -p $(@D) $(if $(SHORT_LINES),&& echo '  $(1) $(patsubst $(BUILD)/%,%,$@)')
$()
endef
ifneq ($(V),1)
.SILENT:
endif

COMPILE = $(call step,CC)$(CC) $(PROJECT_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(call step,LD)$(CC) $(CFLAGS) $(LDFLAGS)

.PHONY: all clean help compile_commands.json
.DELETE_ON_ERROR:
all: ## the library and the command

# Whatever is made from source depends on this file, which changes when the flags do.
FLAGS_FILE := $(BUILD)/flags
FLAGS := $(strip $(CC) $(PROJECT_FLAGS) $(CPPFLAGS) $(CFLAGS) | $(LDFLAGS) $(LDLIBS))
ifneq ($(FLAGS),$(shell cat $(FLAGS_FILE) 2>/dev/null))
.PHONY: $(FLAGS_FILE)
endif
$(FLAGS_FILE): export CURRENT_FLAGS := $(FLAGS)
$(FLAGS_FILE):
	@mkdir -p $(@D) && printf '%s\n' "$$CURRENT_FLAGS" >$@

$(BUILD)/%.o: %.c $(FLAGS_FILE)
	$(COMPILE) $(OBJECT_FLAGS) -c $< -o $@

include make/library.mk
include $(filter-out make/library.mk,$(sort $(wildcard make/*.mk)))

clean: ## removes the build folder
	rm -rf $(BUILD)

# Of a file's several commands it keeps the first, which is the shipped one.
COMPILE_COMMANDS := [gsub("\\\\\n"; "") | split("\n")[] | select(contains(" -MMD ")) | \
    {$$directory, file: scan("\\S+\\.c\\b"), command: .}] | unique_by(.file)
compile_commands.json: ## the compiler's commands, for editors
	$(MAKE) --dry-run --always-make all test-programs | \
	    jq --raw-input --slurp --arg directory "$$PWD" '$(COMPILE_COMMANDS)' >$@

help: ## this list
	@sed -nE 's/^([a-z][^:]*):.* ## /\1:/p' Makefile make/*.mk | sort -t: -k1,1 | \
	    awk -F: '{ printf "  %-23s%s\n", $$1, $$2 }'
	@printf '\nV=1 shows the commands, and BUILD=DIR builds there. CC and the usual flags apply.\n'

-include $(wildcard $(addprefix $(BUILD)/,*/*.d */*/*.d */*/*/*.d */*/*/*/*.d))
