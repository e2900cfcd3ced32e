# The oracle of edits; see docs/edits.md. ARGS goes to the script.

$(BUILD)/editor/ready: contrib/make/edits.mk
	@contrib/make/venv.sh 'The oracle of edits' $(@D) ifcopenshell==0.9.0.post1 networkx==3.6.1

EDITS = $(BUILD)/editor/bin/python contrib/edits/run.py --program $(PROGRAM) --cache $(BUILD)/edits \
	--keep $(BUILD)/edits/failures

.PHONY: edits test-edits
edits: $(BUILD)/editor/ready $(PROGRAM)
	@$(EDITS) $(ARGS)

test-edits: $(BUILD)/editor/ready $(PROGRAM)
	@$(EDITS) --sample 150 --renumber
