# shellcheck shell=bash disable=SC2034
# Shared by the other scripts, which source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
zhtag=${ZHTAG:-$root/artifacts/native/zhtag}
failures=0

# Installs those of the Debian packages that are missing.
require_debian() {
  command -v dpkg-query >/dev/null || { echo "not a Debian system; make sure that these are installed: $*" >&2; return; }
  local package missing=() sudo=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed" ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq >&2
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Native code is compiled ahead for one instruction set; without AVX2 it would use vectors of half the width.
instruction_set_option() {
  local usual=
  ! grep -qw avx2 /proc/cpuinfo 2>/dev/null || usual=x86-64-v3
  echo "-p:IlcInstructionSet=${ZHTAG_INSTRUCTION_SET:-$usual}"
}

# Builds the last release under artifacts/, once, and sets $release to its checkout and $old to its binary.
require_release() {
  local commit=2245665
  release=$root/artifacts/release-$commit
  old=$release/artifacts/native/zhtag
  if [[ ! -x $old ]]; then
    mkdir -p "$release"
    git -C "$root" archive "$commit" | tar -x -C "$release"
    "$release/scripts/publish.sh" >&2
  fi
}

# Sets $dictionary to jieba's.
require_jieba_dictionary() {
  [[ -n ${JIEBA_DICT:-} ]] || require_debian python3-jieba
  dictionary=${JIEBA_DICT:-/usr/lib/python3/dist-packages/jieba/dict.txt}
}

# Builds the native binary unless ZHTAG names one or it is newer than its sources.
require_zhtag() {
  if [[ -z ${ZHTAG:-} && (! -x $zhtag || -n $(find "$root/src" "$root/data" -type f -newer "$zhtag" -not -path '*/obj/*' -not -path '*/bin/*' -print -quit)) ]]; then
    "$root/scripts/publish.sh" >&2
  fi
}

# Sets $work to a folder that is removed at exit.
make_work_folder() {
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
}

calculate() { awk "BEGIN { printf \"%.4f\", $1 }"; }

# check NAME VALUE OPERATOR BOUND prints a table row, and counts a miss.
check() {
  local verdict=met
  if ! awk -v value="$2" "BEGIN { exit !(value ~ /^-?[0-9.]+\$/ && value + 0 $3 $4) }"; then
    verdict=MISSED
    failures=$((failures + 1))
  fi
  printf '| %s | %.3f | %s %s | %s |\n' "$1" "$2" "$3" "$4" "$verdict"
}

begin_checks() { printf '\n| Target | Measured | Bound | |\n| --- | --- | --- | --- |\n'; }

finish_checks() {
  ((failures == 0)) || { echo "$failures of the targets were missed" >&2; exit 1; }
}
