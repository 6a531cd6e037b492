# Installation, the Debian package and the source archive.

PREFIX ?= /usr/local
RELEASE := dotgmp-$(VERSION)
DIST_FILES := $(wildcard Makefile README.md LICENSE* .ci .clang-* .gitignore docs kernels make shim \
    tests tools)

# The shell gets the path as a variable, so it may hold any character. Some shells leave a ~ to us.
HOME_PREFIX = $(if $(filter ~/%,$(PREFIX)),$(PREFIX:~/%=$(HOME)/%),$(PREFIX))
install uninstall: export TREE = $(DESTDIR)$(HOME_PREFIX)

# The command looks for the library in ../lib, so the installed tree can be moved.
.PHONY: install uninstall deb dist
install: all ## installs under PREFIX and DESTDIR
	install -D -m 755 $(BUILD)/dotgmp "$$TREE/bin/dotgmp"
	install -D -m 644 $(BUILD)/libdotgmp.so "$$TREE/lib/libdotgmp.so"
	install -D -m 644 $(BUILD)/libdotssl.so "$$TREE/lib/libdotssl.so"
	install -D -m 644 docs/dotgmp.1 "$$TREE/share/man/man1/dotgmp.1"
	install -D -m 644 tools/package/completion.bash "$$TREE/share/bash-completion/completions/dotgmp"
	@printf 'Installed in %s\n' "$$TREE"

uninstall: ## removes what install put there
	rm -f "$$TREE/bin/dotgmp" "$$TREE/lib/libdotgmp.so" "$$TREE/lib/libdotssl.so" \
	    "$$TREE/share/man/man1/dotgmp.1" "$$TREE/share/bash-completion/completions/dotgmp"

deb: all ## a Debian package
	rm -rf $(BUILD)/deb
	umask 022 && $(MAKE) --silent install DESTDIR=$(BUILD)/deb/tree PREFIX=/usr
	tools/package/deb.sh $(BUILD)/deb $(VERSION) $(BUILD)/dotgmp_$(VERSION)_amd64.deb

dist: ## a source archive
	@mkdir -p $(BUILD)
	tar --create --gzip --file $(BUILD)/$(RELEASE).tar.gz --transform 's,^,$(RELEASE)/,S' \
	    --sort=name --owner=0 --group=0 --numeric-owner --exclude-backups $(DIST_FILES)
