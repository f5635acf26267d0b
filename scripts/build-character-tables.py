#!/usr/bin/env python3
"""Rebuilds data/characters from Debian's unicode-data, locales and python3-jieba.

Stored models look their features up through simplified.txt, lookalikes.txt
and radicals.txt, so a change to one needs a new model format version.
"""
import bz2
import collections
import gzip
import pathlib
import re
import unicodedata

UNICODE = pathlib.Path("/usr/share/unicode")
JIEBA = pathlib.Path("/usr/lib/python3/dist-packages/jieba/dict.txt")
OUTPUT = pathlib.Path(__file__).resolve().parent.parent / "data" / "characters"

# Everyday Taiwan and Hong Kong forms for which Unihan lists no simplified variant.
VARIANTS = """遊游 佔占 綫线 牠它 佈布 盃杯 週周 託托 勳勋 讚赞 籤签 諮咨 裏里 崙仑 鑑鉴 鹼碱 僱雇 倖幸 滙汇 淨净
爲为 鍊炼 兇凶 紮扎 蹟迹 洩泄 慾欲 昇升 槓杠 饑饥 臥卧 齧啮 噁恶 嶽岳 砲炮 唸念 甦苏 鵰雕 菸烟 蒐搜 祕秘 塚冢
湧涌 燄焰 剷铲 樑梁 暱昵 羨羡 峯峰 嚮向 妳你 舖铺 姪侄 陞升 著着 衆众 麪面 啓启 説说 牀床 羣群 汙污 喫吃 癡痴
弔吊 迴回 捲卷 嚐尝 佇伫 歎叹 傢家 溼湿 餵喂 脣唇 鬨哄 痺痹 粧妆 妝妆 搾榨 裡里 麽么 纔才 衞卫 鷄鸡 敍叙"""


def simplified():
    table = {pair[0]: pair[1] for pair in VARIANTS.split()}
    with bz2.open(UNICODE / "Unihan_Variants.txt.bz2", "rt", encoding="utf-8") as lines:
        for fields in map(str.split, lines):
            if len(fields) > 2 and fields[1] == "kSimplifiedVariant":
                source, *targets = (int(code[2:], 16) for code in [fields[0], *fields[2:]])
                targets = [target for target in targets if target != source and target <= 0xFFFF]
                if targets and source <= 0xFFFF:
                    table.setdefault(chr(source), chr(targets[0]))
    return {source: table.get(target, target) for source, target in table.items()}


def radicals():
    """The first character under each of the 214 radicals, by which the main Han block is sorted."""
    lines = (UNICODE / "CJKRadicals.txt").read_text(encoding="utf-8").splitlines()
    rows = [line.split("; ") for line in lines if line[:1].isdigit()]
    return sorted(chr(int(row[2], 16)) for row in rows if row[0].isdigit())


def commonest(fold):
    counts = collections.Counter()
    for line in JIEBA.read_text(encoding="utf-8").splitlines():
        word, frequency, _ = line.split()
        for character in word:
            if "\u4e00" <= character <= "\u9fff":
                counts[fold.get(character, character)] += int(frequency)
    return [character for character, _ in counts.most_common(3500)]


def properties(name):
    """The code points and value of each line of one of Unicode's property files."""
    for line in (UNICODE / name).read_text(encoding="utf-8").splitlines():
        if line[:1].isalnum():
            points, value = (field.strip() for field in line.split("#")[0].split(";"))
            first, _, last = points.partition("..")
            yield range(int(first, 16), int(last or first, 16) + 1), value


def lookalikes():
    table = {chr(point): chr(int(value, 16)) for points, value in properties("EquivalentUnifiedIdeograph.txt") for point in points}
    table |= {chr(point): unicodedata.normalize("NFC", chr(point)) for point in range(0xF900, 0xFB00)}
    return [a + b for a, b in sorted(table.items()) if a != b and b <= "\uffff" and not "\u3000" <= a < "\uf900"]


def emoji():
    """Ranges, each as its first code point and the one after its last."""
    wanted = ("Emoji", "Extended_Pictographic")
    points = {point for points, value in properties("emoji/emoji-data.txt") if value in wanted for point in points if point > 0x7F}
    edges = sorted(points ^ {point + 1 for point in points})
    return [f"{start:X} {end:X}" for start, end in zip(edges[::2], edges[1::2])]


def hkscs():
    """Pairs: the private-use character that Windows' code page 950 gives for a Hong Kong code, then the real one."""
    pairs = []
    for first, last, start in ((0xFA, 0xFE, 0xE000), (0x8E, 0xA0, 0xE311), (0x81, 0x8D, 0xEEB8), (0xC6, 0xC8, 0xF6B1 - 63)):
        trails = [*range(0x40, 0x7F), *range(0xA1, 0xFF)]
        for index, code in enumerate(bytes([lead, trail]) for lead in range(first, last + 1) for trail in trails):
            if not b"\xc6\x40" <= code < b"\xc6\xa1" and code in HKSCS:
                pairs.append(chr(start + index) + HKSCS[code])
    return sorted(pairs)


def charmap(path):
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        rows = re.findall(r"^(?:%IRREVERSIBLE%|%)?((?:<U\w+>)+) +/x(\w\w)/x(\w\w)", lines.read(), re.MULTILINE)
    return {bytes.fromhex(a + b): "".join(chr(int(p, 16)) for p in re.findall(r"<U(\w+)>", points)) for points, a, b in rows}


def write(name, items, per_line):
    lines = ("".join(items[start:start + per_line]) for start in range(0, len(items), per_line))
    (OUTPUT / name).write_text("\n".join(lines) + "\n", encoding="utf-8")


HKSCS = charmap("/usr/share/i18n/charmaps/BIG5-HKSCS.gz")
write("hkscs.txt", hkscs(), 25)
write("lookalikes.txt", lookalikes(), 25)
write("emoji.txt", emoji(), 1)
folding = simplified()
write("simplified.txt", [source + target for source, target in sorted(folding.items())], 25)
write("radicals.txt", radicals(), 50)
write("commonest.txt", commonest(folding), 50)
