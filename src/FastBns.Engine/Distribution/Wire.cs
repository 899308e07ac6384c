using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Learning;
using FastBns.Skeleton;

namespace FastBns.Distribution;

internal enum Request : byte
{
    AddVariables,
    Configure,
    RunBatch,
    RunReplicates,
}

/// <summary>The messages between a run and its workers. Both ends run the same build, so they need no version.</summary>
internal static class Wire
{
    /// <summary>Even as Base64, a piece is well under the 10 MB that remoting allows one object.</summary>
    public const int PieceBytes = 1 << 20;

    public static byte[][] Cut(byte[] message) => [.. message.Chunk(PieceBytes)];

    public static byte[] Pack(Action<BinaryWriter> write)
    {
        MemoryStream packed = new();
        using (BinaryWriter writer = new(new BufferedStream(new DeflateStream(packed, CompressionLevel.Fastest))))
        {
            write(writer);
        }

        return packed.ToArray();
    }

    public static byte[] Pack(Request kind, Action<BinaryWriter> write) =>
        Pack(writer =>
        {
            writer.Write((byte)kind);
            write(writer);
        });

    public static BinaryReader Unpack(byte[] message) =>
        new(new BufferedStream(new DeflateStream(new MemoryStream(message), CompressionMode.Decompress)));

    public static void WriteArray<T>(this BinaryWriter writer, ReadOnlySpan<T> items)
        where T : unmanaged
    {
        writer.Write(items.Length);
        writer.Write(MemoryMarshal.AsBytes(items));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        T[] items = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(items.AsSpan()));
        return items;
    }

    /// <summary>Workers need the codes, not what they stand for, so the labels stay at home.</summary>
    public static void Write(this BinaryWriter writer, BnVariable variable, bool withBinnedValues)
    {
        writer.WriteArray<char>(variable.Name);
        writer.Write(variable.Levels.Count);
        writer.Write(variable.IsBinned);
        writer.WriteArray<double>(withBinnedValues ? variable.Measurements : variable.Values);
        writer.WriteArray<byte>(variable.Codes?.Narrow);
        writer.WriteArray<ushort>(variable.Codes?.Wide);
    }

    public static BnVariable ReadVariable(this BinaryReader reader)
    {
        string name = new(reader.ReadArray<char>());
        int levels = reader.ReadInt32();
        bool isBinned = reader.ReadBoolean();
        double[] values = reader.ReadArray<double>();
        byte[] narrow = reader.ReadArray<byte>();
        ushort[] wide = reader.ReadArray<ushort>();
        if (narrow.Length + wide.Length == 0)
        {
            return new BnVariable(name, values);
        }

        DiscreteColumn codes = narrow.Length > 0 ? new DiscreteColumn(narrow, levels) : new DiscreteColumn(wide, levels);
        return new BnVariable(name, [.. Enumerable.Repeat("", levels)], codes, values.Length > 0 ? values : null) { IsBinned = isBinned };
    }

    public static void WriteJson<T>(this BinaryWriter writer, T value) => writer.Write(JsonSerializer.Serialize(value));

    public static T ReadJson<T>(this BinaryReader reader) => JsonSerializer.Deserialize<T>(reader.ReadString())!;

    public static void Write(this BinaryWriter writer, BatchResult result)
    {
        writer.Write(result.Computed);
        writer.Write(result.Settled);

        // Column by column, like values sit together and pack well.
        writer.WriteArray<int>([.. result.Findings.Select(finding => finding.Pair.Low)]);
        writer.WriteArray<int>([.. result.Findings.Select(finding => finding.Pair.High)]);
        writer.WriteArray<Verdict>([.. result.Findings.Select(finding => finding.Verdict)]);
        writer.WriteArray<long>([.. result.Findings.Select(finding => finding.Rank)]);
    }

    public static BatchResult ReadBatchResult(this BinaryReader reader)
    {
        (long computed, long settled) = (reader.ReadInt64(), reader.ReadInt64());
        (int[] lows, int[] highs, Verdict[] verdicts, long[] ranks) = (
            reader.ReadArray<int>(),
            reader.ReadArray<int>(),
            reader.ReadArray<Verdict>(),
            reader.ReadArray<long>()
        );
        return new BatchResult(
            [.. lows.Select((low, i) => new Finding(new Pair(low, highs[i]), verdicts[i], ranks[i]))],
            computed,
            settled
        );
    }

    public static void Write(this BinaryWriter writer, BootstrapTally tally)
    {
        writer.Write(tally.DoneBelow);
        writer.WriteArray<int>([.. tally.DoneAbove]);
        writer.Write(tally.TestCount);
        writer.Write(tally.Warned);
        writer.WriteJson(tally.Warning);
        writer.WriteArray<Pair>([.. tally.Votes.Keys]);
        writer.WriteArray<EdgeVotes>([.. tally.Votes.Values]);
    }

    public static BootstrapTally ReadTally(this BinaryReader reader) =>
        new()
        {
            DoneBelow = reader.ReadInt32(),
            DoneAbove = [.. reader.ReadArray<int>()],
            TestCount = reader.ReadInt64(),
            Warned = reader.ReadInt32(),
            Warning = reader.ReadJson<ReplicateWarning?>(),
            Votes = reader.ReadArray<Pair>().Zip(reader.ReadArray<EdgeVotes>()).ToDictionary(),
        };
}
