#!/bin/sh
# Prints documentation made from the program's own --help.
#   write.sh man PROGRAM [COMMAND]   one manual page
#   write.sh markdown PROGRAM        docs/commands.md
set -eu
here=$(dirname "$0")
format=$1 program=$2
overview=$("$program" help)
version=$("$program" --version)

render() {
	help=$("$program" help "$@")
	summary=$(printf '%s\n' "$overview" | sed -n "s/^  ${1:-}  *\([^ ]\)/\1/p")
	printf '%s\n' "$help" | awk -v command="${1:-}" -v summary="$summary" -v version="${version##* }" \
		-f "$here/help.awk" -f "$here/$format.awk"
}

shift 2
render "$@"
if [ "$format" = markdown ]; then
	for command in $(printf '%s\n' "$overview" | awk '/^  [a-z]/ { print $1 }'); do
		render "$command"
	done
fi
