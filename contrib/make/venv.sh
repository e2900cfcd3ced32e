#!/bin/sh
# venv.sh PURPOSE FOLDER PACKAGE...: installs Python packages into a folder of their own, and says so.
set -eu
purpose=$1 folder=$2
shift 2

"$(dirname "$0")/need.sh" "$purpose" python3-venv
python3 -m venv "$folder"
if [ $# -gt 0 ]; then
	echo "$purpose needs these from PyPI, and installs them into $folder: $*"
	"$folder/bin/pip" install --quiet --disable-pip-version-check "$@"
fi
touch "$folder/ready"
