using System.Text;
using FastBns.Data;

namespace FastBns.Formats.Files;

/// <summary>What sets one of the C-like text formats apart from the others.</summary>
/// <param name="Name">For messages.</param>
/// <param name="ErrorId">For errors.</param>
/// <param name="Marks">The characters that stand alone.</param>
/// <param name="LineComments">What may start a comment that runs to the end of its line.</param>
internal sealed record TokenSyntax(string Name, string ErrorId, string Marks, params string[] LineComments)
{
    /// <summary>Whether quoted text may have backslash escapes and run over several lines.</summary>
    public bool HasEscapes { get; init; }

    /// <summary>Whether text may also stand between angle brackets, and + joins texts, as in DOT.</summary>
    public bool HasDotStrings { get; init; }

    /// <summary>Words that end the word before them, with or without a space.</summary>
    public string[] Operators { get; init; } = [];
}

/// <summary>The words and marks of a file, without its comments, each with its line.</summary>
internal sealed class Tokens
{
    // A reader keeps most words, as strings or numbers in lists.
    private const int BytesPerWord = 48;

    private const int StepsBetweenChecks = 1 << 16;

    private readonly string text;
    private readonly InputFile file;
    private readonly TokenSyntax syntax;
    private int position;
    private int line = 1;
    private bool isWord;

    public Tokens(InputFile file, TokenSyntax syntax)
    {
        this.file = file;
        this.syntax = syntax;
        text = file.ReadAllText();
        Advance();
    }

    /// <summary>Null at the end of the file.</summary>
    public string? Current { get; private set; }

    public int Line { get; private set; }

    public bool AtWord => Current is not null && isWord;

    public BnException Error(string problem, int? atLine = null) => file.Error(syntax.ErrorId, problem, atLine ?? Line);

    public BnException Unexpected(string wanted) =>
        Error(
            $"expected {wanted} but found {(Current is null ? "the end of the file" : Wording.Quote(Current))}. Correct the {syntax.Name} there."
        );

    public bool IsQuoted { get; private set; }

    /// <summary>Whether the word's quotes were angle brackets.</summary>
    public bool IsHtml { get; private set; }

    public bool AtMark(char mark) => !isWord && Current?[0] == mark;

    public bool TakeMark(char mark) => AtMark(mark) && Advance();

    public bool TakeKeyword(string keyword) =>
        isWord && !IsQuoted && keyword.Equals(Current, StringComparison.OrdinalIgnoreCase) && Advance();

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

    /// <summary>A list in brackets, read both as phrases between commas and as words. No other mark counts within it.</summary>
    public (List<string> Phrases, List<string> Words) TakeList(char open, char close)
    {
        if (!AtMark(open))
        {
            throw Unexpected($"'{open}'");
        }

        List<string> words = [];
        List<(int OnlyWord, int Start, int End)> phrases = [];
        bool isInPhrase = false;
        int depth = 0;
        for (SkipBlanks(); position < text.Length && (text[position] != close || depth > 0); SkipBlanks())
        {
            if (text[position] == ',')
            {
                position++;
                isInPhrase = false;
                continue;
            }

            int start = position;
            file.Charge(BytesPerWord, line);
            words.Add(text[position] == '"' ? ReadQuoted() : ReadListed(open, close, ref depth));
            if (isInPhrase)
            {
                phrases[^1] = phrases[^1] with { OnlyWord = -1, End = position };
            }
            else
            {
                phrases.Add((words.Count - 1, start, position));
                isInPhrase = true;
            }
        }

        Advance();
        Expect(close);
        return (phrases.ConvertAll(phrase => phrase.OnlyWord < 0 ? text[phrase.Start..phrase.End] : words[phrase.OnlyWord]), words);
    }

