#!/usr/bin/env bash
# Fuzzes one target: fuzz/run.sh spec|capture [SECONDS]. Needs cargo-fuzz and a nightly toolchain.
set -euo pipefail
cd "$(dirname "$0")"
target=$1 seconds=${2:-600}
mkdir -p "corpus/$target"
options=(-max_total_time="$seconds" -max_len=4096 -timeout=10 -print_final_stats=1)

if [[ $target == spec ]]; then
    cp ../tests/specs/*.yaml corpus/spec/
    printf 'regsmith: 1\nextends: demo.yaml\nremove: [rules]\nregisters: {control: {fields: {mute: 4}}}\n' >corpus/spec/extension
    grep -oh '"[a-z_0-9]*"' ../codegen/src/read/*.rs | grep -v '""' | sort -u >corpus/spec.dict
    options+=(-dict=corpus/spec.dict)
else
    cp ../cli/tests/decode/captures/* corpus/capture/
    grep -rohP '"[ -!#-\[\]-~]{1,40}"' ../tools/src/capture | sort -u >corpus/capture.dict
    options+=(-dict=corpus/capture.dict)
fi

# The code has no `unsafe`, so a sanitizer would only slow it down. Overflow checks stay on.
cargo +nightly fuzz run --fuzz-dir . --sanitizer none --debug-assertions "$target" -- "${options[@]}"
