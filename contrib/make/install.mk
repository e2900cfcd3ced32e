PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
ZSH_COMPLETIONS ?= $(DATADIR)/zsh/site-functions
BASH_COMPLETIONS ?= $(DATADIR)/bash-completion/completions

# The shared library, and the name that linkers look for. Windows has the program alone.
SONAME = $(if $(APPLE),libgifc.0.dylib,libgifc.so.0)
LINKER_NAME = $(if $(APPLE),libgifc.dylib,libgifc.so)
LIBRARY = $(if $(EXE),,$(BUILD)/$(SONAME))
SHARED_ELF = -shared -Wl,-soname,$(SONAME)
SHARED_APPLE = -dynamiclib -install_name '$(LIBDIR)/$(SONAME)'
COMMAND_NAMES = $(subst _,-,$(COMMANDS))
MANUALS = git-ifc.1 $(COMMAND_NAMES:%=git-ifc-%.1)
DOCS = README.md LICENSE gitattributes.example $(wildcard docs/*)

# It takes from the archive only what the public functions reach.
$(BUILD)/$(SONAME): $(filter $(BUILD)/src/api/%,$(LIB_OBJECTS)) $(BUILD)/internal.a
	$(LINK) $(if $(APPLE),$(SHARED_APPLE),$(SHARED_ELF)) -lz $(SYSTEM_LIBS)

$(BUILD)/man/%.1: $(PROGRAM) $(wildcard contrib/manual/*)
	@mkdir -p $(@D)
	contrib/manual/write.sh man $(PROGRAM) $(patsubst git-ifc-%,%,$(filter git-ifc-%,$*)) >$@

.PHONY: all manuals docs install uninstall deb
all: $(PROGRAM) $(LIBRARY) manuals
manuals: $(MANUALS:%=$(BUILD)/man/%)

docs: $(PROGRAM)
	contrib/manual/write.sh markdown $(PROGRAM) >$(BUILD)/commands.md
	cp $(BUILD)/commands.md docs/commands.md

# $(call put,MODE,FOLDER,FILES)
put = install -d '$(DESTDIR)$2' && install -m $1 $3 '$(DESTDIR)$2'
# $(call remove,FOLDER,FILES)
remove = $(RM) $(foreach file,$2,'$(DESTDIR)$1/$(file)')

install: all
	$(call put,755,$(BINDIR),$(PROGRAM))
ifneq ($(LIBRARY),)
	sed -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' -e 's|@VERSION@|$(VERSION)|' \
		contrib/make/gifc.pc.in >$(BUILD)/gifc.pc
	$(call put,644,$(LIBDIR),$(LIBRARY))
	ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/$(LINKER_NAME)'
	$(call put,644,$(LIBDIR)/pkgconfig,$(BUILD)/gifc.pc)
	$(call put,644,$(INCLUDEDIR),include/gifc.h)
endif
	$(call put,644,$(MANDIR)/man1,$(MANUALS:%=$(BUILD)/man/%))
	$(call put,644,$(BASH_COMPLETIONS),contrib/completion/git-ifc)
	$(call put,644,$(ZSH_COMPLETIONS),contrib/completion/_git-ifc)
	$(call put,644,$(DATADIR)/doc/git-ifc,$(filter-out docs/%,$(DOCS)))
	$(call put,644,$(DATADIR)/doc/git-ifc/docs,$(filter docs/%,$(DOCS)))

uninstall:
	$(call remove,$(BINDIR),git-ifc$(EXE))
	$(call remove,$(LIBDIR),$(SONAME) $(LINKER_NAME) pkgconfig/gifc.pc)
	$(call remove,$(INCLUDEDIR),gifc.h)
	$(call remove,$(MANDIR)/man1,$(MANUALS))
	$(call remove,$(BASH_COMPLETIONS),git-ifc)
	$(call remove,$(ZSH_COMPLETIONS),_git-ifc)
	$(RM) -r '$(DESTDIR)$(DATADIR)/doc/git-ifc'

deb:
	@contrib/make/need.sh 'The package' $(BUILD_PACKAGES) dpkg-dev
	$(RM) -r $(BUILD)/deb
	@$(MAKE) $(QUIETLY) install DESTDIR=$(BUILD)/deb/debian/git-ifc PREFIX=/usr \
		LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH) \
		ZSH_COMPLETIONS=/usr/share/zsh/vendor-completions
	contrib/debian/pack.sh $(BUILD)/deb $(VERSION) $(BUILD)

# `make probe/zstd.h` fails unless the compiler finds that header. The build for pip asks so.
probe/%:
	@echo | $(CC) $(LANGUAGE) -include $* -E - >/dev/null
