# The targets that first install the Debian packages that they need and the machine lacks.

BUILD_PACKAGES = gcc libc6-dev git libgit2-dev libxxhash-dev libzstd-dev zlib1g-dev
TEST_PACKAGES = $(BUILD_PACKAGES) libcmocka-dev git-lfs

# With a job for each core, unless the caller has chosen.
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))
QUIETLY = --no-print-directory --silent $(JOBS)

.PHONY: demo test bench
demo:
	@mk/need.sh 'The demo' $(BUILD_PACKAGES)
	@echo 'Building $(PROGRAM)'
	@$(MAKE) $(QUIETLY) $(PROGRAM)
	@contrib/demo/run.sh $(PROGRAM) $(BUILD)/demo

test:
	@mk/need.sh 'Testing' $(TEST_PACKAGES)
	@$(MAKE) $(QUIETLY) --keep-going check
