using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;

namespace Mandarin.Tagging.Corpora.Writing;

/// <summary>The relaxed encoder, except that rare Han characters and emoji stay as they are: it escapes everything beyond U+FFFF.</summary>
internal sealed unsafe class MinimalJsonEncoder : JavaScriptEncoder
{
    public override int MaxOutputCharactersPerInputCharacter => UnsafeRelaxedJsonEscaping.MaxOutputCharactersPerInputCharacter;

    public override bool WillEncode(int unicodeScalar) =>
        unicodeScalar <= char.MaxValue && UnsafeRelaxedJsonEscaping.WillEncode(unicodeScalar);

    public override bool TryEncodeUnicodeScalar(int unicodeScalar, char* buffer, int bufferLength, out int numberOfCharactersWritten) =>
        UnsafeRelaxedJsonEscaping.TryEncodeUnicodeScalar(unicodeScalar, buffer, bufferLength, out numberOfCharactersWritten);

    public override int FindFirstCharacterToEncode(char* text, int textLength)
    {
        for (int start = 0; ; start += 2)
        {
            int found = UnsafeRelaxedJsonEscaping.FindFirstCharacterToEncode(text + start, textLength - start);
            if (found < 0)
            {
                return found;
            }

            start += found;
            if (
                Rune.DecodeFromUtf16(new ReadOnlySpan<char>(text + start, textLength - start), out Rune rune, out _) != OperationStatus.Done
                || rune.IsBmp
            )
            {
                return start;
            }
        }
    }
}
