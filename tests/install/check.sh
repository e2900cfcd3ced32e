#!/bin/bash
# check.sh [BASE OURS THEIRS]: installs a clone of HEAD with Make and with pip, packs it, and uses what is left
# once the clone is deleted. The models must merge cleanly; by default they are the demo's.
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"
prefix=$scratch/prefix
# With the flags of a cached compiler's last build, building again costs nothing.
export CFLAGS=${CFLAGS:--O0}

install_from_a_clone() {
	local make=(make --silent --no-print-directory -C clone BUILD=build "CFLAGS=$CFLAGS")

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

# The checkout that pip makes is gone when it has built.
install_with_pip() {
	python3 -m venv environment
	mkdir broken && echo '#error' >broken/zstd.h
	MAKEFLAGS='' CPPFLAGS=-I$scratch/broken pip_for environment install "git+file://$root" >refusal.txt 2>&1 || true
	grep -A 2 'still needs' refusal.txt | xargs | grep -q 'needs: - the headers of zstd (zstd.h) On '
	pip_for environment install "git+file://$root"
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
install_with_pip
PATH=$scratch/environment/bin:$PATH diff_and_merge_through_git
PATH=$scratch/package/usr/bin:$PATH diff_and_merge_through_git
PATH=$prefix/bin:$PATH
diff_and_merge_through_git
read_the_manual
complete_words
use_the_library
echo 'ok    install'
