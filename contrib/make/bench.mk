# The measurements against other tools, which come from PyPI. ARGS goes to the script.

RIVALS = ifcopenshell==0.9.0.post1 ifcdiff==0.9.0 ifcpatch==0.9.0 ifcfast==0.6.4

$(BUILD)/rivals/ready: contrib/make/bench.mk
	@contrib/make/venv.sh 'Measuring' $(@D) $(RIVALS)

$(BUILD)/measure: $(BUILD)/contrib/oracle/measure.o $(BUILD)/internal.a
	$(LINK) $(LDLIBS)

$(BUILD)/lift: $(BUILD)/contrib/bench/lift.o $(BUILD)/internal.a
	$(LINK) $(LDLIBS)

# The linker sends the calls of each function that stages.c names through its stopwatch.
WRAPPED = $(shell sed -n 's/^.*__wrap_\([a-z_]*\).*/-Wl,--wrap=\1/p' contrib/bench/stages.c)

$(BUILD)/git-ifc-stages: $(CLI_SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/contrib/bench/stages.o $(BUILD)/internal.a
	$(LINK) $(sort $(WRAPPED)) $(LDLIBS)

.PHONY: bench
bench: $(BUILD)/rivals/ready
	@contrib/make/need.sh 'The benchmark' $(BUILD_PACKAGES) time
	@$(MAKE) $(QUIETLY) $(PROGRAM) $(BUILD)/git-ifc-stages
	@$(BUILD)/rivals/bin/python contrib/bench/run.py --program $(PROGRAM) --stages $(BUILD)/git-ifc-stages $(ARGS)
