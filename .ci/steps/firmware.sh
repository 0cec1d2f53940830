#!/usr/bin/env bash
# Links the programs in benches/firmware for a Cortex-M0, and checks what is in them.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/install.sh
source .ci/install.sh

need_components rustfmt clippy
need_packages build-essential binutils-arm-none-eabi

# Unpacks Debian's Rust, which can build `core` for any target, without installing it over rustup's.
unpack_debian_rust() {
    local folder=$1 library package as_root=()
    ((EUID == 0)) || as_root=(sudo)
    need_packages libcurl4 libedit2 libffi8 libgit2-1.5 libsqlite3-0 libssh2-1 libxml2 libz3-4
    "${as_root[@]}" apt-get update -qq
    # These two have a version in their names.
    library=$(apt-cache depends libstd-rust-web-dev | grep -om1 'libstd-rust-web-[0-9.]\+')
    mkdir -p "$folder.part"
    (
        cd "$folder.part"
        apt-get download -qq rustc-web cargo-web rust-web-src libstd-rust-web-dev "$library" \
            "$(apt-cache depends "$library" | grep -om1 'libllvm[0-9]\+')"
        for package in *.deb; do
            dpkg -x "$package" .
            rm "$package"
        done
    )
    mv "$folder.part" "$folder"
}

if ! rustup target list --installed | grep -qx thumbv6m-none-eabi && [[ -z ${FIRMWARE_RUST:-} ]]; then
    [[ -d target/debian-rust ]] || unpack_debian_rust target/debian-rust
    export FIRMWARE_RUST=$PWD/target/debian-rust/usr
fi

# The programs link only for the target; the library and its test also build for the host.
host=(--manifest-path benches/firmware/Cargo.toml --target-dir target)
cargo fmt --manifest-path benches/firmware/Cargo.toml --check
cargo clippy "${host[@]}" -- -D warnings
cargo clippy "${host[@]}" --lib --profile test -- -D warnings
cargo test "${host[@]}" --lib
benches/firmware/measure.sh
