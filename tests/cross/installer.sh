#!/bin/bash
# installer.sh SETUP.exe NATIVE: under Wine, installs, uses, upgrades and removes the program.
set -eEuo pipefail
trap 'echo "FAIL  installer: line $LINENO: $BASH_COMMAND"' ERR
export LC_ALL=C.UTF-8
setup=$(realpath "$1")
here=$(dirname "$0")
folder='C:\users\Zoë Example\git-ifc'
files="$WINEPREFIX/drive_c/users/Zoë Example/git-ifc"
entry='HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\git-ifc'
# Longer than the installer's own strings, with a variable, and with a folder that only begins like ours.
long_path="%USERPROFILE%\\bin;$folder-old;$(seq -f 'C:\Tools\number %g' -s ';' 600)"

# The value's type and text. A file keeps the accents, which a pipe would not.
user_path() {
	wine reg export 'HKCU\Environment' 'C:\environment.reg' /y >/dev/null
	python3 - "$WINEPREFIX/drive_c/environment.reg" <<-'END'
		import re, sys
		text = open(sys.argv[1], encoding="utf-16").read().replace("\\\n", "")
		for value in re.findall(r'(?im)^"path"=hex\(2\):(.*)', text):
		    print(bytes.fromhex(value.replace(",", "")).decode("utf-16-le").rstrip("\0"))
	END
}

# NSIS wants its folder last and without quotes, so the words go one by one.
# shellcheck disable=SC2086
install() { wine "$setup" /S "$@" /D=$folder; }
# shellcheck disable=SC2086
uninstall() { cp "$files/uninstall.exe" "$WINEPREFIX/drive_c" && wine 'C:\uninstall.exe' /S _?=$folder; }

rm -rf "$files"
wine reg add 'HKCU\Environment' /v Path /t REG_EXPAND_SZ /d "$long_path" /f >/dev/null
install
test "$(user_path)" = "$long_path;$folder"
test -f "$files/licenses/zstd.txt" -a ! -e "$files/ifcmerge.exe"
wine reg query "$entry" /v UninstallString >/dev/null
"$here/same-bytes.sh" "$2" wine "$files/git-ifc.exe"

install /IFCMERGE
install
test "$(user_path)" = "$long_path;$folder"
[[ $(wine "$files/ifcmerge.exe" --help) == *prioritise-local* ]]

echo mine >"$files/notes.txt"
uninstall
test "$(user_path)" = "$long_path"
test "$(ls -A "$files")" = notes.txt
test -z "$(wine reg query "$entry" 2>/dev/null | grep -a DisplayName || true)"

rm "$files/notes.txt"
wine reg delete 'HKCU\Environment' /v Path /f >/dev/null
install
test "$(user_path)" = "$folder"
uninstall
test -z "$(user_path)" -a ! -e "$files"
echo "ok    $1"
