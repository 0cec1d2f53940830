#!/usr/bin/env bash
# Lints the Rust that is in no crate of the workspace: the fuzz targets, and programs that tests build.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/install.sh
source .ci/install.sh

need_components rustfmt clippy
need_packages build-essential

# Through standard input, so that rustfmt does not look for their modules, which tests generate.
git ls-files 'cli/tests/*/programs/*.rs' 'fuzz/*.rs' 'macros/tests/*.rs' 'tests/*.rs' ':!:*/generated/*' | while read -r file; do
    formatted=$(rustfmt --edition 2024 <"$file")
    diff -u "$file" - <<<"$formatted"
done
cargo clippy --manifest-path fuzz/Cargo.toml --target-dir target -- -D warnings
