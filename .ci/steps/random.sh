#!/usr/bin/env bash
# Many more random specs than `cargo test` tries, and clippy over generated code.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/install.sh
source .ci/install.sh

need_components clippy
cargo test --locked -p regsmith-tests --test random -- --ignored
