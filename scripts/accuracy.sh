#!/usr/bin/env bash
# Trains and scores every algorithm through the command line, and prints Markdown tables.
#
#   scripts/accuracy.sh CORPORA_DIR [PART...]    the project's corpora; fails below a floor
#   scripts/accuracy.sh --split DIR              any train, dev and test, as `zhtag split` writes them
#
# The parts are built-in, pretrained, dictionaries, gsdsimp, ablations and pku; with none named, all run.
# KEEP=DIR keeps the models and scores there, and reuses those that it finds.
set -euo pipefail
export LC_ALL=C.UTF-8
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
(($#)) || { sed -n '2,8s/^# \?//p' "$0" >&2; exit 2; }
require_debian jq time python3
require_zhtag
make_work_folder

# use NAME DIR picks the corpus for the rows that follow.
use() {
  local part
  for part in train dev test; do
    printf -v "$part" %s "$(compgen -G "$2/$part" || compgen -G "$2/$part.*" | head -1 || true)"
    [[ -n ${!part} ]] || { echo "$2 has no $part" >&2; exit 1; }
  done
  out=${KEEP:-$work}/$1
  mkdir -p "$out"
  printf '\n### %s\n\n| Model | Overall | Known | Unknown | Training, s | MB |\n| --- | --- | --- | --- | --- | --- |\n' "$1"
}
train='' dev='' test=''

# score ID MODEL_ID [evaluate's options]
score() { "$zhtag" evaluate "$test" -m "$out/$2.model" --to json --quiet "${@:3}" -o "$out/$1.json"; }

figure() { jq -r ".${2:-overall.accuracy}" "$out/$1.json"; }

gain() { calculate "$(figure "$1" "${3:-}") - $(figure "$2" "${3:-}")"; }

# row ID LABEL [train's options]
row() {
  if [[ ! -f $out/$1.model || ! -f $out/$1.cost ]]; then
    /usr/bin/time -f '%e %M' -o "$out/$1.cost" "$zhtag" train "${corpus:-$train}" --dev "$dev" --quiet -o "$out/$1.model" "${@:3}"
  fi
  score "$1" "$1"
  local seconds kilobytes
  read -r seconds kilobytes <"$out/$1.cost"
  printf '| %s | %.2f | %.2f | %.2f | %.0f | %d |\n' "$2" "$(figure "$1")" "$(figure "$1" 'known.accuracy // 0')" "$(figure "$1" 'unknown.accuracy // 0')" "$seconds" $((kilobytes / 1024))
}

# shellcheck disable=SC2059 # The first argument is the format.
note() { notes+=("$(printf "$1" "${@:2}")"); }
print_notes() { printf '\n'; printf -- '- %s\n' "${notes[@]}"; notes=(); }
notes=()

hmm_rows() {
  row frequent 'Most frequent tag' --algorithm most-frequent
  row suffix 'HMM, suffix, λ=1' --unknown-words suffix --lambda 1
  row geometric1 'HMM, geometric, λ=1' --unknown-words geometric --lambda 1
  row geometric 'HMM, geometric, λ=0.5' --unknown-words geometric
  row left 'HMM, positional, λ=1' --lambda 1
  row right 'HMM, positional, λ=0' --lambda 0
  row hmm 'HMM, positional, λ=0.5 (default)'
  row marks 'HMM, split punctuation' --split-punctuation
  score oracle hmm --oracle 100
  note "Best of the HMM's 100 best: %.2f" "$(figure oracle oracle.accuracy)"
}

rerank_rows() {
  row collins 'Reranked, Collins' --algorithm rerank --boosting collins
  row once 'Reranked, update-once (default)' --algorithm rerank
  row regularized 'Reranked, regularized' --algorithm rerank --boosting regularized
}

# dependency_row FEATURES
dependency_row() { row "$1" "Reranked, $1" --algorithm rerank --features "$1"; }

full_dependency_row() {
  dependency_row ngram,morph,dependency
  score parser ngram,morph,dependency --attachment
  note 'Parser: unlabelled attachment %.2f, labelled %.2f' "$(figure parser unlabeledAttachment.accuracy)" "$(figure parser labeledAttachment.accuracy)"
}

other_rows() {
  row stage1 'MaxEnt, one stage' --algorithm maxent --stages 1
  row stage2 'MaxEnt, two stages' --algorithm maxent
  row combined 'HMM and MaxEnt combined' --algorithm combined --members hmm,maxent
  row bigram 'Bigram HMM' --algorithm latent-hmm --splits 0
  row latent 'Latent HMM' --algorithm latent-hmm
  row crf 'CRF (trained with its segmenter)' --algorithm crf --segmenter
  local method joint
  for method in posteriors paths; do
    score "$method" hmm --threshold 0.1 --threshold-on "$method"
    note 'HMM multi-tagging by %s at 0.1: %.2f with %.3f tags a word' "$method" "$(figure "$method" multiTagging.accuracy)" "$(figure "$method" multiTagging.tagsPerWord)"
  done
  score multi combined --threshold 0.15
  note 'Combined multi-tagging at 0.15: %.2f with %.3f tags a word' "$(figure multi multiTagging.accuracy)" "$(figure multi multiTagging.tagsPerWord)"
  for joint in 1 4 20; do
    score "joint$joint" crf --raw --joint "$joint"
    note 'CRF from raw text, --joint %d: words F %.2f, tagged words F %.2f' "$joint" "$(figure "joint$joint" words.f)" "$(figure "joint$joint" taggedWords.f)"
  done
}

# The segmenter with each outside resource.
resource_rows() {
  local joint
  row lexicon "CRF with jieba's dictionary (and its segmenter)" --algorithm crf --segmenter --lexicon "$dictionary"
  for joint in 1 4 20; do
    score "lexicon$joint" lexicon --raw --joint "$joint"
    note "With jieba's dictionary, --joint %d: words F %.2f, tagged words F %.2f" "$joint" "$(figure "lexicon$joint" words.f)" "$(figure "lexicon$joint" taggedWords.f)"
  done
  row hownet 'CRF (its segmenter with HowNet)' --algorithm crf --segmenter --hownet "$corpora/hownet" >/dev/null
  score hownet-raw hownet --raw
  note 'With HowNet and no dictionary, --joint 4: words F %.2f, tagged words F %.2f' "$(figure hownet-raw words.f)" "$(figure hownet-raw taggedWords.f)"
}

# Every tenth sentence keeps its tags, and the others lose them.
self_training_rows() {
  "$zhtag" convert "$train" --to jsonl >"$work/all.jsonl"
  awk 'NR % 10 == 1' "$work/all.jsonl" >"$work/tenth.jsonl"
  awk 'NR % 10 != 1' "$work/all.jsonl" | "$zhtag" convert --to words >"$work/rest.txt"
  local corpus=$work/tenth.jsonl name options
  for name in bigram trigram latent; do
    case $name in
      bigram) options=(--algorithm latent-hmm --splits 0) ;;
      trigram) options=(--algorithm hmm) ;;
      latent) options=(--algorithm latent-hmm) ;;
    esac
    row "tenth-$name" "A tenth labelled, $name" "${options[@]}"
    row "self-$name" "A tenth labelled, $name, self-trained" "${options[@]}" --unlabeled "$work/rest.txt"
  done
}

