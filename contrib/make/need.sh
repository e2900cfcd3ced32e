#!/bin/sh
# need.sh PURPOSE PACKAGE...: installs those of the Debian packages that are missing, and says so.
set -eu
purpose=$1
shift

if ! command -v apt-get >/dev/null; then
	echo "$purpose needs what Debian calls: $*. Going on as if it were all here."
	exit 0
fi

missing=
for package; do
	dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
		missing="$missing $package"
done
[ -n "$missing" ] || exit 0

echo "$purpose needs these Debian packages, and installs them now:$missing"
as_root=
if [ "$(id -u)" != 0 ]; then
	as_root=sudo
	if ! command -v sudo >/dev/null; then
		echo "There is no sudo here. As root, run: apt-get install$missing" >&2
		exit 1
	fi
fi
# One at a time, since apt refuses to run twice.
exec 9<"$0"
flock 9
install_missing() {
	# shellcheck disable=SC2086
	$as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends $missing >/dev/null
}
if ! install_missing 2>/dev/null; then
	# An unrelated source that cannot be reached is no reason to give up.
	$as_root apt-get -qq update || true
	install_missing
fi
