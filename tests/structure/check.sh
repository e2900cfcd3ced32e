#!/bin/sh
# check.sh BUILD: holds the sources and the library's objects to the rules of docs/architecture.md.
set -eu
build=$1
layers='base step schema model geometry convert compare match describe diff
	merge/plan merge/fields merge/world merge/wording merge/decide merge/draft merge/splice merge/output merge union compact delta report report/scene report/html report/xlsx report/bcf repo api cli web'

# Each folder, subfolders too, may include only itself and those before it.
upward_includes() {
	grep -rn '^#include "[a-z]*/.*\.h"' src --include='*.[ch]' | awk -F'[:"]' -v layers="$(echo "$layers" | xargs)" '
		function folder(path) { sub(/^src\//, "", path); sub(/\/[^\/]*$/, "", path); return path }
		BEGIN { for (i = split(layers, names, " "); i; i--) rank[names[i]] = i }
		!(folder($1) in rank) || !(folder($4) in rank) { print "unknown folder: " $0; next }
		rank[folder($4)] > rank[folder($1)] { print "depends on a later folder: " $0 }'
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
