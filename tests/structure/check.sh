#!/bin/sh
# check.sh BUILD: holds the sources and the library's objects to the rules of docs/architecture.md.
set -eu
build=$1
layers='base step schema model geometry match diff merge compact report repo api cli'

upward_includes() {
	grep -rn '^#include "[a-z]*/' src --include='*.[ch]' | awk -F'[/"]' -v layers="$layers" '
		BEGIN { for (i = split(layers, names, " "); i; i--) rank[names[i]] = i }
		!($2 in rank) { print "unknown folder: " $0 }
		$4 in rank && rank[$4] > rank[$2] { print "depends on a later folder: " $0 }'
}

misplaced_headers() {
	grep -rnE '^#include <(unistd|fcntl|pthread|dlfcn|dirent|spawn|windows|io|sys/[a-z]*)\.h>' src |
		grep -v '^src/base/' | sed 's/^/system header outside src\/base: /'
	grep -rn '^#include <git2' src | grep -v '^src/repo/' | sed 's/^/libgit2 outside src\/repo: /'
}

# The library's state is its caller's, and so are the process and the terminal.
library_faults() {
	objdump -t "$build/internal.a" | awk '
		/file format/ { object = $1 }
		/ O \.(data|bss)/ && !/\.data\.rel\.ro/ { print "mutable global in " object " " $NF }
		/\*UND\*/ && $NF ~ /^(exit|printf|puts|putchar|perror|system|popen|setlocale)$/ {
			print object " calls " $NF
		}'
}

faults=$(
	upward_includes
	misplaced_headers
	library_faults
)
if [ -n "$faults" ]; then
	printf '%s\nFAIL  structure\n' "$faults"
	exit 1
fi
echo 'ok    structure'
