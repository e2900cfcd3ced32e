#!/bin/bash
# check.sh [BASE OURS THEIRS]: installs and packs a clone of HEAD, deletes the clone, and uses what is left.
# The models must merge cleanly; by default they are the demo's.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "FAIL  install: line $LINENO: $BASH_COMMAND"' ERR
set -o errtrace
prefix=$scratch/prefix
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

install_from_a_clone() {
	local make=(make --silent --no-print-directory -C clone BUILD=build CFLAGS=-O0)

	git clone --quiet "file://$root" clone
	"${make[@]}" install PREFIX="$prefix"
	"${make[@]}" install DESTDIR="$scratch/stage d"
	test -x 'stage d/usr/local/bin/git-ifc'
	"${make[@]}" uninstall DESTDIR="$scratch/stage d"
	test -z "$(find 'stage d' ! -type d)"
	"${make[@]}" deb >/dev/null
	mv clone/build/git-ifc_*.deb git-ifc.deb
	cp clone/contrib/example/merge.c .
	rm -rf clone
	dpkg-deb --extract git-ifc.deb package
	dpkg-deb --field git-ifc.deb Depends | grep -q libgit2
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

read_the_manual() {
	MANPATH=$prefix/share/man MANPAGER=cat git help ifc >manual.txt
	grep -q 'git-ifc-merge(1)' manual.txt
	MANPATH=$prefix/share/man MANPAGER=cat man git-ifc-merge >manual.txt
	grep -q -e --theirs manual.txt
	mandoc -T lint -W error "$prefix"/share/man/man1/*
}

# Types the line and a tab into the real shell, and prints what it shows.
press_tab() {
	HOME=$scratch XDG_DATA_DIRS=$prefix/share:/usr/share zsh -f "$root/tests/install/press-tab.zsh" "$@"
}

complete_words() {
	local bash='bash --norc' bash_setup='. /usr/share/bash-completion/bash_completion'
	local zsh='zsh -f' zsh_setup="fpath+=($prefix/share/zsh/site-functions); autoload compinit; compinit -u"

	press_tab "$bash" "$bash_setup" 'git ifc simi' similarity
	press_tab "$bash" "$bash_setup" 'git ifc diff --tol' --tolerance
	press_tab "$zsh" "$zsh_setup" 'git ifc simi' similarity
	press_tab "$zsh" "$zsh_setup" 'git ifc diff --tol' --tolerance
}

use_the_library() {
	nm --dynamic --defined-only "$prefix/lib/libgifc.so" >symbols.txt
	grep ' gifc_' symbols.txt | diff symbols.txt -
	# shellcheck disable=SC2046
	cc -std=c99 -Wall -Wextra -pedantic -Werror merge.c -o merge \
		$(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs gifc)
	LD_LIBRARY_PATH=$prefix/lib ./merge base.ifc ours.ifc theirs.ifc merged.ifc >example.txt
	grep -q '[+~-] Ifc' example.txt
	cmp merged.ifc repository/model.ifc
}

prepare_models "$@"
cd "$scratch"
install_from_a_clone
PATH=$scratch/package/usr/bin:$PATH diff_and_merge_through_git
PATH=$prefix/bin:$PATH
diff_and_merge_through_git
read_the_manual
complete_words
use_the_library
echo 'ok    install'
