# `make` builds build/git-ifc. docs/development.md lists the other targets.

BUILD ?= build
CFLAGS ?= -O2 -g
VERSION := $(shell sed -n 's/^.define GIFC_VERSION "\(.*\)"/\1/p' include/gifc.h)

# What the compiler builds for. Each of these is empty on the other systems.
MACHINE := $(subst -, ,$(shell $(CC) -dumpmachine 2>/dev/null))
EXE = $(if $(filter mingw% windows,$(MACHINE)),.exe)
APPLE = $(filter darwin% macos%,$(MACHINE))
WASM = $(filter wasm%,$(MACHINE))
# Homebrew's libraries lie where Apple's compiler does not look.
HOMEBREW := $(if $(APPLE),$(shell brew --prefix 2>/dev/null))

WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla -Wundef \
	-Wno-missing-field-initializers
# Without contraction, and with signed characters, arithmetic gives the same bits on every processor.
LANGUAGE = -std=c11 -ffp-contract=off -fsigned-char -Isrc -Iinclude -I$(BUILD) $(HOMEBREW:%=-I%/include) $(CPPFLAGS)
# Position-independent and hidden, so that the program and the library share their objects.
CODE = -pthread -fPIC -fvisibility=hidden
ALL_CFLAGS = $(LANGUAGE) $(CODE) $(WARNINGS) $(SANITIZERS) $(CFLAGS)
SANITIZERS = $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer)

# Each shared library adds to every start, so the program takes in these where there is an archive of them.
# libgit2 is loaded by the commands that need it, and xxHash is all in its header.
COMPRESSORS = zstd z
archive_or_shared = $(or $(filter /%,$(shell $(CC) -print-file-name=lib$1.a)),-l$1)
# Windows would give the main thread a smaller stack than the others have.
WINDOWS_LIBS = -static -Wl,--stack,8388608
SYSTEM_LIBS = $(if $(EXE),$(WINDOWS_LIBS),-lm -ldl) $(if $(APPLE),-liconv) $(HOMEBREW:%=-L%/lib)
LDLIBS = $(foreach name,$(COMPRESSORS),$(call archive_or_shared,$(name))) $(SYSTEM_LIBS)

# The page has no repositories, patches, files or processes.
NOT_FOR_WASM = src/api/% src/delta/% src/repo/% src/base/library.c \
	$(patsubst %,src/base/posix_%.c,file path process system terminal)
SOURCES := $(filter-out $(if $(WASM),$(NOT_FOR_WASM)),$(wildcard src/*/*.c src/*/*/*.c))
CLI_SOURCES := $(filter src/cli/%,$(SOURCES))
LIB_SOURCES := $(filter-out src/cli/% src/web/%,$(SOURCES))
LIB_OBJECTS = $(LIB_SOURCES:%.c=$(BUILD)/%.o)
COMMANDS := $(sort $(patsubst src/cli/cmd_%.c,%,$(filter src/cli/cmd_%,$(CLI_SOURCES))))
PROGRAM = $(BUILD)/git-ifc$(EXE)
LINK = $(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $(filter %.o %.a,$^)

.DELETE_ON_ERROR:
.SUFFIXES:

$(PROGRAM): $(CLI_SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/internal.a
	$(LINK) $(LDLIBS)

# The folders are prerequisites so that a deleted source leaves the archive.
$(BUILD)/internal.a: $(LIB_OBJECTS) $(sort $(dir $(LIB_SOURCES)))
	$(RM) $@ && $(AR) rcs $@ $(LIB_OBJECTS)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

# Each src/cli/cmd_NAME.c defines command_NAME.
$(BUILD)/commands.inc: src/cli
	@mkdir -p $(@D)
	printf 'COMMAND(%s)\n' $(COMMANDS) >$@

# src/report/html/page/NAME becomes page/NAME.inc: its bytes as numbers, to include in an array's initialiser.
$(BUILD)/page/%.inc: src/report/html/page/%
	@mkdir -p $(@D)
	od -An -v -tu1 $< | sed 's/ *\([0-9][0-9]*\)/\1,/g' >$@

EMBEDDED = $(patsubst src/report/html/%,$(BUILD)/%.inc,$(wildcard $(addprefix src/report/html/page/*.,html css js)))
$(CLI_SOURCES:%.c=$(BUILD)/%.o): | $(BUILD)/commands.inc
$(filter $(BUILD)/src/report/%,$(LIB_OBJECTS)): | $(EMBEDDED)

.PHONY: clean
clean:
	$(RM) -r $(BUILD)

include $(sort $(wildcard contrib/make/*.mk))
-include $(wildcard $(BUILD)/*/*/*.d $(BUILD)/src/*/*/*.d)
