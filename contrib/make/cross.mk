# Builds for other platforms, each in $(CROSS)/PLATFORM, with zstd, zlib and xxHash from pinned sources.
# They run on Debian on x86-64.

CROSS = $(BUILD)/cross
CROSS_CFLAGS ?= $(filter-out -g%,$(CFLAGS))
FETCHED ?= $(BUILD)/fetched
LIBRARIES = $(FETCHED)/libraries
ZIG_FOLDER = $(abspath $(FETCHED))/zig
ZIG = $(ZIG_FOLDER)/ziglang/zig
MINGW = x86_64-w64-mingw32
# With CC='ccache gcc' the other compilers are cached too. Zig has a cache of its own.
CACHE = $(filter %ccache,$(CC))
export ZIG_GLOBAL_CACHE_DIR = $(ZIG_FOLDER)/cache
export ZIG_LOCAL_CACHE_DIR = $(ZIG_FOLDER)/cache

$(FETCHED)/python/ready:
	@contrib/make/venv.sh 'Fetching' $(@D)

$(LIBRARIES)/ready: contrib/dist/libraries.txt | $(FETCHED)/python/ready
	@contrib/dist/fetch-libraries.sh $(FETCHED)/python/bin/pip $(@D)

$(ZIG_FOLDER)/ready: contrib/dist/compiler.txt | $(FETCHED)/python/ready
	@echo 'Fetching the cross compiler from PyPI into $(@D)'
	@$(RM) -r $(@D)
	@$(FETCHED)/python/bin/pip install --quiet --disable-pip-version-check --no-compile --target $(@D) -r $<
	@touch $@

# With this machine's headers, a Linux program uses libgit2 where it finds that version of it.
$(FETCHED)/git2/ready:
	@mkdir -p $(@D) && $(if $(wildcard /usr/include/git2.h),cp -R /usr/include/git2.h /usr/include/git2 $(@D) &&) touch $@

# Zig would otherwise add debug information, and check an unoptimised build for undefined behaviour.
zig = CC='$(ZIG) cc -target $1 -g0 -fno-sanitize=undefined' AR='$(ZIG) ar'
# Its runtime library would displace the system's memcpy() and sin(), with less speed and other last digits.
# On Linux GCC's takes its place, and macOS has its own.
linux = $(call zig,$1-linux-gnu.2.17) CPPFLAGS='-isystem $(FETCHED)/git2' SYSTEM_LIBS='-rtlib=none -lm -ldl $2'
macos = $(call zig,$1-macos.11.0) SYSTEM_LIBS='-rtlib=none -Lcontrib/dist -liconv'
GCC_VERSION = $(shell gcc -dumpversion)
TOOLS_linux-x86_64 = $(call linux,x86_64,/usr/lib/gcc/x86_64-linux-gnu/$(GCC_VERSION)/libgcc.a)
TOOLS_linux-aarch64 = $(call linux,aarch64,/usr/lib/gcc-cross/aarch64-linux-gnu/$(GCC_VERSION)/libgcc.a)
TOOLS_macos-x86_64 = $(call macos,x86_64)
TOOLS_macos-arm64 = $(call macos,aarch64)
TOOLS_windows-x86_64 = CC='$(CACHE) $(MINGW)-gcc' AR=$(MINGW)-ar
TOOLS_wasm = CC='$(CACHE) clang --target=wasm32-wasi --sysroot=/usr' AR=llvm-ar

.PHONY: $(addprefix tools/,linux arm64 macos windows wasm)
tools/linux: $(LIBRARIES)/ready $(ZIG_FOLDER)/ready $(FETCHED)/git2/ready
tools/arm64:
	@contrib/make/need.sh 'Building for arm64' libgcc-$(GCC_VERSION)-dev-arm64-cross
tools/macos: $(LIBRARIES)/ready $(ZIG_FOLDER)/ready
tools/windows: $(LIBRARIES)/ready
	@contrib/make/need.sh 'Building for Windows' gcc-mingw-w64-x86-64-win32
tools/wasm: $(LIBRARIES)/ready
	@contrib/make/need.sh 'Building for WebAssembly' clang lld llvm wasi-libc libclang-rt-dev-wasm32

# $(MAKE) $(call for,PLATFORM) TARGET... builds for that platform, once tools/SYSTEM is made.
for = $(QUIETLY) BUILD=$(CROSS)/$1 FETCHED=$(FETCHED) BUNDLED=$(LIBRARIES) \
	CFLAGS='$(CROSS_CFLAGS)' LDFLAGS=-s $(TOOLS_$1)

# BUNDLED is the folder of the libraries' sources, in a build that has them built in.
ifdef BUNDLED
BUNDLED_SOURCES = zstd adler32 compress crc32 deflate inffast inflate inftrees trees uncompr zutil
LANGUAGE += -isystem $(BUNDLED)
LDLIBS = $(BUILD)/bundled.a $(SYSTEM_LIBS)

$(BUILD)/bundled/%.o: $(BUNDLED)/%.c
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -w -fPIC -ffunction-sections -c -o $@ $<

$(BUILD)/bundled.a: $(patsubst %,$(BUILD)/bundled/%.o,$(filter-out $(if $(WASM),zstd),$(BUNDLED_SOURCES)))
	$(RM) $@ && $(AR) rcs $@ $^

$(BUILD)/internal.a: $(BUILD)/bundled.a
endif