# hmm_checks OVERALL UNKNOWN ORACLE
hmm_checks() {
  begin_checks
  check 'HMM' "$(figure hmm)" '>=' "$1"
  check 'HMM, unknown words' "$(figure hmm unknown.accuracy)" '>=' "$2"
  check 'λ=0.5 over λ=1' "$(gain hmm left)" '>=' 0.3
  check 'Best of 100' "$(figure oracle oracle.accuracy)" '>=' "$3"
}

# cost_checks ID LABEL SECONDS
cost_checks() {
  check "$2, training seconds" "$(cut -d' ' -f1 "$out/$1.cost")" '<' "$3"
  check "$2, training GB" "$(calculate "$(cut -d' ' -f2 "$out/$1.cost") / 1000000")" '<' 4
}

# three MODEL GOLD prints tags on gold words, words F and tagged words F.
three() {
  { "$zhtag" evaluate "$2" -m "$1" --to json --quiet; "$zhtag" evaluate "$2" -m "$1" --to json --quiet --raw; } |
    jq -rs '"\(.[0].overall.accuracy) \(.[1].words.f) \(.[1].taggedWords.f)"'
}

# three_checks LABEL 'FIGURES' FLOOR FLOOR FLOOR keeps its checks for print_checks.
three_checks() {
  local tags words tagged
  read -r tags words tagged <<<"$2"
  pending+=("$1, tags|$tags|>=|$3" "$1, words F|$words|>=|$4" "$1, tagged words F|$tagged|>=|$5")
}

print_checks() {
  local line label value operator bound
  begin_checks
  for line in "${pending[@]}"; do
    IFS='|' read -r label value operator bound <<<"$line"
    check "$label" "$value" "$operator" "$bound"
  done
  pending=()
}
pending=()

cell() { awk '{ printf "%.2f / %.2f / %.2f", $1, $2, $3 }' <<<"$1"; }

