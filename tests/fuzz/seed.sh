#!/bin/sh
# seed.sh PROGRAM MODELS CORPUS: adds starting inputs to CORPUS/NAME for each target, from fixtures/ and MODELS.
set -eu
program=$1 models=$2 corpus=$3
for name in step string markers patch zip merge mesh lift; do
	mkdir -p "$corpus/$name"
done

# joined OUT FILE...
joined() {
	out=$1
	shift
	for part; do
		cat "$part"
		printf '\f'
	done >"$out"
}

find fixtures "$models" -name '*.ifc' -size -100k | while read -r model; do
	name=$(cksum <"$model" | tr ' ' -)
	[ "$model" = fixtures/house.ifc ] || [ "$(wc -c <"$model")" -lt 12000 ] || continue
	cp "$model" "$corpus/mesh/$name"
	cp "$model" "$corpus/lift/$name"
	joined "$corpus/merge/$name" "$model" "$model" "$model"
	[ "$model" = fixtures/house.ifc ] || cp "$model" "$corpus/step/$name"
done

# A test builds its versions one after another, so neighbours in time make a likely base, ours and theirs.
base=fixtures/house.ifc ours=$base
find "$models" -name '*.ifc' -size -100k -printf '%T@ %p\n' | sort -n | while read -r _ theirs; do
	[ "$(wc -c <"$theirs")" -lt 40000 ] || base=fixtures/house.ifc
	joined "$corpus/merge/$(basename "$theirs")" "$base" "$ours" "$theirs"
	base=$ours ours=$theirs
done

small=$corpus/step/small
{ head -n 40 fixtures/house.ifc && tail -n 2 fixtures/house.ifc; } >"$small"
awk -v step=1 -f contrib/demo/renumber.awk "$small" | sed 's/Brick/Stone/; 20d' >"$small-edited"
iconv -f UTF-8 -t UTF-16 "$small" >"$small-utf16"
sed 's/git-ifc/ours/' "$small" >"$small-ours"
sed 's/git-ifc/theirs/' "$small" >"$small-theirs"
git merge-file --diff3 --stdout "$small-ours" "$small" "$small-theirs" >"$small-marked" || true

joined "$corpus/patch/edited" "$small" "$small-edited"
joined "$corpus/patch/utf16" "$small" "$small-utf16"
"$program" delta "$small" "$small-edited" -o "$corpus/patch/stored" >/dev/null

cp "$small" "$corpus/model.ifc"
for method in -0 -9 -fz -fd; do
	zip -qj "$method" "$corpus/zip/model$method.zip" "$corpus/model.ifc" LICENSE
done

printf '%s' 'a\X\E7 \X2\00E7\X0\ \X4\0001F600\X0\ \S\g \PB\\S\1 '"''" >"$corpus/string/escapes"
printf 'ours\ftheirs\fNorth */ wall\fSouth /* wall' >"$corpus/markers/names"
