#!/usr/bin/env bash
# Builds the last release beside this checkout, and checks that its models, flags, output fields and programs still work.
set -euo pipefail
export LC_ALL=C.UTF-8
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
require_debian jq
require_zhtag
require_release
make_work_folder
cd "$work"
sample=$release/data/sample
inputs=$release/tests/Mandarin.Tagging.Tests/Inputs
fail() { echo "$1" >&2; failures=$((failures + 1)); }

# same ARGUMENT... compares what both print.
same() { cmp -s <("$old" "$@" --quiet) <("$zhtag" "$@" --quiet) || fail "the output differs: zhtag $*"; }

"$old" convert "$sample/treebank" --to words | cat - "$sample/words.txt" >words.txt
tr -d ' ' <words.txt | cat - "$sample/raw.txt" >raw.txt
kinds=(
  hmm 'hmm --unknown-words geometric' 'hmm --unknown-words suffix --split-punctuation' most-frequent maxent 'maxent --stages 1'
  'latent-hmm --splits 2' 'combined --members hmm,crf,maxent' 'rerank --folds 4 --features ngram,morph,dependency'
  'rerank --folds 4 --base crf --boosting regularized' 'crf --segmenter' "crf --segmenter --lexicon $inputs/lexicon.txt --hownet $inputs/hownet"
)
for index in "${!kinds[@]}"; do
  read -ra options <<<"${kinds[index]}"
  "$old" train "$sample/treebank" --quiet -o "$index.model" --algorithm "${options[@]}"
done
for model in ./*.model "$release"/data/models/*.model; do
  "$zhtag" tag -m "$model" words.txt -o tagged.txt
  [[ -s tagged.txt ]] || fail "$model gave no tags"
  same tag -m "$model" words.txt
  same nbest -m "$model" words.txt -n 5 --to tagged
  if "$old" info "$model" --to json | jq -e .parts.segmenter >/dev/null; then same tag -m "$model" raw.txt --raw; fi
done

flags() { "$@" --help | grep -oE '^  -[-a-z, ]+' | grep -oE -- '-[-a-z]+' | sort -u; }
for verb in $("$old" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z-]\+\).*/\1/p'); do
  lost=$(comm -23 <(flags "$old" "$verb") <(flags "$zhtag" "$verb"))
  [[ -z $lost ]] || fail "$verb lost $lost"
done

# fields ARGUMENT... checks that every JSON field that the release prints is still there.
fields() {
  local paths='paths | map(if type == "number" then "[]" else . end) | join(".")' lost
  lost=$(comm -23 <("$old" "$@" --quiet 2>/dev/null | jq -r "$paths" | sort -u) <("$zhtag" "$@" --quiet 2>/dev/null | jq -r "$paths" | sort -u))
  [[ -z $lost ]] || fail "zhtag $* lost $lost"
}
fields tag words.txt --to jsonl --threshold 0.1
fields segment raw.txt --to jsonl
fields nbest words.txt -n 2
fields evaluate "$sample/treebank" -m 8.model --to json --oracle 5 --threshold 0.1 --attachment
fields evaluate "$sample/treebank" -m 10.model --to json --raw
fields compare "$sample/treebank" 0.model 3.model --to json
"$old" cross-validate "$sample/treebank" --quiet --to json -o folds.json
fields cross-validate "$sample/treebank" --to json --against folds.json
fields info 6.model --to json
same evaluate "$sample/treebank" -m 0.model --to csv
same tag words.txt -m 0.model --to csv

# A program is compiled against the release, and then runs with only the library swapped.
dotnet pack "$release/src/Mandarin.Tagging" --verbosity quiet --output released
dotnet pack "$root/src/Mandarin.Tagging" --verbosity quiet --output current --artifacts-path "$work/build" \
  -p:PackageValidationBaselinePath="$(realpath released/*.nupkg)"
dotnet new console --name Program --no-restore >/dev/null
cat >Program/Program.cs <<'END'
using Mandarin.Tagging;
var corpus = Corpus.Read(args[0], new CorpusOptions { Format = CorpusFormat.Auto });
var tagger = Tagger.Load(args[1]);
var options = new TaggingOptions { Dictionary = new UserDictionary([("星河快线", "NR")]), Probabilities = true };
Console.WriteLine(string.Join(' ', tagger.TagText("我坐星河快线。", options)));
Console.WriteLine($"{tagger.Evaluate(corpus).Overall} {tagger.EvaluateText(corpus).Words} {tagger.NBest(["他", "来"], 2)[1]}");
Console.WriteLine($"{Tagger.Train(corpus, new TrainingOptions()).Tag(["他"])[0]} {Tagger.LoadBuiltIn("ud-hmm").Info.HasReranker}");
Corpus.Write(Console.OpenStandardOutput(), corpus.Take(2), CorpusFormat.Columns);
END
dotnet add Program package Mandarin.Tagging --version 1.0.0 --no-restore >/dev/null
dotnet build Program --verbosity quiet --output program -p:RestorePackagesPath="$work/cache" -p:RestoreAdditionalProjectSources="$work/released" >/dev/null
dotnet program/Program.dll "$sample/treebank" 10.model >before.txt
cp build/bin/Mandarin.Tagging/release/Mandarin.Tagging.dll program
dotnet program/Program.dll "$sample/treebank" 10.model | diff before.txt - || fail "the released program prints something else"

finish_checks
echo "the release's models, flags, fields and programs all still work"