part_built_in() {
  local model gold floors figures
  printf '\n### Built-in models\n\n| Model | Test set | Tags / words F / tagged words F | With --rerank | MB |\n| --- | --- | --- | --- | --- |\n'
  while read -r model gold floors; do
    figures=$(three "$model" "$corpora/$gold")
    printf '| %s | %s | %s | %.2f | %.1f |\n' "$model" "${gold%/*}" "$(cell "$figures")" \
      "$("$zhtag" evaluate "$corpora/$gold" -m "$model" --rerank --to json --quiet | jq .overall.accuracy)" \
      "$("$zhtag" info "$model" --to json | jq '[.parts[]] | add / 1e6')"
    # shellcheck disable=SC2086 # Three numbers.
    three_checks "$model on ${gold%/*}" "$figures" $floors
  done <<'END'
ctb ctb-style/test.pos 96.7 97.85 94.9
ud gsdsimp/test.conllu 95.65 97.3 93.5
ud gsd/test.conllu 95.65 97.3 93.5
END
  for gold in gsdsimp gsd; do
    pending+=("ud-hmm on $gold, tags|$("$zhtag" evaluate "$corpora/$gold/test.conllu" -m ud-hmm --to json --quiet | jq .overall.accuracy)|>=|91.5")
  done
  print_checks
}

