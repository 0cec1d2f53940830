#!/usr/bin/env bash
# Decodes what the real sigrok-cli makes of a waveform of the drivers' traffic.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/install.sh
source .ci/install.sh

need_packages sigrok-cli
cargo test --locked --workspace --test decode -- --ignored
