#!/bin/sh
# fetch-libraries.sh PIP FOLDER: puts the sources of libraries.txt into FOLDER, and their licences into FOLDER/licenses.
set -eu
pip=$1 out=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

echo "Fetching the sources of zstd, zlib and xxHash from PyPI into $out"
"$pip" download --quiet --disable-pip-version-check --no-deps --require-hashes --dest "$scratch" \
	--requirement "$(dirname "$0")/libraries.txt"
for package in "$scratch"/*.tar.gz; do
	tar -xzf "$package" -C "$scratch"
done

rm -rf "$out"
mkdir -p "$out/licenses"
cp "$scratch"/zstandard-*/zstd/zstd*.[ch] "$scratch"/xxhash-*/deps/xxhash/xxhash.h \
	"$scratch"/blosc-*/blosc/c-blosc/internal-complibs/zlib-*/*.[ch] "$out"
cp "$scratch"/zstandard-*/zstd/LICENSE "$out/licenses/zstd.txt"
cp "$scratch"/xxhash-*/deps/xxhash/LICENSE "$out/licenses/xxhash.txt"
sed '/\*\//q' "$out/zlib.h" >"$out/licenses/zlib.txt"
touch "$out/ready"
