# Each tests/KIND/test_TOPIC.c is a cmocka program.

TESTS ?= $(wildcard tests/*/test_*.c)
TEST_PROGRAMS = $(TESTS:%.c=$(BUILD)/%$(EXE))
# A build for another platform has no cmocka, and takes the stand-in under tests/cross.
SUPPORT_OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c $(if $(BUNDLED),tests/cross/*.c)))
CMOCKA = $(if $(BUNDLED),,-lcmocka)
TEST_PLACES = -DSOURCE_FOLDER='"$(CURDIR)"' -DBUILD_FOLDER='"$(abspath $(BUILD))"' -DSANITIZE='"$(SANITIZE)"'

$(BUILD)/tests/%.o: LANGUAGE += -Itests $(if $(BUNDLED),-Itests/cross)
# Optimising a test takes longer than it saves.
$(TESTS:%.c=$(BUILD)/%.o): ALL_CFLAGS += -O0
$(BUILD)/tests/support/places.o: LANGUAGE += $(TEST_PLACES)

$(BUILD)/support.a: $(SUPPORT_OBJECTS) tests/support
	$(RM) $@ && $(AR) rcs $@ $(SUPPORT_OBJECTS)

$(TEST_PROGRAMS): $(BUILD)/%$(EXE): $(BUILD)/%.o $(BUILD)/support.a $(BUILD)/internal.a
	$(LINK) $(CMOCKA) $(LDLIBS)

$(filter $(BUILD)/tests/e2e/% $(BUILD)/tests/corpus/%,$(TEST_PROGRAMS)): | $(PROGRAM)

# Runs the tests without installing anything. A test that fails shows all that it printed.
.PHONY: check $(TESTS:%.c=run/%)
check: $(TESTS:%.c=run/%)
	@awk '/^\[       OK / { passed++ } /^\[  FAILED / { failed++ } /^skipped: / { skipped++ } \
		END { printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped }' $(TEST_PROGRAMS:=.log)
$(TESTS:%.c=run/%): run/%: $(BUILD)/%$(EXE)
	@EMULATOR='$(EMULATOR)' contrib/make/run-test.sh $<
