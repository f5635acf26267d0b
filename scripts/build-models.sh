#!/usr/bin/env bash
# Rebuilds the built-in models, or those named, then the native binary that embeds them.
# Usage: scripts/build-models.sh CORPORA_DIR [ctb] [ud] [ud-hmm]    (JIEBA_DICT may name jieba's dict.txt)
# Of GSD, only words, their spacing and UPOS tags reach these models: its other columns may not be shipped.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
corpora=$(realpath "${1:?usage: $0 CORPORA_DIR [MODEL...]}")
shift
(($#)) || set -- ctb ud ud-hmm
require_jieba_dictionary
require_zhtag
cd "$root"

gsd=("$corpora/gsdsimp/train.conllu" "$corpora/gsd/train.conllu" --dev "$corpora/gsdsimp/dev.conllu")
crf=(--base crf --epochs 8 --no-rerank --epsilon '0.001,0.005' --candidates 20 --segmenter --lexicon "$dictionary")
for name in "$@"; do
  case $name in
    ctb) options=("$corpora/ctb-style/train.pos" --dev "$corpora/ctb-style/dev.pos" "${crf[@]}" --silver "$corpora/silver/ctb" --max-size 18 --address-tag URL --tags both) ;;
    ud) options=("${gsd[@]}" "${crf[@]}" --silver "$corpora/silver/ud" --max-size 14 --address-tag SYM) ;;
    ud-hmm) options=("${gsd[@]}" --base hmm --epsilon '0.001,0.0025') ;;
    *) echo "no built-in model is named $name" >&2; exit 2 ;;
  esac
  "$zhtag" train "${options[@]}" --algorithm rerank --credits "data/models/$name.credits.txt" -o "data/models/$name.model"
done
scripts/publish.sh
