# `make dist` writes all that users install to $(DIST); `make dist/PLATFORM`, dist/page and dist/deb, one part.

DIST ?= $(BUILD)/dist
PLATFORMS = linux-x86_64 linux-aarch64 macos-x86_64 macos-arm64 windows-x86_64
PAGE = $(DIST)/git-ifc-$(VERSION).html

# The notices of what is built in, by system. Each is a file, or NAME=FILE.
NOTICES = git-ifc.txt=LICENSE $(addprefix $(LIBRARIES)/licenses/,xxhash.txt zlib.txt)
NOTICES_linux = $(NOTICES) $(LIBRARIES)/licenses/zstd.txt zig.txt=$(ZIG_FOLDER)/ziglang/LICENSE
NOTICES_macos = $(NOTICES_linux)
NOTICES_windows = $(NOTICES) $(LIBRARIES)/licenses/zstd.txt mingw-w64.txt=/usr/share/doc/mingw-w64-common/copyright
NOTICES_wasm = $(NOTICES) wasi-libc.txt=/usr/share/doc/wasi-libc/copyright

# One at a time, since each rewrites the checksums.
PACK = flock contrib/dist/pack.py python3 -B contrib/dist/pack.py --out $(DIST)
system_of = $(firstword $(subst -, ,$1))
program_of = $(CROSS)/$1/git-ifc$(if $(filter windows-%,$1),.exe)

.PHONY: dist $(addprefix dist/,$(PLATFORMS) page deb) $(PLATFORMS:%=cross/%)
dist:
	@contrib/make/need.sh 'Packing' $(BUILD_PACKAGES)
	@$(MAKE) $(QUIETLY) $(addprefix dist/,$(PLATFORMS) page deb)
	@ls $(DIST)

$(foreach platform,$(PLATFORMS),$(eval cross/$(platform): tools/$(call system_of,$(platform))))
cross/linux-aarch64: tools/arm64
$(PLATFORMS:%=cross/%): cross/%:
	@$(MAKE) $(call for,$*) $(call program_of,$*)

# The manual pages come from this machine's own program.
$(PLATFORMS:%=dist/%): dist/%: cross/% manuals
	@$(PACK) --platform $* --program $(call program_of,$*) --manuals $(BUILD)/man $(NOTICES_$(call system_of,$*))

dist/windows-x86_64: tools/installer
.PHONY: tools/installer
tools/installer:
	@contrib/make/need.sh 'The installer' nsis

dist/page: tools/wasm
	@$(MAKE) $(call for,wasm) $(CROSS)/wasm/git-ifc.wasm
	@$(PACK) --platform wasm --program $(CROSS)/wasm/git-ifc.wasm $(NOTICES_wasm)

dist/deb: all
	@$(MAKE) $(QUIETLY) deb >/dev/null
	@mkdir -p $(DIST) && cp $(BUILD)/git-ifc_$(VERSION)_*.deb $(DIST) && $(PACK)

ifneq ($(WASM),)
CODE = -mbulk-memory -mnontrapping-fptoint -msign-ext -msimd128
SYSTEM_LIBS =
# Limits on sizes may be more than a size_t of 32 bits can reach.
WARNINGS += -Wno-tautological-constant-out-of-range-compare
# xxHash would take the vectors for Emscripten's.
$(BUILD)/src/base/digest.o: CODE += -mno-simd128

# With the stack first, its overflow traps instead of overwriting data.
$(BUILD)/git-ifc.wasm: $(patsubst %.c,$(BUILD)/%.o,$(filter src/web/%,$(SOURCES))) $(BUILD)/internal.a
	$(LINK) -mexec-model=reactor -Wl,--stack-first,-z,stack-size=8388608,--max-memory=4294967296 $(LDLIBS)
endif
