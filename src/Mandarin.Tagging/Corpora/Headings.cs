using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora;

/// <summary>The names that people give to the columns of a table.</summary>
internal static class Headings
{
    public static readonly string[] Word = "word words form wordform token tokens term text 词 词语 单词 词形 词汇 分词".Split(' ');
    public static readonly string[] Tag = "upos pos postag partofspeech tag tags xpos label flag 词性 词类 标签 标注 词性标注".Split(' ');
    public static readonly string[] Sentence =
        "sentence sentenceid sentenceno sentencenumber sent sentid sid line 句 句子 句号 句子编号 句子序号".Split(' ');

    /// <summary>The first cell with the first of the names that any has, whatever its case, script and marks; or −1.</summary>
    public static int Find(string[] cells, string[] names)
    {
        string[] plain = [.. cells.Select(cell => string.Concat(cell.Select(Characters.FoldWithCase).Where(char.IsLetter)))];
        return names.Select(name => Array.IndexOf(plain, name)).FirstOrDefault(index => index >= 0, -1);
    }
}
