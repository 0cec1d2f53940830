#!/usr/bin/env bash
# Lints all Python, and type-checks what is not a test.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/install.sh
source .ci/install.sh

need_python ruff mypy
git ls-files -z '*.py' | xargs -0 ruff check
git ls-files -z '*.py' | xargs -0 ruff format --check
git ls-files -z '*.py' ':!:*tests/*' | xargs -0 mypy --strict
