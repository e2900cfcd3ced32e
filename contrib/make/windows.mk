# Builds for Windows with mingw-w64, and runs the tests that need no shell under Wine.

MINGW ?= x86_64-w64-mingw32
WINDOWS = $(BUILD)/windows
WINDOWS_PACKAGES = gcc-mingw-w64-x86-64-win32 libz-mingw-w64-dev libxxhash-dev wine wine64
WINE = WINEPREFIX=$(abspath $(WINDOWS))/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='

# Debian has no zstd for mingw-w64, so patches are left out.
NEEDS_ZSTD = src/delta/patch_file.c src/cli/cmd_delta.c src/cli/cmd_apply.c
WINDOWS_TESTS = $(shell grep -L -e SCRATCH_TEST -e delta/delta.h tests/unit/test_*.c tests/property/test_*.c)

.PHONY: test-windows
test-windows:
	@contrib/make/need.sh 'Testing for Windows' $(WINDOWS_PACKAGES)
	@mkdir -p $(WINDOWS) && cp -pu /usr/include/xxhash.h $(WINDOWS)
	@export $(WINE); trap 'wineserver --kill' EXIT; mkdir -p "$$WINEPREFIX"; \
	wineserver --persistent && wineboot --init >/dev/null 2>&1 && \
	$(MAKE) $(QUIETLY) --keep-going $(WINDOWS)/git-ifc.exe check BUILD=$(WINDOWS) EXE=.exe EMULATOR=wine \
		CC=$(MINGW)-gcc AR=$(MINGW)-ar CPPFLAGS=-Itests/windows CMOCKA=tests/windows/cmocka.c \
		COMPRESSORS=z WITHOUT='$(NEEDS_ZSTD)' TESTS='$(WINDOWS_TESTS)' && \
	tests/windows/check.sh $(WINDOWS)/git-ifc.exe
