#!/bin/bash
# same-bytes.sh NATIVE COMMAND...: COMMAND, a build for another platform, must print and write what NATIVE does.
set -euo pipefail
record=$(dirname "$0")/record.sh
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$record" "$scratch/native" "$(realpath "$1")"
"$record" "$scratch/other" "${@:2}"
if ! diff -r "$scratch/native" "$scratch/other" >"$scratch/differences"; then
	head -n 40 "$scratch/differences" | cut -c 1-200
	echo "FAIL  ${*: -1}"
	exit 1
fi
echo "ok    ${*: -1}: the native bytes in $(find "$scratch/native" -name '*.out' | wc -l) runs"
