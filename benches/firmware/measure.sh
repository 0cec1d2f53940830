#!/usr/bin/env bash
# Builds the programs for a Cortex-M0, prints their sizes, and fails if one can panic, links
# formatting code, has a setter that is larger than the mask written by hand, or has a conversion of
# 100 bytes or more.
#
# Needs arm-none-eabi binutils, and `rustup target add thumbv6m-none-eabi`. Without that target,
# set FIRMWARE_RUST to the prefix of a Rust that has the sources of `core`.
set -euo pipefail
cd "$(dirname "$0")"

target=thumbv6m-none-eabi
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/../../target/firmware}
programs=$CARGO_TARGET_DIR/$target/release

if [[ -d $(rustc --print target-libdir --target $target) ]]; then
    rustc --version
    cargo build --release --target $target
else
    prefix=${FIRMWARE_RUST:?"run \`rustup target add $target\`"}
    CARGO_TARGET_THUMBV6M_NONE_EABI_LINKER=$(rustc --print target-libdir)/../bin/rust-lld
    libraries=$prefix/lib/$(gcc -print-multiarch):$prefix/lib
    export CARGO_TARGET_THUMBV6M_NONE_EABI_LINKER
    LD_LIBRARY_PATH=$libraries "$prefix/bin/rustc" --version
    LD_LIBRARY_PATH=$libraries RUSTC=$prefix/bin/rustc RUSTC_BOOTSTRAP=1 \
        "$prefix/bin/cargo" build --release --target $target -Zbuild-std=core
fi

fail() {
    echo "error: $*" >&2
    exit 1
}

# A line per symbol of a program: its address, size, kind and name.
symbols() {
    arm-none-eabi-nm --demangle --print-size --radix=d "$programs/$1"
}

# The bytes in those symbols of a program whose line matches a pattern.
bytes_in() {
    symbols "$1" | awk -v pattern="$2" '$0 ~ pattern { sum += $2 } END { print sum + 0 }'
}

flash() {
    arm-none-eabi-size "$programs/$1" | awk 'NR == 2 { print $1 + $2 }'
}

# The panic handler in src/lib.rs holds this text.
can_panic() {
    grep -q 'this firmware can panic' "$programs/$1"
}

can_panic panics || fail "the check for panics misses one"
(($(bytes_in panics core::panicking) > 0)) || fail "the check for panic code misses some"
(($(bytes_in panics core::fmt) > 0)) || fail "the check for formatting code misses some"

for program in with_driver by_hand everything quirks; do
    if can_panic $program; then fail "$program can panic"; fi
done
for program in with_driver by_hand everything everything_async quirks; do
    # rustc gives every `async fn` a panic for a poll after its end, which no executor makes.
    found=$(symbols $program | grep -E 'core::(fmt|panicking)|panic|_fail' |
        grep -vE 'panic_const_async_fn_resumed$|core::panicking::panic_fmt$' || true)
    [[ -z $found ]] || fail "$program has panic or formatting code:"$'\n'"$found"
done
callers=$(arm-none-eabi-objdump --demangle --disassemble "$programs/everything_async" |
    awk '/>:$/ { name = $0 } /\tbl?(\.n)?\t.*panic_fmt>/ && name !~ /async_fn_resumed/ { print name }')
[[ -z $callers ]] || fail "everything_async can panic in:"$'\n'"$callers"

echo
echo "| Program | Flash over the empty program's $(flash empty) bytes | Of that, memcpy and the like |"
echo "|---|---|---|"
for program in with_driver by_hand everything everything_async; do
    echo "| $program | $(($(flash $program) - $(flash empty))) | $(bytes_in $program 'mem(cpy|set|clr|move)') |"
done

echo
echo "| Setter | Generated | By hand |"
echo "|---|---|---|"
for setter in set_low_bits set_high_bits set_flag set_named_value set_split_field; do
    generated=$(bytes_in setters "::$setter\$")
    by_hand=$(bytes_in setters_by_hand "::$setter\$")
    echo "| $setter | $generated | $by_hand |"
    ((0 < generated && generated <= by_hand)) || fail "$setter is missing, or larger than by hand"
done

echo
echo "| Scale | To whole units | From them |"
echo "|---|---|---|"
for scale in limit output temperature acceleration; do
    to=$(bytes_in conversions "::$scale::to_")
    from=$(bytes_in conversions "::$scale::from_")
    echo "| $scale | $to | $from |"
    ((0 < to && to < 100 && 0 < from && from < 100)) || fail "a conversion of $scale is missing, or too large"
done
(($(bytes_in conversions '__aeabi|compiler_builtins|regsmith_core') == 0)) || fail "a conversion calls a routine"
