using System.Text;
using FastBns.Formats.Columns;

namespace FastBns.Formats.Tables;

/// <summary>The words and marks of one line of ARFF, up to any comment.</summary>
internal sealed class ArffLine(string text, TableSource source)
{
    private int position;

    public int Length => text.Length;

    public bool AtEnd
    {
        get
        {
            while (position < text.Length && (char.IsWhiteSpace(text[position]) || text[position] == '\uFEFF'))
            {
                position++;
            }

            return position == text.Length || text[position] == '%';
        }
    }

    /// <summary>Whether the last word had quotes, which make even a question mark a value.</summary>
    public bool WasQuoted { get; private set; }

    public BnException Error(string problem) => source.Error("InvalidArff", problem, source.Place);

    public bool Take(char mark)
    {
        bool found = !AtEnd && text[position] == mark;
        position += found ? 1 : 0;
        return found;
    }

    /// <param name="wanted">What to call the word if there is none.</param>
    /// <param name="endsAtSpace">Values in a list with commas may hold spaces, though Weka would quote them.</param>
    public string TakeWord(string wanted, bool endsAtSpace = true)
    {
        WasQuoted = !AtEnd && text[position] is '\'' or '"';
        if (WasQuoted)
        {
            return TakeQuoted();
        }

        int length = AtEnd ? 0 : text.AsSpan(position).IndexOfAny(endsAtSpace ? ",{}% \t" : ",{}%");
        string word = text.Substring(position, length < 0 ? text.Length - position : length);
        position += word.Length;
        return word.Length > 0 ? word.TrimEnd() : throw Error($"expected {wanted}. Correct the line; a gap is written as ?.");
    }

    /// <summary>Whether the rest of the line has a comma between values, and not only in quotes or in its comment.</summary>
    public bool HasCommas()
    {
        int start = position;
        while (!AtEnd && text[position] != ',')
        {
            if (!Take('{') && !Take('}'))
            {
                TakeWord("");
            }
        }

        bool found = !AtEnd;
        position = start;
        return found;
    }

    private string TakeQuoted()
    {
        StringBuilder word = new();
        char quote = text[position++];
        for (; position < text.Length && text[position] != quote; position++)
        {
            bool isEscape = text[position] == '\\' && position + 1 < text.Length;
            position += isEscape ? 1 : 0;
            word.Append(
                (isEscape, text[position]) switch
                {
                    (true, 'n') => '\n',
                    (true, 'r') => '\r',
                    (true, 't') => '\t',
                    (_, char letter) => letter,
                }
            );
        }

        return position++ < text.Length ? word.ToString() : throw Error("a quote is opened and not closed. Close it.");
    }
}
