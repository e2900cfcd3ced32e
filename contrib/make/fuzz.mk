# Each tests/fuzz/fuzz_NAME.c is a libFuzzer target; tests/fuzz/findings/NAME/ holds inputs that once broke it.

FUZZERS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SECONDS ?= 900
FUZZ_CC ?= clang
# Tracing comparisons slows every run, and the dictionary has the words that it would find.
FUZZ_FLAGS = -fno-sanitize-coverage=trace-cmp
# Reaching the mesher's real bound takes a minute under the sanitizers, and would pass for a hang.
FUZZ_FLAGS += -DMESHER_MOST_WORK=500000
FUZZ_SUPPORT = $(patsubst %.c,$(BUILD)/%.o,$(filter-out tests/fuzz/fuzz_%,$(wildcard tests/fuzz/*.c)))
FUZZ_PACKAGES = $(TEST_PACKAGES) clang libclang-rt-dev g++ zip

$(FUZZERS:%=$(BUILD)/fuzz_%): $(BUILD)/%: $(BUILD)/tests/fuzz/%.o $(FUZZ_SUPPORT) $(BUILD)/internal.a
	$(LINK) -fsanitize=fuzzer $(LDLIBS)

# The mutator's own branches would only distract the fuzzer.
$(BUILD)/tests/fuzz/edit.o: SANITIZERS =

.PHONY: fuzz $(FUZZERS:%=fuzz/%) replay $(FUZZERS:%=replay/%)
fuzz:
	@contrib/make/need.sh 'Fuzzing' $(FUZZ_PACKAGES)
	@$(RM) -r $(BUILD)/models && mkdir -p $(BUILD)/models
	@GIT_IFC_KEEP_MODELS=$(abspath $(BUILD))/models $(MAKE) $(QUIETLY) $(PROGRAM) check \
		TESTS='$(wildcard tests/unit/test_*.c)' >/dev/null
	@tests/fuzz/seed.sh $(PROGRAM) $(BUILD)/models $(BUILD)/fuzz/corpus
	@$(MAKE) $(QUIETLY) --keep-going $(FUZZERS:%=fuzz/%) BUILD=$(BUILD)/fuzz CC='$(FUZZ_CC)' \
		CFLAGS='-O1 -g $(FUZZ_FLAGS)' SANITIZE=address,undefined,fuzzer-no-link

$(FUZZERS:%=fuzz/%): fuzz/%: $(BUILD)/fuzz_%
	@echo 'Fuzzing $* for $(FUZZ_SECONDS) s; the log is $<.log'
	@$< -max_total_time=$(FUZZ_SECONDS) -timeout=60 -rss_limit_mb=4096 -dict=tests/fuzz/step.dict \
		-entropic_scale_per_exec_time=1 -artifact_prefix=$<- $(BUILD)/corpus/$* 2>$<.log || { tail -n 60 $<.log; exit 1; }
	@echo "$*: $$(tail -n 1 $<.log)"

# Needs clang, but no instrumentation for coverage.
replay: $(FUZZERS:%=replay/%)
$(FUZZERS:%=replay/%): replay/%: $(BUILD)/fuzz_%
	@$< -timeout=60 fixtures/house.ifc $(wildcard tests/fuzz/findings/$*/*) 2>$<.log || { cat $<.log; exit 1; }
	@echo "ok    $<: $$(grep -c '^Executed' $<.log) replayed"