# curve_row LABEL TRAIN SENTENCES TEST leaves the pretrained model's figures in $figures.
curve_row() {
  local model=$out/${1//[^A-Za-z0-9]/}
  "$zhtag" convert "$2" --to conllu | awk -v most="$3" 'count < most; $0 == "" { count++ }' >"$work/part.conllu"
  [[ -f $model.alone ]] || "$zhtag" train "$work/part.conllu" --algorithm crf --segmenter --quiet -o "$model.alone"
  [[ -f $model.ctb ]] || "$zhtag" train "$work/part.conllu" --algorithm crf --segmenter --pretrained ctb --quiet -o "$model.ctb"
  figures=$(three "$model.ctb" "$4")
  printf '| %s | %s | %s |\n' "$1" "$(cell "$(three "$model.alone" "$4")")" "$(cell "$figures")"
}

part_pretrained() {
  local figures pku=$corpora/pku style=$corpora/ctb-style
  out=${KEEP:-$work}/pretrained
  mkdir -p "$out"
  printf '\n### Starting from ctb\n\n| Training text | Alone | With --pretrained ctb |\n| --- | --- | --- |\n'
  curve_row "People's Daily, first 100 sentences" "$pku/train.pos" 100 "$pku/test.pos"
  curve_row "People's Daily, first 500" "$pku/train.pos" 500 "$pku/test.pos"
  three_checks "People's Daily, 500" "$figures" 91.3 95.2 87.8
  curve_row "People's Daily, first 5,000" "$pku/train.pos" 5000 "$pku/test.pos"
  three_checks "People's Daily, 5,000" "$figures" 94.7 96.95 92.4
  curve_row "People's Daily, all 35,440" "$pku/train.pos" 35440 "$pku/test.pos"
  three_checks "People's Daily, all" "$figures" 96.7 97.9 94.9
  curve_row 'GSDSimp, first 500' "$corpora/gsdsimp/train.conllu" 500 "$corpora/gsdsimp/test.conllu"
  three_checks 'GSDSimp, 500' "$figures" 92.7 94.7 88.7
  curve_row 'ctb-style, first 100 of dev' "$style/dev.pos" 100 "$style/test.pos"
  # shellcheck disable=SC2046 # Three numbers.
  three_checks 'ctb-style, 100' "$figures" $(three ctb "$style/test.pos" | awk '{ print $1 - 0.2, $2 - 0.2, $3 - 0.2 }')
  print_checks
}

part_dictionaries() {
  local model gold without with found
  printf '\n### Dictionaries\n\n| Model | Text | Straddling words | With jieba'"'"'s dictionary | Missed words found, %% |\n| --- | --- | --- | --- | --- |\n'
  for gold in ud:gsdsimp/{dev,test}.conllu ctb:ctb-style/{dev,test}.pos; do
    model=${gold%%:*} gold=${gold#*:}
    "$zhtag" convert "$corpora/$gold" --to words -o "$work/gold.txt"
    sed -E ':again; s/([^A-Za-z0-9]) /\1/g; s/ ([^A-Za-z0-9])/\1/g; t again' "$work/gold.txt" >"$work/raw.txt"
    without=$(against_gold straddles "$model")
    with=$(against_gold straddles "$model" --dictionary "$dictionary")
    against_gold missed "$model" >"$work/missed.txt"
    cut -f2 "$work/missed.txt" | sed 's/$/\t1/' >"$work/entries.txt"
    found=$(against_gold missed "$model" --dictionary "$work/entries.txt" | { grep -cxFf "$work/missed.txt" || true; })
    found=$(calculate "100 - 100 * $found / $(wc -l <"$work/missed.txt")")
    printf '| %s | %s | %d | %d | %.1f |\n' "$model" "${gold%.*}" "$without" "$with" "$found"
    pending+=("$model on ${gold%.*}, straddles|$(calculate "$with / $without")|<=|1.3" "$model on ${gold%.*}, missed words found|$found|>=|96")
  done
  print_checks
}

# against_gold WHAT MODEL [segment's options]
against_gold() { "$zhtag" segment "$work/raw.txt" -m "$2" "${@:3}" | python3 "$root/scripts/compare-words.py" "$1" "$work/gold.txt"; }

part_gsdsimp() {
  use GSDSimp "$corpora/gsdsimp"
  hmm_rows
  rerank_rows
  full_dependency_row
  other_rows
  resource_rows
  print_notes
  hmm_checks 91.9 78.5 97.0
  check 'Collins' "$(figure collins)" '>=' 92.5
  check 'Update-once' "$(figure once)" '>=' 92.7
  check 'Regularized' "$(figure regularized)" '>=' 92.65
  check 'With dependency features' "$(figure ngram,morph,dependency)" '>=' 93.0
  check 'Their gain' "$(gain ngram,morph,dependency once)" '>=' 0.2
}

ablation_rows() {
  local features
  for features in "$@"; do dependency_row "$features"; done
}

part_ablations() {
  use 'GSDSimp ablations' "$corpora/gsdsimp"
  ablation_rows ngram dependency ngram,dependency morph,dependency
}

part_pku() {
  use "People's Daily" "$corpora/pku"
  hmm_rows
  rerank_rows
  other_rows
  resource_rows
  row latent-combined 'Latent HMM and MaxEnt combined' --algorithm combined --members latent-hmm,maxent
  self_training_rows
  print_notes
  hmm_checks 95.5 73.5 98.8
  check 'HMM, training seconds' "$(cut -d' ' -f1 "$out/hmm.cost")" '<' 5
  check 'Update-once' "$(figure once)" '>=' 96.1
  check 'Regularized' "$(figure regularized)" '>=' 96.1
  cost_checks once Reranker 600
  check 'MaxEnt, two stages' "$(figure stage2)" '>=' 95.6
  check 'Two stages over one' "$(gain stage2 stage1)" '>=' 0.1
  cost_checks stage2 MaxEnt 900
  check 'Combination over MaxEnt' "$(gain combined stage2)" '>' 0
  check 'Combination over the HMM' "$(gain combined hmm)" '>=' 0.1
  check 'Multi-tagging, right tag kept' "$(figure multi multiTagging.accuracy)" '>=' 98.0
  check 'Multi-tagging, tags a word' "$(figure multi multiTagging.tagsPerWord)" '<=' 1.10
  check 'CRF' "$(figure crf)" '>=' 96.2
  check "Segmenter with jieba's dictionary, words F" "$(figure lexicon4 words.f)" '>=' 97.35
  check '--joint 20 over --joint 1' "$(gain joint20 joint1 taggedWords.f)" '>=' 0.05
  cost_checks lexicon 'CRF and segmenter' 600
  check 'Trigram over bigram' "$(gain hmm bigram)" '>' 0
  check 'Latent over trigram' "$(gain latent hmm)" '>=' 0.1
  cost_checks latent 'Latent HMM' 600
  check 'Self-training, latent' "$(gain self-latent tenth-latent)" '>=' 0.25
}

if [[ $1 == --split ]]; then
  use "$(basename "${2:?--split needs a folder}")" "$2"
  hmm_rows
  rerank_rows
  ablation_rows ngram
  "$zhtag" convert "$train" --to conllu -o "$work/train.conllu"
  if awk -F'\t' 'NF == 10 && $7 != "_" { found = 1; exit } END { exit !found }' "$work/train.conllu"; then
    ablation_rows dependency ngram,dependency morph,dependency
    full_dependency_row
  else
    note 'The corpus has no trees, so dependency features were not tried'
  fi
  other_rows
  self_training_rows
  print_notes
else
  corpora=$1
  require_jieba_dictionary
  shift
  (($#)) || set -- built-in pretrained dictionaries gsdsimp ablations pku
  for name in "$@"; do
    case $name in
      built-in) part_built_in ;;
      pretrained) part_pretrained ;;
      dictionaries) part_dictionaries ;;
      gsdsimp) part_gsdsimp ;;
      ablations) part_ablations ;;
      pku) part_pku ;;
      *) echo "no part is named $name" >&2; exit 2 ;;
    esac
  done
fi
finish_checks
