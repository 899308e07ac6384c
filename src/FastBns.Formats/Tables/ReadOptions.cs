using System.Text;
using FastBns.Formats.Columns;

namespace FastBns.Formats.Tables;

/// <summary>How to find the table in a file. Whatever is null is detected.</summary>
internal sealed record ReadOptions
{
    public ColumnOptions Columns { get; init; } = new();

    /// <summary>A space stands for any run of spaces.</summary>
    public char? Delimiter { get; init; }

    public Encoding? Encoding { get; init; }

    public bool? HasHeader { get; init; }

    /// <summary>How many rows the header has. The first holds the names.</summary>
    public int? HeaderRows { get; init; }

    /// <summary>The lines above the header, or above the data if there is none.</summary>
    public int? SkipLines { get; init; }

    /// <summary>A sheet's name or its number from 1.</summary>
    public string? Worksheet { get; init; }

    /// <summary>How many threads share a large delimited file.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>The size of the blocks that they take. Null suits it to the table, and leaves small files to one thread.</summary>
    public int? BlockBytes { get; init; }

    /// <summary>Told now and then what share of the file has been read.</summary>
    public Action<double>? Progress { get; init; }
}
