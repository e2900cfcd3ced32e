# Builds for Windows with mingw-w64, and runs the tests that need no shell under Wine.

MINGW ?= x86_64-w64-mingw32
WINDOWS_PACKAGES = gcc-mingw-w64-x86-64-win32 libz-mingw-w64-dev libxxhash-dev wine wine64
WINDOWS_TESTS = $(shell grep -L SCRATCH_TEST tests/unit/test_*.c tests/property/test_*.c)
WINDOWS = $(BUILD)/windows
WINE = WINEPREFIX=$(abspath $(WINDOWS))/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='

.PHONY: test-windows
test-windows:
	@mk/need.sh 'Testing for Windows' $(WINDOWS_PACKAGES)
	@mkdir -p $(WINDOWS) && cp -pu /usr/include/xxhash.h $(WINDOWS)
	@$(WINE) wineboot --init >/dev/null 2>&1
	@$(WINE) $(MAKE) $(QUIETLY) --keep-going check BUILD=$(WINDOWS) CC='$(MINGW)-gcc' AR=$(MINGW)-ar EXE=.exe \
		EMULATOR=wine TESTS='$(WINDOWS_TESTS)' CPPFLAGS=-Itests/windows COMPRESSORS=z \
		CMOCKA=tests/windows/cmocka.c
