# `make setup GOAL...` installs the packages that the other goals need. Alone, it installs all.

.PHONY: setup always
setup: ## installs the packages that the other goals need, or all
	@:

# Make brings an included file up to date before it starts on any goal, even under -j, and then
# reads everything again. It would do so under -n too.
DRY_RUN := $(findstring n,$(firstword -$(MAKEFLAGS)))
ifeq ($(filter setup,$(MAKECMDGOALS))$(MAKE_RESTARTS)$(DRY_RUN),setup)
include $(BUILD)/setup.stamp
$(BUILD)/setup.stamp: always
	@tools/setup.sh $(filter-out setup,$(MAKECMDGOALS))
	@mkdir -p $(@D) && touch $@
endif
