#!/usr/bin/env bash
# Packs the library, the Lucene analyzer and the tool: native for this platform, and portable for any other.
# Usage: scripts/pack.sh [FOLDER [MSBUILD_OPTION...]]    (default: artifacts/packages)
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
output=$(realpath -m "${1:-$root/artifacts/packages}")
platform=$(dotnet --info | awk '$1 == "RID:" { print $2; exit }')
options=(--verbosity quiet --output "$output" --artifacts-path "$root/artifacts/pack" "${@:2}")

dotnet pack "$root/src/Mandarin.Tagging" "${options[@]}"
dotnet pack "$root/src/Mandarin.Tagging.Lucene" "${options[@]}"

# The first package only points at the other two.
options+=("-p:NativeTool=$platform")
dotnet pack "$root/src/Mandarin.Tagging.Cli" "${options[@]}"
dotnet pack "$root/src/Mandarin.Tagging.Cli" "${options[@]}" --runtime "$platform" "$(instruction_set_option)"
dotnet pack "$root/src/Mandarin.Tagging.Cli" "${options[@]}" --runtime any
echo "packed into $output"
