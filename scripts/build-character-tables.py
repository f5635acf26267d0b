#!/usr/bin/env python3
"""Rebuilds data/characters from Debian's unicode-data and python3-jieba.

Stored models look their features up through simplified.txt and radicals.txt,
so a change to either needs a new model format version.
"""
import bz2
import collections
import pathlib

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


def write(name, items, per_line):
    lines = ("".join(items[start:start + per_line]) for start in range(0, len(items), per_line))
    (OUTPUT / name).write_text("\n".join(lines) + "\n", encoding="utf-8")


folding = simplified()
write("simplified.txt", [source + target for source, target in sorted(folding.items())], 25)
write("radicals.txt", radicals(), 50)
write("commonest.txt", commonest(folding), 50)
