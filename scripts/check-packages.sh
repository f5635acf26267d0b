#!/usr/bin/env bash
# Uses the last commit as a stranger would: clones it, packs it, installs the tool, and builds a program on the library.
# Usage: scripts/check-packages.sh [GIT_URL]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
make_work_folder
expected='他_PRON 来_VERB 了_PART 。_PUNCT'
expect() { [[ $2 == "$expected" ]] || { echo "$1 printed '$2'" >&2; exit 1; }; }

git clone --quiet "${1:-file://$root}" "$work/clone"
cd "$work/clone"
expect 'the clone' "$(echo '他来了。' | dotnet run --project src/Mandarin.Tagging.Cli -- tag --raw)"

# A version of its own keeps NuGet's cache from answering with an older build.
version=0.0.0-check$(date +%s)
cache=$(dotnet nuget locals global-packages --list | cut -d' ' -f2-)
trap 'rm -rf "$work" "$cache"/mandarin.tagging*/"$version"' EXIT
dotnet pack --verbosity quiet -p:Version="$version" --output "$work/packages"
cd "$work"
rm -rf clone
for package in packages/*.nupkg; do
  for notice in THIRD-PARTY-NOTICES.md ud.credits.txt LICENSE; do
    grep -qaF "$notice" "$package" || { echo "$package lacks $notice" >&2; exit 1; }
  done
done

dotnet tool install Mandarin.Tagging.Cli --version "$version" --add-source packages --tool-path tool >/dev/null
expect 'the tool' "$(echo '他来了。' | DOTNET_ROOT=${DOTNET_ROOT:-$(dirname "$(realpath "$(command -v dotnet)")")} tool/zhtag tag --raw)"

dotnet new console --name Program --no-restore >/dev/null
cat >Program/Program.cs <<'END'
using Mandarin.Tagging;
var tagger = Tagger.LoadBuiltIn();
Console.WriteLine(string.Join(' ', tagger.TagText("他来了。")));
END
dotnet add Program package Mandarin.Tagging --version "$version" --no-restore >/dev/null
expect 'the program' "$(dotnet run --project Program --property:RestoreAdditionalProjectSources="$work/packages")"
echo "the clone, the tool package and the library package all tag text"
