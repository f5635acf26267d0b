#!/usr/bin/env bash
# Times zhtag beside its peers and its last release, as whole processes unless stated.
#
#   scripts/benchmark.sh CORPORA_DIR [PART...]
#
# The parts are peers, inputs, library, algorithms and release; with none named, all run. It prints Markdown tables, and
# fails below a floor. Run it on an idle machine. KEEP=DIR reuses the models that scripts/accuracy.sh left there.
set -euo pipefail
export LC_ALL=C.UTF-8
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
corpora=$(realpath "${1:?usage: $0 CORPORA_DIR [PART...]}")
shift
(($#)) || set -- peers inputs library algorithms release
require_debian opennlp parallel time jq python3
command -v npm >/dev/null || require_debian npm
require_jieba_dictionary
require_zhtag
make_work_folder
models=$(realpath -m "${KEEP:-$work}")
cd "$work"
npm install --silent --no-audit --no-fund --prefix . @node-rs/jieba@2.0.3 >&2
cp "$root/scripts/jieba-peer.js" .

"$zhtag" convert "$corpora/pku/train.pos" --to words -o news.words
"$zhtag" convert "$corpora"/silver/ctb/{conversation,social}.* --to words | awk 'NR % 3 == 0' >chat.words
for text in news chat; do tr -d ' ' <$text.words >$text.raw; done
head -1 news.raw >line.raw
head -5000 news.words >part.words
ten_times() { for _ in {1..10}; do cat "$1"; done; }
ten_times news.words >news10.words
declare -A samples megabytes
one=("$zhtag" tag --quiet --threads 1)
daily="People's Daily"

run() { "${@:2}" <"$1" >/dev/null 2>errors.txt || { cat errors.txt >&2; exit 1; }; }

# sample ID INPUT COMMAND... times one run. An untimed first one finds the peak memory, since its wrapper costs milliseconds.
sample() {
  if [[ -z ${megabytes[$1]:-} ]]; then
    run "$2" /usr/bin/time -f %M -o memory.txt "${@:3}"
    megabytes[$1]=$(($(<memory.txt) / 1024))
  fi
  local start=$EPOCHREALTIME
  run "${@:2}"
  local end=$EPOCHREALTIME
  samples[$1]+="$(calculate "$end - $start") "
}

# once ID COMMAND... takes a long run's processor time and memory.
once() {
  run /dev/null /usr/bin/time -f '%U %S %M' -o cost.txt "${@:2}"
  local user system kilobytes
  read -r user system kilobytes <cost.txt
  samples[$1]=$(calculate "$user + $system") megabytes[$1]=$((kilobytes / 1024))
}

seconds() { xargs -n 1 <<<"${samples[$1]}" | sort -n | awk '{ times[NR] = $1 } END { print times[int(NR / 2) + 1] }'; }
ratio() { calculate "$(seconds "$1") / $(seconds "$2")"; }
memory_ratio() { calculate "${megabytes[$1]} / ${megabytes[$2]}"; }
rate() { calculate "$(wc -w <"$2") / $(seconds "$1")"; }
begin_rows() { printf '\n### %s\n\n| Run | Seconds | Words a second | Peak MB |\n| --- | --- | --- | --- |\n' "$1"; }

# row ID LABEL WORDS_FILE
row() { printf '| %s | %.3f | %.0f | %s |\n' "$2" "$(seconds "$1")" "$(rate "$1" "$3")" "${megabytes[$1]:-}"; }

# model CORPUS ID [train's options] prints the path of a model, which it trains unless it is there.
model() {
  local folder=pku path=$models/$1/$2.model
  [[ $1 != GSDSimp ]] || folder=gsdsimp
  mkdir -p "$models/$1"
  [[ -f $path ]] || "$zhtag" train "$corpora/$folder"/train.* --dev "$corpora/$folder"/dev.* --quiet -o "$path" "${@:3}"
  echo "$path"
}

# The runs that are compared take turns, so that a slow spell of the machine falls on both sides.
part_peers() {
  local text name wide
  wide=$(model "$daily" crf --algorithm crf --segmenter)
  "$zhtag" convert "$corpora/gsdsimp/train.conllu" -o gsdsimp.pos
  printf 'Algorithm=PERCEPTRON\nIterations=100\nCutoff=0\n' >perceptron.txt
  sample opennlp-train /dev/null opennlp POSTaggerTrainer -params perceptron.txt -lang zho -model opennlp.bin -data gsdsimp.pos -encoding UTF-8
  sample crf-train /dev/null "$zhtag" train gsdsimp.pos --algorithm crf -o crf.model
  for _ in {1..3}; do
    for text in news chat; do
      sample opennlp-$text $text.words opennlp POSTagger opennlp.bin
      for _ in {1..3}; do
        sample jieba-$text $text.raw node jieba-peer.js
        sample cut-$text $text.raw node jieba-peer.js cut
        sample wide-$text $text.words "${one[@]}" -m "$wide"
        for name in ud ctb; do
          sample $name-$text $text.words "${one[@]}" -m $name
          sample $name-raw-$text $text.raw "${one[@]}" -m $name --raw
          sample $name-cut-$text $text.raw "$zhtag" segment --threads 1 -m $name
          sample $name-start line.raw "$zhtag" tag --raw -m $name
        done
        sample jieba-start line.raw node jieba-peer.js
      done
      sample ten news10.words "${one[@]}"
      sample ten-two news10.words "$zhtag" tag --threads 2
    done
  done

  for text in news chat; do
    begin_rows "Peers, $text"
    row opennlp-$text OpenNLP $text.words
    row wide-$text 'CRF with 44 tags' $text.words
    row jieba-$text '@node-rs/jieba, raw text' $text.words
    row cut-$text '@node-rs/jieba, cut' $text.words
    for name in ud ctb; do
      row $name-$text $name $text.words
      row $name-raw-$text "$name, raw text" $text.words
      row $name-cut-$text "$name, segment" $text.words
    done
  done
  printf '\n| Tagger | Accuracy on GSDSimp | Words a second |\n| --- | --- | --- |\n'
  "$zhtag" convert "$corpora/gsdsimp/test.conllu" --to words | opennlp POSTagger opennlp.bin 2>/dev/null | grep _ >opennlp.pos
  point OpenNLP opennlp-news --predicted opennlp.pos
  point 'zhtag ud' ud-news -m ud
  for name in hmm crf maxent latent-hmm rerank; do
    "$zhtag" train gsdsimp.pos --algorithm $name --quiet -o point.model
    for _ in {1..3}; do sample point-$name news.words "${one[@]}" -m point.model; done
    point "zhtag $name" point-$name -m point.model
  done

  begin_checks
  for text in news chat; do
    check "ud against OpenNLP, $text" "$(ratio opennlp-$text ud-$text)" '>=' 60
    check "ctb against OpenNLP, $text" "$(ratio opennlp-$text ctb-$text)" '>=' 45
    check "ud on raw text against jieba, $text" "$(ratio jieba-$text ud-raw-$text)" '>=' 3.8
    check "ctb on raw text against jieba, $text" "$(ratio jieba-$text ctb-raw-$text)" '>=' 3
    for name in ud ctb; do check "$name segment against jieba's cut, $text" "$(ratio cut-$text $name-cut-$text)" '>=' 2.5; done
    check "Time of 44 tags against ud's, $text" "$(ratio wide-$text ud-$text)" '<=' 1.7
  done
  for name in ud ctb; do
    check "$name on one line against jieba" "$(ratio jieba-start $name-start)" '>=' 15
    check "$name on raw text, peak MB" "${megabytes[$name-raw-news]}" '<=' 80
  done
  check "CRF training against OpenNLP's" "$(ratio opennlp-train crf-train)" '>=' 2
  check 'Two threads against one, on ten times the text' "$(ratio ten ten-two)" '>=' 1.8
  check 'Ten times the text, time' "$(ratio ten ud-news)" '<=' 11
  check 'Ten times the text, memory' "$(memory_ratio ten ud-news)" '<=' 1.2

  "${one[@]}" --raw news.raw -o one.pos
  differs() { if cmp -s - one.pos; then echo 0; else echo 1; fi; }
  check 'Outputs that differ at seven threads' "$("$zhtag" tag --raw --threads 7 news.raw | differs)" '==' 0
  check 'Outputs that differ under GNU parallel' "$(parallel --will-cite --pipepart --keep-order --block 500k -a news.raw "'$zhtag'" tag --raw --threads 1 | differs)" '==' 0
}

# point LABEL ID [evaluate's options] prints a row for scripts/draw-chart.py.
point() {
  printf '| %s | %.2f | %.0f |\n' "$1" "$("$zhtag" evaluate "$corpora/gsdsimp/test.conllu" --to json --quiet "${@:3}" | jq .overall.accuracy)" "$(rate "$2" news.words)"
}

part_inputs() {
  local size alone guided
  awk 'NR % 34 == 0 && ++count <= 10000' "$dictionary" >entries.txt
  ten_times news.raw >news10.raw
  for size in '' 10; do
    { echo id,text; jq -Rr '[input_line_number, .] | @csv' news$size.raw; } >news$size.csv
    jq -Rc '{text: .}' news$size.raw | paste -sd, | sed 's/^/[/; s/$/]/' >news$size.json
  done
  head -5000 "$corpora/pku/train.pos" >part.pos
  "$zhtag" train part.pos --algorithm crf --segmenter --quiet -o "${alone:=alone.model}"
  "$zhtag" train part.pos --algorithm crf --segmenter --quiet --pretrained ctb -o "${guided:=guided.model}"
  for _ in {1..7}; do
    sample lines news.raw "${one[@]}" --raw
    sample entries news.raw "${one[@]}" --raw --dictionary entries.txt
    sample csv news.csv "${one[@]}" --raw --column text
    sample json news.json "${one[@]}" --raw --column text
    sample count news.raw "$zhtag" count --threads 1 --raw
    sample load line.raw "${one[@]}" --raw --dictionary "$dictionary"
    sample jieba-load line.raw node jieba-peer.js
    sample alone news.words "${one[@]}" -m "$alone"
    sample guided news.words "${one[@]}" -m "$guided"
    sample alone-raw news.raw "${one[@]}" -m "$alone" --raw
    sample guided-raw news.raw "${one[@]}" -m "$guided" --raw
  done
  once csv10 "${one[@]}" --raw --column text news10.csv
  once json10 "${one[@]}" --raw --column text news10.json
  once count10 "$zhtag" count --threads 1 --raw news10.raw

  printf '\n### Tables, dictionaries and pretrained models\n'
  begin_checks
  check 'Speed of a CSV column against lines' "$(ratio lines csv)" '>=' 0.7
  check 'Memory at ten times the rows, CSV' "$(memory_ratio csv10 csv)" '<=' 1.2
  check 'Memory at ten times the rows, JSON array' "$(memory_ratio json10 json)" '<=' 1.2
  check 'Memory of count at ten times the text' "$(memory_ratio count10 count)" '<=' 1.2
  check 'Speed with 10,000 entries against none' "$(ratio lines entries)" '>=' 0.85
  check "Time to load 349,000 entries against jieba's start" "$(ratio load jieba-load)" '<=' 1
  check 'Time of a pretrained model against one alone' "$(ratio guided alone)" '<=' 3
  check 'The same on raw text' "$(ratio guided-raw alone-raw)" '<=' 3
}

part_library() {
  local id time
  dotnet build "$root/tests/Mandarin.Tagging.Benchmarks" --configuration Release --verbosity quiet --output library >&2
  for _ in {1..3}; do sample native news.raw "${one[@]}" --raw -m ctb; done
  dotnet library/Mandarin.Tagging.Benchmarks.dll peers news.raw >library.txt
  for _ in {1..4}; do sample native news.raw "${one[@]}" --raw -m ctb; done
  while read -r id time; do samples[$id]=$time; done <library.txt
  begin_rows 'The library, warm, with ctb on raw news'
  row native 'The native command' news.words
  row stream Pipeline.Tag news.words
  row strings 'Tagger.TagText, a line at a time' news.words
  row jieba-net jieba.NET news.words
  row analyzer 'Indexing with MandarinAnalyzer' news.words
  row smartcn 'Indexing with SmartCn' news.words
  begin_checks
  check 'Streaming against the native command' "$(ratio native stream)" '>=' 0.8
  check 'Streaming against jieba.NET' "$(ratio jieba-net stream)" '>=' 5
  check 'TagText against jieba.NET' "$(ratio jieba-net strings)" '>=' 5
  check 'The analyzer against SmartCn' "$(ratio smartcn analyzer)" '>=' 1
}

# algorithm CORPUS ID LABEL INPUT [train's options]
algorithm() {
  local path
  path=$(model "$1" "$2" "${@:5}")
  for _ in {1..3}; do sample "$2" "$4" "${one[@]}" -m "$path"; done
  row "$2" "$3 ($1)" "$4"
}

part_algorithms() {
  begin_rows 'Every algorithm'
  algorithm "$daily" frequent 'Most frequent tag' news.words --algorithm most-frequent
  algorithm "$daily" hmm HMM news.words
  algorithm "$daily" crf CRF news.words --algorithm crf --segmenter
  algorithm "$daily" stage2 MaxEnt news.words --algorithm maxent
  algorithm "$daily" latent 'Latent HMM' news.words --algorithm latent-hmm
  algorithm "$daily" combined 'HMM and MaxEnt combined' part.words --algorithm combined
  algorithm "$daily" once 'Reranked HMM' part.words --algorithm rerank
  algorithm GSDSimp ngram,morph,dependency 'Reranked HMM with dependency features' part.words --algorithm rerank --features ngram,morph,dependency
  begin_checks
  local floor id least input label
  for floor in hmm:1000:news:HMM once:50:part:Reranked stage2:200:news:MaxEnt latent:100:news:'Latent HMM' ngram,morph,dependency:20:part:'Dependency features'; do
    IFS=: read -r id least input label <<<"$floor"
    check "$label, thousand words a second" "$(calculate "$(rate "$id" "$input.words") / 1000")" '>=' "$least"
  done
}

accuracy() { "$zhtag" evaluate "$corpora/pku/test.pos" -m "$1.model" --to json --quiet | jq .overall.accuracy; }

part_release() {
  require_release
  local side kind program crf=(--algorithm crf --segmenter --lexicon "$dictionary" -o silver.model)
  for side in old new; do
    [[ $side == old ]] && program=$old || program=$zhtag
    for kind in maxent rerank; do
      once $side-$kind "$program" train "$corpora/pku/train.pos" --dev "$corpora/pku/dev.pos" --quiet --algorithm $kind -o $side-$kind.model
    done
  done
  once old-silver "$old" train "$corpora/ctb-style/train.pos" "$corpora/silver/ctb" "${crf[@]}"
  once new-silver "$zhtag" train "$corpora/ctb-style/train.pos" --silver "$corpora/silver/ctb" --max-size 20 "${crf[@]}"
  for _ in {1..5}; do
    sample old-tag news.words "$old" tag --threads 1 -m old-maxent.model
    sample new-tag news.words "${one[@]}" -m new-maxent.model
  done

  printf '\n### Against release 1.0\n\n| Training | Processor seconds | 1.0 | Peak MB | 1.0 |\n| --- | --- | --- | --- | --- |\n'
  for kind in silver maxent rerank; do
    printf '| %s | %.0f | %.0f | %d | %d |\n' $kind "$(seconds new-$kind)" "$(seconds old-$kind)" "${megabytes[new-$kind]}" "${megabytes[old-$kind]}"
  done
  begin_checks
  check 'CRF and segmenter on the silver text, processor time' "$(ratio new-silver old-silver)" '<=' 1
  check 'The same, peak MB' "${megabytes[new-silver]}" '<=' 4000
  check 'MaxEnt, tagging speed' "$(ratio old-tag new-tag)" '>=' 3
  check 'MaxEnt, training speed' "$(ratio old-maxent new-maxent)" '>=' 2
  check 'Reranker, peak memory' "$(memory_ratio new-rerank old-rerank)" '<=' 0.5
  for kind in maxent rerank; do check "Accuracy of $kind" "$(calculate "$(accuracy new-$kind) - $(accuracy old-$kind)")" '>=' -0.03; done
}

for name in "$@"; do
  case $name in
    peers) part_peers ;;
    inputs) part_inputs ;;
    library) part_library ;;
    algorithms) part_algorithms ;;
    release) part_release ;;
    *) echo "no part is named $name" >&2; exit 2 ;;
  esac
done
finish_checks
