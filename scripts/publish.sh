#!/usr/bin/env bash
# Builds the native binary artifacts/native/zhtag. It needs a C toolchain (clang or gcc) and zlib's headers.
set -euo pipefail
cd "$(dirname "$0")/.."

# Native code is compiled ahead for one instruction set; without AVX2 it would use vectors of half the width.
options=()
if grep -qw avx2 /proc/cpuinfo 2>/dev/null; then
  options+=("-p:IlcInstructionSet=${ZHTAG_INSTRUCTION_SET:-x86-64-v3}")
fi

dotnet publish src/Mandarin.Tagging.Cli --configuration Release --use-current-runtime --output artifacts/native \
  --artifacts-path artifacts/build --verbosity quiet -p:PublishAot=true ${options[@]+"${options[@]}"}
echo "built artifacts/native/zhtag"
