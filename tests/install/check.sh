#!/bin/bash
# check.sh [BASE OURS THEIRS]: installs with Make and packs for Debian, and uses the program, manual, completion
# and library from there. The models must merge cleanly; by default they are the demo's.
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"
prefix=$scratch/prefix

# The variables of the Make that called this script hold for these calls too.
install_and_pack() {
	local make=(make --silent --no-print-directory -C "$root")

	"${make[@]}" install PREFIX="$prefix"
	"${make[@]}" install DESTDIR="$scratch/stage d"
	test -x 'stage d/usr/local/bin/git-ifc'
	"${make[@]}" uninstall DESTDIR="$scratch/stage d"
	test -z "$(find 'stage d' ! -type d)"
	"${make[@]}" dist/deb DIST="$scratch/dist"
	mv dist/git-ifc_*.deb git-ifc.deb
	dpkg-deb --extract git-ifc.deb package
	dpkg-deb --field git-ifc.deb Depends | grep -q libgit2
}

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
	git init -q branches && git -C branches -c user.name=A -c user.email=a@example.invalid commit -q --allow-empty -m Start
	git -C branches branch porch-roof
	press_tab "$bash" "$bash_setup; cd branches" 'git ifc log -r porch' porch-roof
	press_tab "$zsh" "$zsh_setup; cd branches" 'git ifc log -r porch' porch-roof
	press_tab "$zsh" "$zsh_setup" 'git ifc simi' similarity
	press_tab "$zsh" "$zsh_setup" 'git ifc diff --tol' --tolerance
}

use_the_library() {
	nm --dynamic --defined-only "$prefix/lib/libgifc.so" >symbols.txt
	grep ' gifc_' symbols.txt | diff symbols.txt -
	# shellcheck disable=SC2046
	cc -std=c99 -Wall -Wextra -pedantic -Werror "$root/contrib/example/merge.c" -o merge \
		$(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs gifc)
	LD_LIBRARY_PATH=$prefix/lib ./merge base.ifc ours.ifc theirs.ifc merged.ifc >example.txt
	grep -q '[+~-] Ifc' example.txt
	cmp merged.ifc repository/model.ifc
}

prepare_models "$@"
cd "$scratch"
install_and_pack
PATH=$scratch/package/usr/bin:$PATH diff_and_merge_through_git
PATH=$prefix/bin:$PATH
diff_and_merge_through_git
read_the_manual
complete_words
use_the_library
echo 'ok    install'
