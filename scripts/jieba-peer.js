// The peer in scripts/benchmark.sh: segments and tags each line of standard input, with the HMM on. With "cut", it only segments.
const fs = require("node:fs");
const { Jieba } = require("@node-rs/jieba");
const { dict } = require("@node-rs/jieba/dict");

const jieba = Jieba.withDict(dict);
const tagLine = (line) => jieba.tag(line, true).map(({ word, tag }) => `${word}_${tag}`).join(" ");
const cutLine = (line) => jieba.cut(line, true).join(" ");
process.stdout.write(fs.readFileSync(0, "utf8").split("\n").map(process.argv[2] === "cut" ? cutLine : tagLine).join("\n"));
