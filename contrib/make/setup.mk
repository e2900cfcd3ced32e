# The targets that first install the Debian packages that they need and the machine lacks.

BUILD_PACKAGES = gcc libc6-dev git libgit2-dev libxxhash-dev libzstd-dev zlib1g-dev
TEST_PACKAGES = $(BUILD_PACKAGES) libcmocka-dev git-lfs bsdutils pre-commit python3-git

# With a job for each core, unless the caller has chosen.
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))
QUIETLY = --no-print-directory --silent $(JOBS)

.PHONY: demo test test-packages
demo:
	@contrib/make/need.sh 'The demo' $(BUILD_PACKAGES)
	@echo 'Building $(PROGRAM)'
	@$(MAKE) $(QUIETLY) $(PROGRAM)
	@contrib/demo/run.sh $(PROGRAM) $(BUILD)/demo

test-packages:
	@contrib/make/need.sh 'Testing' $(TEST_PACKAGES)

test: test-packages
	@$(MAKE) $(QUIETLY) --keep-going check

.PHONY: test-structure test-install
test-structure: $(PROGRAM)
	@tests/structure/check.sh $(BUILD)
	@contrib/house/generate.py | cmp - fixtures/house.ifc
	@contrib/manual/write.sh markdown $(PROGRAM) | diff docs/commands.md - || { echo 'Run `make docs`.'; exit 1; }

# MODELS may name a base, ours and theirs that merge cleanly, here and for test-wheel.
test-install:
	@contrib/make/need.sh 'Testing the installation' $(BUILD_PACKAGES) bash-completion man-db mandoc pkgconf \
		python3-venv zsh
	+@tests/install/check.sh $(MODELS)
	+@tests/install/from-source.sh $(MODELS)
