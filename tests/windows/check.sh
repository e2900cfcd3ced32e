#!/bin/sh
# check.sh PROGRAM.exe: under Wine, a diff and a merge in place, with a path that no code page holds.
set -eu
export LC_ALL=C.UTF-8
root=$(cd "$(dirname "$0")/../.." && pwd)
program=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
ours='Häuser 家.ifc'

cp "$root/fixtures/house.ifc" base.ifc
sed -f "$root/contrib/demo/architect.sed" base.ifc >"$ours"
sed "s/'C1'/'P1'/" base.ifc >theirs.ifc
sed "s/'C1'/'P1'/" "$ours" >expected.ifc

wine "$program" diff base.ifc "$ours" >diff.txt
grep -qF "$ours" diff.txt
grep -qx ' *Name: "Studio" -> "Library"' diff.txt
wine "$program" merge base.ifc "$ours" theirs.ifc -o "$ours" >/dev/null 2>&1
cmp "$ours" expected.ifc
echo "ok    $1"
