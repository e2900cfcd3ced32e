# shellcheck shell=bash
# What the tests of the ways to install share: a scratch folder, three models, and a merge of them through Git.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "FAIL  $BASH_SOURCE:$LINENO: $BASH_COMMAND"' ERR
set -o errtrace
export GIT_CONFIG_GLOBAL=$scratch/gitconfig GIT_CONFIG_NOSYSTEM=1
printf '[user]\nname = Test\nemail = test@example.invalid\n' >"$GIT_CONFIG_GLOBAL"

prepare_models() {
	if [ $# = 3 ]; then
		cp "$1" "$scratch/base.ifc" && cp "$2" "$scratch/ours.ifc" && cp "$3" "$scratch/theirs.ifc"
	else
		cp "$root/fixtures/house.ifc" "$scratch/base.ifc"
		sed -f "$root/contrib/demo/architect.sed" "$scratch/base.ifc" >"$scratch/ours.ifc"
		sed -f "$root/contrib/demo/engineer.sed" "$scratch/base.ifc" |
			awk -v step=1 -f "$root/contrib/demo/renumber.awk" >"$scratch/theirs.ifc"
	fi
}

commit_version() {
	cp "../$1.ifc" model.ifc
	git add --all
	git commit --quiet --message "$1"
}

diff_and_merge_through_git() (
	rm -rf repository
	git init --quiet --initial-branch=ours repository
	cd repository
	git ifc install >/dev/null
	commit_version base
	git branch theirs
	commit_version ours
	git switch --quiet theirs
	commit_version theirs
	git switch --quiet ours
	git diff ours...theirs >../theirs.diff
	grep -q '[+~-] Ifc' ../theirs.diff
	git merge --quiet --no-edit theirs >../merge.log 2>&1
	git ifc diff --stat ../base.ifc ../theirs.ifc | head -n 1 | cut -d : -f 2 >../expected
	git ifc diff --stat HEAD~ HEAD | head -n 1 | cut -d : -f 2 | cut -d , -f 1 >../arrived
	grep -qF -f ../arrived ../expected
)

pip_for() {
	"$1/bin/pip" --quiet --disable-pip-version-check --no-cache-dir "${@:2}"
}
