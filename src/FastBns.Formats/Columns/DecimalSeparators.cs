using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Settles whether 1,234 and 1.234 have decimals or thousands: by the option, the column, the file, then the delimiter.</summary>
internal static class DecimalSeparators
{
    private const Spelling Evidence = Spelling.DecimalPoint | Spelling.DecimalComma;

    /// <summary>The ambiguous spelling that groups thousands in this column, or null if nothing tells.</summary>
    public static Spelling? ThousandsOf(Spelling column, Spelling table, TableSource source)
    {
        // Only a text file was written in one culture throughout.
        Spelling evidence = source.Options.DecimalSeparator is { } stated
            ? stated == ','
                ? Spelling.DecimalComma
                : Spelling.DecimalPoint
            : (column & Evidence) != 0 || source.Delimiter is null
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
}
