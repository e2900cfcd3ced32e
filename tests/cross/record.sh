#!/bin/bash
# record.sh FOLDER COMMAND...: runs COMMAND, a git-ifc with any emulator, on all fixtures, and keeps in the new
# FOLDER what it prints and writes. The paths have spaces, accents and a letter that few code pages hold.
set -euo pipefail
export LC_ALL=C.UTF-8 GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
root=$(cd "$(dirname "$0")/../.." && pwd)
program=("${@:2}") runs=0
in='Modèles 家' out='Résultats à lire'

# Keeps what the program prints, and its exit code. An argument that starts with @ is a file for it to write.
try() {
	local status=0 name=$out/$((++runs))

	echo "$*" >"$name.out"
	"${program[@]}" "${@/#@/$name é}" >>"$name.out" 2>"$name.err" </dev/null || status=$?
	echo "exit $status" >>"$name.out"
}

# A folder with base.ifc, ours.ifc and theirs.ifc is a merge. Every other model is read and listed.
try_the_fixtures() {
	local file folder

	while read -r file; do
		folder=${file%/*}
		if [ ! -f "$folder/base.ifc" ] || [ ! -f "$folder/ours.ifc" ] || [ ! -f "$folder/theirs.ifc" ]; then
			try textconv "$file"
		elif [ "$file" = "$folder/base.ifc" ]; then
			try merge "$file" "$folder/ours.ifc" "$folder/theirs.ifc" -o @.ifc
			try diff --json "$file" "$folder/theirs.ifc"
		fi
	done < <(find "$in" -iname '*.ifc' -o -iname '*.ifczip' | LC_ALL=C sort)
	for file in "$in"/patch/*.patch; do
		try apply "$in/patch/old.ifc" "$file" -o @.ifc
	done
}

try_the_other_commands() {
	local old=$in/house.ifc new="$in/Häuser neu.ifc"

	try diff "$old" "$new"
	try diff --html @.html "$old" "$new"
	try similarity "$old" "$new"
	try union "$old" "$new" -o @.ifc
	try compact "$new" -o @.ifczip
	try check "$new"
	try align "$old" "$new" -o @.ifc
	# Versions of zstd pack differently, so what counts is the file that comes back.
	"${program[@]}" delta "$old" "$new" -o "$in/neu.patch" >/dev/null
	try apply "$old" "$in/neu.patch" -o @.ifc
	cp "$new" "$out/in place.ifc"
	try merge "$old" "$out/in place.ifc" "$old" -o "$out/in place.ifc"
}

mkdir "$1" && cd "$1" && mkdir "$out"
cp -R "$root/fixtures" "$in"
sed -f "$root/contrib/demo/architect.sed" "$in/house.ifc" >"$in/Häuser neu.ifc"
try_the_fixtures
try_the_other_commands
rm -r "$in"
