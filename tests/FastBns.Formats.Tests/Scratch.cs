using System.IO.Compression;
using System.Text;
using FastBns.Formats.Columns;
using FastBns.Formats.Tables;

namespace FastBns.Tests;

/// <summary>A temporary folder for one test, and the warnings that reading from it gave.</summary>
public abstract class Scratch : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("fastbns-test-").FullName;

    protected List<string> Warnings { get; } = [];

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static byte[] Gzip(byte[] bytes, CompressionLevel level = CompressionLevel.Optimal)
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, level))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>The header and the rows on one line, with ? for a gap.</summary>
    protected static string Show(BnDataset dataset) =>
        string.Join(
            " / ",
            dataset.Variables.Select(variable =>
                variable.Name
                + ": "
                + string.Join(
                    ' ',
                    variable.IsContinuous
                        ? variable.Values.Select(value => double.IsNaN(value) ? "?" : FormattableString.Invariant($"{value}"))
                        : variable.Labels().Select(label => label ?? "?")
                )
            )
        );

    protected static string Lines(string header, int count, Func<int, FormattableString> row) =>
        header + "\n" + string.Concat(Enumerable.Range(0, count).Select(i => FormattableString.Invariant(row(i)) + "\n"));

    protected string Save(byte[] content, string name = "data.csv")
    {
        File.WriteAllBytes(Path.Combine(Folder, name), content);
        return Path.Combine(Folder, name);
    }

    protected string Save(string content, string name = "data.csv") => Save(Encoding.UTF8.GetBytes(content), name);

    private protected BnDataset Read(string content, ColumnOptions columns = null, ReadOptions options = null) =>
        ReadFile(Save(content), columns, options);

    private protected BnDataset ReadFile(string path, ColumnOptions columns = null, ReadOptions options = null) =>
        DatasetReader.Read(
            path,
            (options ?? new ReadOptions()) with
            {
                Columns = (columns ?? new ColumnOptions()) with { Warn = Warnings.Add },
            }
        );
}
