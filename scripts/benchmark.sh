#!/usr/bin/env bash
# Times the native binary beside OpenNLP and @node-rs/jieba, as whole processes on the People's Daily training text.
#
#   scripts/benchmark.sh CORPORA_DIR
#
# It prints Markdown tables, and fails below a floor. Run it on an idle machine.
# KEEP=DIR reuses the models that scripts/accuracy.sh left there.
set -euo pipefail
export LC_ALL=C.UTF-8
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
corpora=$(realpath "${1:?usage: $0 CORPORA_DIR}")
require_debian opennlp parallel time
command -v npm >/dev/null || require_debian npm
require_zhtag
make_work_folder
models=$(realpath -m "${KEEP:-$work}")
cd "$work"
npm install --silent --no-audit --no-fund --prefix . @node-rs/jieba@2.0.3 >&2
cp "$root/scripts/jieba-peer.js" .

"$zhtag" convert "$corpora/pku/train.pos" --to words -o words.txt
"$zhtag" convert "$corpora/gsdsimp/train.conllu" -o gsdsimp.pos
tr -d ' ' <words.txt >raw.txt
head -1 raw.txt >line.txt
head -5000 words.txt >part.txt
for _ in {1..10}; do cat words.txt; done >words10.txt
printf 'Algorithm=PERCEPTRON\nIterations=100\nCutoff=0\n' >perceptron.txt
declare -A samples tokens seconds megabytes rate

run() { "${@:2}" <"$1" >/dev/null 2>errors.txt || { cat errors.txt >&2; exit 1; }; }

# sample ID INPUT COMMAND... times one run. An untimed first one finds the peak memory, since its wrapper costs milliseconds.
sample() {
  if [[ -z ${samples[$1]:-} ]]; then
    run "$2" /usr/bin/time -f %M -o memory.txt "${@:3}"
    megabytes[$1]=$(($(<memory.txt) / 1024))
    case $2 in
      raw.txt) tokens[$1]=$(wc -w <words.txt) ;;
      /dev/null) tokens[$1]=$(wc -w <gsdsimp.pos) ;;
      *) tokens[$1]=$(wc -w <"$2") ;;
    esac
  fi
  local start=$EPOCHREALTIME
  run "${@:2}"
  local end=$EPOCHREALTIME
  samples[$1]+="$(calculate "$end - $start") "
}

take_median() { seconds[$1]=$(xargs -n 1 <<<"${samples[$1]}" | sort -n | awk '{ times[NR] = $1 } END { print times[int(NR / 2) + 1] }'); }

# row ID LABEL
row() {
  take_median "$1"
  rate[$1]=$(calculate "${tokens[$1]} / ${seconds[$1]}")
  printf '| %s | %.3f | %.0f | %d |\n' "$2" "${seconds[$1]}" "${rate[$1]}" "${megabytes[$1]}"
}

# algorithm CORPUS ID LABEL INPUT [train's options]
algorithm() {
  local folder=pku model=$models/$1/$2.model
  [[ $1 != GSDSimp ]] || folder=gsdsimp
  mkdir -p "$models/$1"
  [[ -f $model ]] || "$zhtag" train "$corpora/$folder"/train.* --dev "$corpora/$folder"/dev.* --quiet -o "$model" "${@:5}"
  for _ in {1..3}; do sample "$2" "$4" "$zhtag" tag --threads 1 -m "$model"; done
  row "$2" "$3 ($1)"
}

ratio() { calculate "${seconds[$1]} / ${seconds[$2]}"; }

# The runs that are compared take turns, so that a slow spell of the machine falls on both sides.
for _ in {1..3}; do
  sample opennlp-train /dev/null opennlp POSTaggerTrainer -params perceptron.txt -lang zho -model opennlp.bin -data gsdsimp.pos -encoding UTF-8
  sample crf-train /dev/null "$zhtag" train gsdsimp.pos --algorithm crf -o crf.model
