#!/usr/bin/env bash
# Uses the last commit as a stranger would: clones it, packs it, installs the tool, and builds programs on the libraries.
# Usage: scripts/check-packages.sh [GIT_URL]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
require_debian unzip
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
scripts/pack.sh "$work/packages" -p:Version="$version" >/dev/null
cd "$work"
rm -rf clone
for package in packages/*.nupkg; do
  for notice in THIRD-PARTY-NOTICES.md ctb.credits.txt ud.credits.txt LICENSE; do
    grep -qaF "$notice" "$package" || { echo "$package lacks $notice" >&2; exit 1; }
  done
done

dotnet tool install Mandarin.Tagging.Cli --version "$version" --add-source packages --tool-path tool >/dev/null
# With no runtime to be found, only a native binary can run.
expect 'the native tool' "$(echo '他来了。' | DOTNET_ROOT=/nowhere tool/zhtag tag --raw)"
[[ -z $(find tool -name zhtag.dll) ]] || { echo "the tool that was installed is not the native one" >&2; exit 1; }
unzip -q "packages/Mandarin.Tagging.Cli.any.$version.nupkg" -d portable
grep -q '"rollForward": "Major"' portable/tools/*/any/zhtag.runtimeconfig.json
expect 'the portable tool' "$(echo '他来了。' | dotnet portable/tools/*/any/zhtag.dll tag --raw)"

# program PACKAGE builds and runs standard input as a program on that package.
program() {
  dotnet new console --name Program --output "$1" --no-restore >/dev/null
  cat >"$1/Program.cs"
  dotnet add "$1" package "$1" --version "$version" --no-restore >/dev/null
  expect "the program on $1" "$(dotnet run --project "$1" --property:RestoreAdditionalProjectSources="$work/packages")"
}

program Mandarin.Tagging <<'END'
using Mandarin.Tagging;
new Pipeline(Tagger.LoadBuiltIn()) { Raw = true }.Tag([TextSource.FromText("他来了。")], Console.OpenStandardOutput());
END
program Mandarin.Tagging.Lucene <<'END'
using Lucene.Net.Analysis.TokenAttributes;
using Mandarin.Tagging;
using Mandarin.Tagging.Lucene;
using var tokens = new MandarinAnalyzer(Tagger.LoadBuiltIn(), new() { KeepPunctuation = true }).GetTokenStream("text", "他来了。");
var words = new List<string>();
for (tokens.Reset(); tokens.IncrementToken();)
    words.Add($"{tokens.GetAttribute<ICharTermAttribute>()}_{tokens.GetAttribute<ITypeAttribute>().Type}");
Console.WriteLine(string.Join(' ', words));
END
echo "the clone, both tools and both libraries all tag text"
