#!/bin/sh
# run-test.sh NAME COMMAND...: runs a cmocka program, and sums it up in a line unless it fails.
name=$1
shift
if output=$(timeout 300 "$@" 2>&1 </dev/null); then
	printf '%s\n' "$output" | awk -v name="$name" '
		/^\[       OK \]/ { passed++ }
		/^skipped: / { reasons[$0]++ }
		END {
			printf "ok    %s: %d passed\n", name, passed
			for (reason in reasons) printf "      %d %s\n", reasons[reason], reason
		}'
else
	printf '%s\nFAIL  %s\n' "$(printf '%s\n' "$output" | grep -v -e '^\[ RUN ' -e '^\[       OK ')" "$name"
	exit 1
fi
