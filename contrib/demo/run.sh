#!/bin/sh
# run.sh PROGRAM FOLDER: makes FOLDER a repository of the sample house, and shows a diff, a merge and a conflict.
# shellcheck disable=SC2016
set -eu
here=$(cd "$(dirname "$0")" && pwd)
programs=$(cd "$(dirname "$1")" && pwd)
folder=$2
PATH=$programs:$PATH
export GIT_PAGER=cat GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1

say() {
	printf '\n== %s\n' "$*"
}

show() {
	printf '\n$ %s\n' "$*"
	"$@" 2>&1
}

# commit_as ROLE MESSAGE SED-ARGUMENTS...: edits the model, and saves it as design tools do, under new numbers.
commit_as() {
	role=$1 message=$2
	shift 2
	sed "$@" house.ifc | awk -v step="$(git rev-list --all --count)" -f "$here/renumber.awk" >export.tmp
	mv export.tmp house.ifc
	git -c user.name="$role" commit --quiet --all --message "$message"
}

if [ -e "$folder" ] && [ ! -e "$folder/.git/demo" ]; then
	echo "$folder exists, and is no earlier demo" >&2
	exit 2
fi
rm -rf "$folder"
git init --quiet --initial-branch=main "$folder"
cd "$folder"
: >.git/demo
git config user.name Architect
git config user.email demo@example.invalid

say 'A repository with one model, and git-ifc wired into it.'
cp "$here/../../fixtures/house.ifc" .
show git ifc install
git add --all
git commit --quiet --message 'Draw the house'

git switch --quiet --create structure
commit_as Engineer 'Strengthen the porch' -f "$here/engineer.sed"
git switch --quiet main
commit_as Architect 'Revise the kitchen' -f "$here/architect.sed"

say "An architect and an engineer each edit it. Every export renumbers the file, so this is all that Git can tell:"
show git diff --no-textconv --shortstat main...structure

say "With git-ifc: the architect's edits, and then the engineer's."
show git diff main~ main
show git diff main...structure

say 'They merge cleanly.'
show git merge --no-edit structure

say 'Now each gives the front door another name.'
git switch --quiet structure
commit_as Engineer 'Number the front door' "s/'Front door'/'D-01'/"
git switch --quiet main
commit_as Architect 'Name the entrance' "s/'Front door'/'Main entrance'/"
if show git merge --no-edit structure; then
	echo 'This merge should have stopped.' >&2
	exit 1
fi

say 'The merge is waiting for you. To settle it:'
printf '\n    export PATH="%s:$PATH"\n    cd "%s"\n    git ifc resolve\n' "$programs" "$PWD"
