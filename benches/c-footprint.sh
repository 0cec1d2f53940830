#!/usr/bin/env bash
# Prints the flash and the static RAM, in bytes, that footprint.c takes beyond an empty program.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Prints the flash and the RAM of the program that one toolchain builds with some flags.
sizes() {
    local tools=$1
    shift
    "$tools-gcc" -std=c99 -Os -Wall -Wextra -Werror -Igenerated/c benches/footprint.c "$@" -o "$work/a.elf"
    "$tools-size" "$work/a.elf" | awk 'NR == 2 { print $1 + $2, $2 + $3 }'
}

measure() {
    local target=$1 with without
    shift
    with=$(sizes "$@")
    without=$(sizes "$@" -DBARE)
    printf '%-10s flash %5d  RAM %3d  %s\n' "$target" $((${with% *} - ${without% *})) \
        $((${with#* } - ${without#* })) "$("$1-gcc" --version | sed -n 1p)"
}

measure Cortex-M0 arm-none-eabi -mcpu=cortex-m0 -mthumb -nostartfiles --specs=nano.specs -Wl,--entry=main,--gc-sections
measure ATmega328P avr -mmcu=atmega328p
