# The reports, as other programs show them. ARGS goes to the tests.

BROWSER_PACKAGES = chromium firefox-esr libegl1 libgl1 libgl1-mesa-dri libpci3 xvfb
BROWSING = $(BUILD)/browsing
READERS = $(BUILD)/readers

$(BROWSING)/ready: contrib/make/test-reports.mk
	@contrib/make/venv.sh 'Driving browsers' $(@D) pillow==13.0.0 websocket-client==1.9.2

$(READERS)/ready: contrib/make/test-reports.mk
	@contrib/make/venv.sh 'Reading spreadsheets and BCF' $(@D) bcf-client==0.9.0 ifcopenshell==0.9.0.post1 \
		lxml==6.2.1 openpyxl==3.1.5 pillow==13.0.0

.PHONY: test-browser test-readers
test-browser: $(BROWSING)/ready $(PROGRAM)
	@contrib/make/need.sh 'Testing the report' $(BROWSER_PACKAGES)
	@$(BROWSING)/bin/python -B tests/browser/test_report.py $(PROGRAM) $(ARGS)

test-readers: $(READERS)/ready $(PROGRAM)
	@PATH="$(abspath $(BUILD)):$$PATH" $(READERS)/bin/python -B -m unittest discover -v -s tests/readers $(ARGS)
