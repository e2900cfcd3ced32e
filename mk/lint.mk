C_FILES := $(wildcard src/*/*.[ch] include/*.h tests/*/*.[ch] contrib/*/*.[ch])
TIDY = $(addprefix tidy/,$(filter %.c,$(C_FILES)))

# `make tidy/src/step/scan.c` checks one file.
.PHONY: tidy $(TIDY)
tidy: $(TIDY)
$(TIDY): tidy/%: % $(BUILD)/commands.inc $(EMBEDDED)
	@clang-tidy --quiet $< -- $(LANGUAGE) -Itests $(TEST_PLACES) $(WARNINGS) -fno-caret-diagnostics
