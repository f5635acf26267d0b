#!/usr/bin/env python3
"""Draws accuracy against speed as SVG, from the table of taggers that scripts/benchmark.sh prints.

Usage: scripts/benchmark.sh CORPORA_DIR peers | scripts/draw-chart.py > docs/accuracy-speed.svg
"""
import html
import math
import re
import sys

table = sys.stdin.read().partition("| Tagger | Accuracy on GSDSimp |")[2].partition("\n\n")[0]
points = [(name, float(accuracy), float(speed)) for name, accuracy, speed in re.findall(r"^\| (.+?) \| ([\d.]+) \| (\d+) \|$", table, re.M)]
if not points:
    sys.exit("the input has no table of taggers")

low, high = math.floor(min(point[1] for point in points) - 0.3), math.ceil(max(point[1] for point in points) + 0.3)
slow, fast = math.log10(min(point[2] for point in points) / 2), math.log10(max(point[2] for point in points) * 2.5)


def x(speed):
    return round(60 + 620 * (math.log10(speed) - slow) / (fast - slow))


def y(accuracy):
    return round(290 - 250 * (accuracy - low) / (high - low))


print('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 700 345" font-family="sans-serif" font-size="13" fill="#333">')
print('<rect width="700" height="345" fill="white"/><text x="14" y="22">Accuracy on GSDSimp, given the words</text>')
for accuracy in range(low, high + 1):
    print(f'<path d="M60 {y(accuracy)}H680" stroke="#e4e4e4"/><text x="52" y="{y(accuracy) + 4}" text-anchor="end">{accuracy}%</text>')
for power in range(math.ceil(slow), math.floor(fast) + 1):
    print(f'<path d="M{x(10**power)} 40V290" stroke="#e4e4e4"/><text x="{x(10**power)}" y="308" text-anchor="middle">{10**power:,}</text>')
print('<text x="370" y="332" text-anchor="middle">words a second on one core, start-up included</text>')
for name, accuracy, speed in points:
    colour = "#c2410c" if name.startswith("zhtag") else "#555"
    is_crowded = any(0 < x(other) - x(speed) < 110 and abs(y(level) - y(accuracy)) < 16 for _, level, other in points)
    print(f'<circle cx="{x(speed)}" cy="{y(accuracy)}" r="5" fill="{colour}"/>')
    print(f'<text x="{x(speed)}" y="{y(accuracy) + (20 if is_crowded else -10)}" text-anchor="middle" fill="{colour}">{html.escape(name)}</text>')
print("</svg>")
