#!/usr/bin/env bash
# Installs regsmith as users do, from the last commit and from its packaged crates. Then, outside the
# checkout, makes a spec, generates from it, and runs a new crate on the result.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/install.sh
source .ci/install.sh

need_components clippy
need_packages build-essential
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# One folder for all builds, so that the dependencies are compiled once. It is new on every run: cargo
# would take what it built from an earlier commit for fresh.
export CARGO_TARGET_DIR=$work/target CARGO_PROFILE_DEV_DEBUG=false

# try_out NAME DEPENDENCY [CARGO OPTION...]: uses the binary in $work/NAME/bin, and takes the
# `regsmith` crate from DEPENDENCY.
try_out() {
    local project="$work/$1/my chip é" regsmith=$work/$1/bin/regsmith dependency=$2
    shift 2
    mkdir -p "$project/src"
    cd "$project"
    "$regsmith" init
    "$regsmith" generate
    "$regsmith" generate --check
    cc -std=c99 -Wall -Wextra -Werror -fsyntax-only -x c generated/c/my_chip.h
    cat >Cargo.toml <<TOML
[package]
name = "firmware"
edition = "2024"

[dependencies]
regsmith = { $dependency, features = ["derive", "sim"] }
TOML
    cp "$root/tests/installation/main.rs" src/
    cargo clippy --quiet "$@" -- -D warnings
    cargo run --quiet "$@"
    cd "$root"
}

cargo install --quiet --locked --debug --git "file://$root" --root "$work/git" regsmith-cli
try_out git "git = \"file://$root\""

crates=(regsmith regsmith-cli regsmith-codegen regsmith-core regsmith-macros regsmith-tools stv-drivers stv-registers)
cargo package --quiet --no-verify --allow-dirty "${crates[@]/#/--package=}"
patches=()
for crate in "${crates[@]}"; do
    mkdir "$work/$crate"
    tar -xzmf "$CARGO_TARGET_DIR/package/$crate"-[0-9]*.crate --strip-components=1 -C "$work/$crate"
    ls "$work/$crate"/{LICENSE-MIT,LICENSE-APACHE,README.md} >/dev/null
    grep -q '^rust-version' "$work/$crate/Cargo.toml"
    patches+=(--config "patch.crates-io.$crate.path='$work/$crate'")
done
cd "$work"
cargo install --quiet --debug --path regsmith-cli --root packaged "${patches[@]}"
cargo check --quiet --manifest-path stv-drivers/Cargo.toml "${patches[@]}"
try_out packaged 'version = "*"' "${patches[@]}"
