#!/bin/bash
# from-source.sh [BASE OURS THEIRS]: has pip build HEAD from a Git URL. Its checkout is gone when the program runs.
# shellcheck source=tests/install/common.sh
. "$(dirname "$0")/common.sh"
unset MAKEFLAGS

prepare_models "$@"
cd "$scratch"
python3 -m venv environment

mkdir broken && echo '#error' >broken/zstd.h
CPPFLAGS=-I$scratch/broken pip_for environment install "git+file://$root" >refusal.txt 2>&1 || true
grep -A 2 'still needs' refusal.txt | xargs | grep -q 'needs: - the headers of zstd (zstd.h) On '

CFLAGS=-O0 pip_for environment install "git+file://$root"
PATH=$scratch/environment/bin:$PATH diff_and_merge_through_git
echo 'ok    pip, from source'