done
for _ in {1..7}; do
  sample opennlp words.txt opennlp POSTagger opennlp.bin
  for _ in {1..3}; do
    sample ud words.txt "$zhtag" tag --threads 1
    sample two words.txt "$zhtag" tag --threads 2
    sample jieba-start line.txt node jieba-peer.js
    sample start line.txt "$zhtag" tag --raw
  done
  sample ud10 words10.txt "$zhtag" tag --threads 1
  sample two10 words10.txt "$zhtag" tag --threads 2
  sample jieba raw.txt node jieba-peer.js
  sample raw raw.txt "$zhtag" tag --threads 1 --raw
  sample raw1 raw.txt "$zhtag" tag --threads 1 --raw --joint 1
  sample ud-rerank part.txt "$zhtag" tag --threads 1 --rerank
done

printf '| Run | Seconds | Tokens a second | Peak MB |\n| --- | --- | --- | --- |\n'
row opennlp-train 'OpenNLP, training on GSDSimp'
row crf-train 'CRF, training on GSDSimp'
row opennlp 'OpenNLP'
row ud 'Built-in ud'
row ud10 'Built-in ud, ten times the text'
row two 'Built-in ud, two threads'
row two10 'Built-in ud, two threads, ten times the text'
row jieba '@node-rs/jieba, raw text'
row raw 'Built-in ud, raw text'
row raw1 'Built-in ud, raw text, --joint 1'
row ud-rerank 'Built-in ud, --rerank'
daily="People's Daily"
algorithm "$daily" frequent 'Most frequent tag' words.txt --algorithm most-frequent
algorithm "$daily" hmm HMM words.txt
algorithm "$daily" crf CRF words.txt --algorithm crf --segmenter
algorithm "$daily" stage2 MaxEnt words.txt --algorithm maxent
algorithm "$daily" latent 'Latent HMM' words.txt --algorithm latent-hmm
algorithm "$daily" combined 'HMM and MaxEnt combined' part.txt --algorithm combined
algorithm "$daily" once 'Reranked HMM' part.txt --algorithm rerank
algorithm GSDSimp ngram,morph,dependency 'Reranked HMM with dependency features' part.txt --algorithm rerank --features ngram,morph,dependency
take_median jieba-start
take_median start
printf '\nOne raw line, from start to exit: %.0f ms; @node-rs/jieba %.0f ms.\n' "$(calculate "1000 * ${seconds[start]}")" "$(calculate "1000 * ${seconds[jieba-start]}")"

begin_checks
check 'Segmented text, against OpenNLP' "$(ratio opennlp ud)" '>=' 50
check 'Raw text, against jieba' "$(ratio jieba raw)" '>=' 2
check 'One line, against jieba' "$(ratio jieba-start start)" '>=' 4
check "CRF training, against OpenNLP's" "$(ratio opennlp-train crf-train)" '>=' 2
check 'Two threads against one' "$(ratio ud two)" '>=' 1.5
check 'Two threads against one, on ten times the text' "$(ratio ud10 two10)" '>=' 1.5
check 'Ten times the text, time' "$(ratio ud10 ud)" '<=' 11
check 'Ten times the text, memory' "$(calculate "${megabytes[ud10]} / ${megabytes[ud]}")" '<=' 1.2
for floor in hmm:1000:HMM once:50:Reranked stage2:200:MaxEnt latent:100:'Latent HMM' ngram,morph,dependency:20:'Dependency features'; do
  IFS=: read -r id least label <<<"$floor"
  check "$label, thousand tokens a second" "$(calculate "${rate[$id]} / 1000")" '>=' "$least"
done

"$zhtag" tag --raw --threads 1 raw.txt -o one.pos
differs() { if cmp -s - one.pos; then echo 0; else echo 1; fi; }
check 'Outputs that differ at seven threads' "$("$zhtag" tag --raw --threads 7 raw.txt | differs)" '==' 0
check 'Outputs that differ under GNU parallel' "$(parallel --will-cite --pipepart --keep-order --block 500k -a raw.txt "'$zhtag'" tag --raw --threads 1 | differs)" '==' 0
finish_checks
