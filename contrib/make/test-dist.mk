# Tries what `make dist` builds, as far as this machine can run it.

# The tests that need no shell.
PORTABLE_TESTS = $(shell grep -L SCRATCH_TEST tests/unit/test_*.c tests/property/test_*.c)
WINDOWS_TESTS ?= $(PORTABLE_TESTS)
ARM64_TESTS ?= $(PORTABLE_TESTS)
WINE = WINEPREFIX=$(abspath $(CROSS))/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
QEMU = qemu-aarch64 -L /usr/aarch64-linux-gnu

.PHONY: test-wheel test-windows test-arm64 test-page
test-wheel: dist/linux-x86_64 $(PROGRAM)
	@contrib/make/need.sh 'Testing the wheel' binutils man-db python3-venv
	@tests/install/wheel.sh $(DIST)/git_ifc-$(VERSION)-*-manylinux*_x86_64.whl $(MODELS)
	@tests/cross/same-bytes.sh $(PROGRAM) $(abspath $(call program_of,linux-x86_64))

test-windows: dist/windows-x86_64
	@contrib/make/need.sh 'Testing for Windows' wine wine64
	@export $(WINE); trap 'wineserver --kill' EXIT; mkdir -p "$$WINEPREFIX"; \
	wineserver --persistent && wineboot --init >/dev/null 2>&1 && \
	$(MAKE) $(call for,windows-x86_64) --keep-going check EMULATOR=wine TESTS='$(WINDOWS_TESTS)' && \
	tests/cross/installer.sh $(DIST)/git-ifc-$(VERSION)-windows-x86_64-setup.exe $(PROGRAM)

test-arm64: cross/linux-aarch64 $(PROGRAM)
	@contrib/make/need.sh 'Testing for arm64' qemu-user libc6-arm64-cross
	@$(MAKE) $(call for,linux-aarch64) --keep-going check EMULATOR='$(QEMU)' TESTS='$(ARM64_TESTS)'
	@tests/cross/same-bytes.sh $(PROGRAM) $(QEMU) $(abspath $(call program_of,linux-aarch64))

test-page: dist/page $(BUILD)/browsing/ready $(PROGRAM)
	@contrib/make/need.sh 'Testing the page' $(BROWSER_PACKAGES)
	@$(BROWSING)/bin/python -B tests/browser/test_page.py $(PROGRAM) $(PAGE) $(ARGS)

# MODELS names an old and a new one.
.PHONY: bench-page
bench-page: dist/page $(BUILD)/browsing/ready $(PROGRAM)
	@contrib/make/need.sh 'Timing the page' $(BROWSER_PACKAGES)
	@$(BROWSING)/bin/python -B tests/browser/time_page.py $(PROGRAM) $(PAGE) $(MODELS)
