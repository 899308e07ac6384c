using FastBns.Data;
using FastBns.Formats.Files;

namespace FastBns.Formats.Networks;

/// <summary>The words and marks of a BIF file, without its comments, each with its line.</summary>
internal sealed class BifTokens
{
    public const string Marks = "{}()[],;|";

    private readonly string text;
    private readonly InputFile file;
    private int position;
    private int line = 1;
    private bool isWord;

    public BifTokens(InputFile file)
    {
        (this.file, text) = (file, file.ReadAllText());
        Advance();
    }

    /// <summary>Null at the end of the file.</summary>
    public string? Current { get; private set; }

    public int Line { get; private set; }

    public bool AtWord => Current is not null && isWord;

    public BnException Error(string problem, int? atLine = null) => file.Error("InvalidBif", problem, atLine ?? Line);

    public BnException Unexpected(string wanted) =>
        Error($"expected {wanted} but found {(Current is null ? "the end of the file" : Wording.Quote(Current))}. Correct the BIF there.");

    public bool TakeMark(char mark) => !isWord && Current?[0] == mark && Advance();

    public bool TakeKeyword(string keyword) => isWord && keyword.Equals(Current, StringComparison.OrdinalIgnoreCase) && Advance();

    public void Expect(char mark)
    {
        if (!TakeMark(mark))
        {
            throw Unexpected($"'{mark}'");
        }
    }

    public string TakeWord(string wanted)
    {
        string word = AtWord ? Current! : throw Unexpected(wanted);
        Advance();
        return word;
    }

    /// <summary>Words with or without commas between them.</summary>
    public List<string> TakeWords()
    {
        List<string> words = [];
        for (; AtWord; TakeMark(','))
        {
            words.Add(TakeWord(""));
        }

        return words;
    }

    /// <summary>Skips a property, which is free text up to a semicolon that is not in quotes.</summary>
    public bool SkipProperty()
    {
        if (!isWord || !"property".Equals(Current, StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        for (bool quoted = false; position < text.Length && (quoted || text[position] != ';'); Step())
        {
            quoted = text[position] is not ('\n' or '\r') && quoted != (text[position] == '"');
        }

        Advance();
        Expect(';');
        return true;
    }

    private bool Advance()
    {
        SkipBlanks();
        (Line, isWord) = (line, position < text.Length && !Marks.Contains(text[position]));
        Current =
            position == text.Length ? null
            : !isWord ? text[position++].ToString()
            : text[position] == '"' ? ReadQuoted()
            : ReadBare();
        return true;
    }

    private string ReadBare()
    {
        int start = position;
        while (
            position < text.Length && !char.IsWhiteSpace(text[position]) && !Marks.Contains(text[position]) && !IsAt("//") && !IsAt("/*")
        )
        {
            position++;
        }

        return text[start..position];
    }

    private string ReadQuoted()
    {
        int length = text.AsSpan(position + 1).IndexOfAny('"', '\n', '\r');
        if (length < 0 || text[position + 1 + length] != '"')
        {
            throw Error("a quote is opened and not closed. Close it.");
        }

        position += length + 2;
        return text.Substring(position - length - 1, length);
    }

    private void SkipBlanks()
    {
        while (position < text.Length)
        {
            int length =
                char.IsWhiteSpace(text[position]) ? 1
                : IsAt("//")
                    ? text.AsSpan(position).IndexOfAny('\n', '\r') is >= 0 and int end ? end
                        : text.Length - position
                : IsAt("/*")
                    ? text.IndexOf("*/", position + 2, StringComparison.Ordinal) is >= 0 and int close ? close + 2 - position
                        : throw Error("a comment is opened and not closed. End it with */.", line)
                : 0;
            if (length == 0)
            {
                return;
            }

            while (length-- > 0)
            {
                Step();
            }
        }
    }

    private bool IsAt(string mark) => text.AsSpan(position).StartsWith(mark);

    private void Step()
    {
        line += text[position] == '\n' || (text[position] == '\r' && !IsAt("\r\n")) ? 1 : 0;
        position++;
    }
}
