#!/usr/bin/env python3
"""Compares segmented lines on standard input with a gold file's, for scripts/accuracy.sh.

compare-words.py straddles GOLD   counts words that overlap a gold word, neither holding the other
compare-words.py missed GOLD      lists the place and spelling of each gold word of three characters or more that was missed
"""
import itertools
import sys


def spans(line):
    words = line.split()
    ends = list(itertools.accumulate(map(len, words)))
    return {(end - len(word), end): word for word, end in zip(words, ends)}


with open(sys.argv[2], encoding="utf-8") as gold_lines:
    pairs = [(spans(gold), spans(found)) for gold, found in zip(gold_lines, sys.stdin, strict=True)]

if sys.argv[1] == "straddles":
    print(sum(any(a < start < b < end or start < a < end < b for a, b in gold) for gold, found in pairs for start, end in found))
else:
    for number, (gold, found) in enumerate(pairs, 1):
        for span, word in gold.items():
            if len(word) >= 3 and span not in found:
                print(f"{number}:{span[0]}\t{word}")
