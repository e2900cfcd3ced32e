#!/bin/sh
# run-test.sh PROGRAM: runs a cmocka program into PROGRAM.log, and sums it up in a line unless it fails.
# shellcheck disable=SC2086
if timeout 300 $EMULATOR "$1" >"$1.log" 2>&1 </dev/null; then
	awk -v name="$1" '
		/^\[       OK \]/ { passed++ }
		/^skipped: / { reasons[$0]++ }
		END {
			printf "ok    %s: %d passed\n", name, passed
			for (reason in reasons) printf "      %d %s\n", reasons[reason], reason
		}' "$1.log"
else
	printf '%s\nFAIL  %s\n' "$(grep -av -e '^\[ RUN ' -e '^\[       OK ' "$1.log")" "$1"
	exit 1
fi
