#!/bin/bash
# through-git.sh [BASE OURS THEIRS]: diffs and merges through Git with the git-ifc that is on PATH.
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"

prepare_models "$@"
cd "$scratch"
diff_and_merge_through_git
echo "ok    $(command -v git-ifc)"