    /// <summary>The free text after a keyword, up to an end mark that is not in quotes; null if the keyword is not next.</summary>
    public string? TakeFreeText(string keyword, char end)
    {
        if (!isWord || !keyword.Equals(Current, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        int start = position;
        for (bool quoted = false; position < text.Length && (quoted || text[position] != end); Step())
        {
            quoted = text[position] is not ('\n' or '\r') && quoted != (text[position] == '"');
        }

        string freeText = text[start..position];
        Advance();
        Expect(end);
        return freeText;
    }

    /// <summary>Passes over the current word or mark.</summary>
    public bool Advance()
    {
        SkipBlanks();
        Line = line;
        isWord = position < text.Length && !syntax.Marks.Contains(text[position]);
        file.Charge(isWord ? BytesPerWord : 0, line);
        IsQuoted = isWord && AtString();
        IsHtml = IsQuoted && text[position] == '<';
        Current =
            position == text.Length ? null
            : !isWord ? text[position++].ToString()
            : !IsQuoted ? ReadBare()
            : syntax.HasDotStrings ? ReadJoined()
            : ReadQuoted();
        return true;
    }

    private bool AtString() => position < text.Length && (text[position] == '"' || (syntax.HasDotStrings && text[position] == '<'));

    private string ReadJoined()
    {
        StringBuilder joined = new();
        while (true)
        {
            joined.Append(text[position] == '<' ? ReadHtml() : ReadQuoted());
            SkipBlanks();
            if (!IsAt("+"))
            {
                return joined.ToString();
            }

            position++;
            SkipBlanks();
            if (!AtString())
            {
                throw Error("+ is not followed by text in quotes. Add the quotes, or remove the +.", line);
            }
        }
    }

    private string ReadHtml()
    {
        int start = position,
            startLine = line,
            depth = 0;
        do
        {
            if (position == text.Length)
            {
                throw Error("a < is opened and not closed. Close it with >, or put the text in double quotes.", startLine);
            }

            depth += text[position] == '<' ? 1 : text[position] == '>' ? -1 : 0;
            Step();
        } while (depth > 0);

        return text[(start + 1)..(position - 1)];
    }

    private string ReadBare()
    {
        int start = position;
        if (Array.Find(syntax.Operators, IsAt) is { } word)
        {
            position += word.Length;
            return word;
        }

        bool AtNextToken() =>
            syntax.Marks.Contains(text[position]) || IsAtAny(syntax.Operators) || (syntax.HasDotStrings && text[position] == '"');
        while (!AtWordEnd() && !AtNextToken())
        {
            position++;
        }

        return text[start..position];
    }

    private string ReadListed(char open, char close, ref int depth)
    {
        int start = position;
        for (; !AtWordEnd() && text[position] != ',' && (text[position] != close || depth > 0); position++)
        {
            depth += text[position] == open ? 1 : text[position] == close ? -1 : 0;
        }

        return text[start..position];
    }

    private bool AtWordEnd() => position == text.Length || char.IsWhiteSpace(text[position]) || IsAtAny(syntax.LineComments) || IsAt("/*");

    private string ReadEscaped()
    {
        StringBuilder word = new();
        int startLine = line;
        for (Step(); position < text.Length && text[position] != '"'; Step())
        {
            if (text[position] != '\\' || position + 1 == text.Length)
            {
                word.Append(text[position]);
                continue;
            }

            Step();
            position += IsAt("\r\n") ? 1 : 0;
            word.Append(
                text[position] switch
                {
                    '\n' => "",
                    'n' => "\n",
                    'r' => "\r",
                    '"' or '\\' => $"{text[position]}",
                    _ => $"\\{text[position]}",
                }
            );
        }

        return position++ < text.Length ? word.ToString() : throw Error("a quote is opened and not closed. Close it.", startLine);
    }

    private string ReadQuoted()
    {
        if (syntax.HasEscapes)
        {
            return ReadEscaped();
        }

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
                : IsAtAny(syntax.LineComments)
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

    private bool IsAtAny(string[] marks)
    {
        foreach (string mark in marks)
        {
            if (text[position] == mark[0] && IsAt(mark))
            {
                return true;
            }
        }

        return false;
    }

    private void Step()
    {
        if (position % StepsBetweenChecks == 0)
        {
            file.Limits.Cancellation.ThrowIfCancellationRequested();
        }

        line += text[position] == '\n' || (text[position] == '\r' && !IsAt("\r\n")) ? 1 : 0;
        position++;
    }
}
