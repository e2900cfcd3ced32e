# The measurements against other tools, which come from PyPI. ARGS goes to the script.

RIVALS = ifcopenshell==0.9.0.post1 ifcdiff==0.9.0 ifcpatch==0.9.0 ifcfast==0.6.4

$(BUILD)/rivals/ready: contrib/make/bench.mk
	@contrib/make/venv.sh 'Measuring' $(@D) $(RIVALS)

$(BUILD)/measure: $(BUILD)/contrib/oracle/measure.o $(BUILD)/internal.a
	$(LINK) $(LDLIBS)

.PHONY: bench
bench: $(BUILD)/rivals/ready
	@contrib/make/need.sh 'The benchmark' $(BUILD_PACKAGES) time
	@$(MAKE) $(QUIETLY) $(PROGRAM)
	@$(BUILD)/rivals/bin/python contrib/bench/run.py --program $(PROGRAM) $(ARGS)
