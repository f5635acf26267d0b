#!/usr/bin/env bash
# Rebuilds the built-in models, then the native binary that embeds them.
# Usage: scripts/build-models.sh CORPORA_DIR    (with gsd/ and gsdsimp/; JIEBA_DICT names jieba's dict.txt)
# Only words, their spacing and UPOS tags reach these models: the corpora's other columns may not be shipped.
set -euo pipefail
corpora=$(realpath "${1:?usage: $0 CORPORA_DIR}")
dictionary=${JIEBA_DICT:-/usr/lib/python3/dist-packages/jieba/dict.txt}
cd "$(dirname "$0")/.."
[[ -f $dictionary ]] || { echo "$dictionary is missing; install Debian's python3-jieba or set JIEBA_DICT" >&2; exit 1; }

train() {
  local name=$1
  shift
  artifacts/native/zhtag train "$corpora/gsdsimp/train.conllu" "$corpora/gsd/train.conllu" --dev "$corpora/gsdsimp/dev.conllu" \
    --algorithm rerank --credits "data/models/$name.credits.txt" -o "data/models/$name.model" "$@"
}

scripts/publish.sh
train ud --base crf --epochs 16 --no-rerank --epsilon 0.001,0.005 --segmenter --lexicon "$dictionary"
train ud-hmm --base hmm --epsilon 0.001,0.0025
scripts/publish.sh
