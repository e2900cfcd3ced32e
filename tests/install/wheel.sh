#!/bin/bash
# wheel.sh WHEEL [BASE OURS THEIRS]: installs the Linux wheel into a new environment, uses it, and upgrades it.
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"
wheel=$(realpath "$1")
environment="$scratch/Büro env"

prepare_models "${@:2}"
cd "$scratch"
(cd "$(dirname "$wheel")" && grep -F "$(basename "$wheel")" SHA256SUMS | sha256sum --quiet --check)
python3 -m venv "$environment"
pip_for "$environment" install --no-index "$wheel"

# It asks for nothing but glibc 2.17, and takes its arithmetic and its copying from there.
objdump -p -T "$environment/bin/git-ifc" >needs.txt
test "$(grep -o 'GLIBC_[0-9.]*' needs.txt | sort -V | tail -n 1)" = GLIBC_2.17
test -z "$(awk '$1 == "NEEDED" && $2 !~ /^(lib(c|m|dl|pthread|rt)\.so|ld-linux)/' needs.txt)"
test "$(grep -cE ' (memcpy|sin)$' needs.txt)" = 2

bare_path=$PATH
PATH=$environment/bin:$PATH
diff_and_merge_through_git
git ifc help merge >help.txt
grep -q -e --theirs help.txt
env -u MANPATH MANPAGER=cat git ifc --help >manual.txt
grep -q 'git-ifc-merge(1)' manual.txt

# The repository stays wired when pip replaces the program, even while the environment is not active.
PATH=$bare_path
pip_for "$environment" install --no-index --force-reinstall "$wheel"
cp repository/model.ifc merged.ifc
git -C repository reset --quiet --hard HEAD~
git -C repository merge --quiet --no-edit theirs >merge.log 2>&1
grep -q 'model.ifc: merged' merge.log
cmp merged.ifc repository/model.ifc

PATH=$environment/bin:$PATH git -C repository ifc install --bonsai >/dev/null
"$environment/bin/ifcmerge" base.ifc ours.ifc theirs.ifc bonsai.ifc 2>/dev/null | grep -qx 'Success!'

pip_for "$environment" uninstall --yes git-ifc
test -z "$(find "$environment" -name 'git?ifc*')"
echo "ok    $1"
