#!/usr/bin/env bash
# Builds the native binary artifacts/native/zhtag. It needs a C toolchain (clang or gcc) and zlib's headers.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$root"

dotnet publish src/Mandarin.Tagging.Cli --configuration Release --use-current-runtime --output artifacts/native \
  --artifacts-path artifacts/build --verbosity quiet -p:PublishAot=true "$(instruction_set_option)"
echo "built artifacts/native/zhtag"
