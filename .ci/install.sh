# shellcheck shell=bash
# Functions that install a tool unless it is there already. Source this from the repository's root.

# Debian packages.
need_packages() {
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${missing[@]}"
}

# Python packages, in an environment under target/ whose programs then come first on the PATH.
need_python() {
    local environment=$PWD/target/python
    if [[ ! -x $environment/bin/pip ]]; then
        python3 -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
        python3 -m venv "$environment"
    fi
    "$environment/bin/pip" install --quiet --disable-pip-version-check "$@"
    export PATH=$environment/bin:$PATH
}

# Components of the Rust toolchain.
need_components() {
    local component
    for component in "$@"; do
        rustup component list --installed | grep -q "^$component" || rustup component add "$component"
    done
}
