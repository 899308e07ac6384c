using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Settles whether 1,234 and 1.234 have decimals or thousands: by the option, the column, the file, then the delimiter.</summary>
internal static class DecimalSeparators
{
    private const Spelling Evidence = Spelling.DecimalPoint | Spelling.DecimalComma;

    /// <summary>The ambiguous spelling that groups thousands in this column, or null if nothing tells.</summary>
    public static Spelling? ThousandsOf(Spelling column, Spelling table, TableSource source)
    {
        Spelling evidence = source.Options.DecimalSeparator is { } stated
            ? stated == ','
                ? Spelling.DecimalComma
                : Spelling.DecimalPoint
            : (column & Evidence) != 0 || !source.IsOneText
                ? column & Evidence
                : table & Evidence;
        return evidence switch
        {
            Spelling.DecimalPoint => Spelling.CommaOrThousands,
            Spelling.DecimalComma
                when source.Delimiter == ','
                    && (column & Evidence) == 0
                    && source.Options.DecimalSeparator is null
                    && (column & Spelling.CommaOrThousands) == 0 => Spelling.Plain,
            Spelling.DecimalComma => Spelling.PointOrThousands,
            _ when (column & Spelling.CommaOrThousands) == 0 => Spelling.Plain,
            Spelling.Plain when source.Delimiter == ';' && (column & Spelling.PointOrThousands) == 0 => Spelling.Plain,
            _ => null,
        };
    }

    /// <summary>The decimal mark that goes with a reading, and what it rests on.</summary>
    public static (char? Mark, MarkSource Source) MarkOf(ColumnReader column, Spelling thousands, TableSource source)
    {
        if (column.HasTypedNumbers && column.Spellings == Spelling.Plain)
        {
            return ('.', MarkSource.Typed);
        }

        bool isProven = source.Options.DecimalSeparator is not null || (column.Spellings & Evidence) != 0;
        if (thousands != Spelling.Plain)
        {
            return (thousands == Spelling.CommaOrThousands ? '.' : ',', isProven ? MarkSource.Column : MarkSource.Table);
        }

        char? mark =
            (column.Spellings & Spelling.PointOrThousands) != 0 ? '.'
            : (column.Spellings & Spelling.CommaOrThousands) != 0 ? ','
            : null;
        bool suitsDelimiter = mark == '.' && source.Delimiter == ',';
        return (mark, isProven ? MarkSource.Column : suitsDelimiter ? MarkSource.Table : MarkSource.Guess);
    }
}
