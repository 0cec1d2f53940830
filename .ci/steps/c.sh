#!/usr/bin/env bash
# The C headers on every compiler and under simavr, the C example, and the footprint script.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/install.sh
source .ci/install.sh

need_packages build-essential clang gcc-arm-none-eabi libnewlib-arm-none-eabi gcc-avr avr-libc simavr \
    sdcc sdcc-ucsim
cargo test --locked -p regsmith-tests --test c -- --ignored
cargo test --locked -p regsmith-cli --test scenarios -- --ignored int_has_16_bits
make -C examples/c run clean
benches/c-footprint.sh
