using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Graphs;
using FastBns.Learning;

namespace FastBns.Formats.Stored;

/// <summary>A bootstrap's progress on disk. The two fingerprints are part of the stored format, like the records.</summary>
internal sealed class Checkpoint(string path, BnDataset dataset, Learner learner, Resampling resampling, Action<string>? warn = null)
{
    private const string Format = "FastBns.Checkpoint";
    private const int NewestVersion = 2;

    private readonly string dataFingerprint = Fingerprint(writer =>
    {
        Describe(dataset, learner.UsesBinnedValues, writer);
        writer.Write(MemoryMarshal.AsBytes<int>(resampling.BlockLength is null ? [] : LagWindow.PastsOf(dataset)));
    });

    private readonly string settingsFingerprint = Fingerprint(writer => Describe(learner, resampling, writer));

    // Release 1.0 drew the gaps of a score search wrongly. Null where that cannot matter, or where some replicates are from then.
    private bool? hasCorrectedGaps = DrawsGaps(dataset, learner) ? true : null;
    private bool isFailing;
    private long savedAt;
    private TimeSpan interval;

    /// <summary>The replicates done before, or none if there is no file yet.</summary>
    public BootstrapTally Load(int count) => File.Exists(path) ? InputFile.Read(path, file => Read(file, count)) : new BootstrapTally();

    /// <summary>Saves about once a second, and less often where saving would take over a twentieth of the time.</summary>
    public void SaveIfDue(BootstrapTally tally)
    {
        if (Stopwatch.GetElapsedTime(savedAt) >= interval)
        {
            long start = Stopwatch.GetTimestamp();
            TrySave(tally);
            savedAt = start;
            interval = TimeSpan.FromSeconds(Math.Max(1, 20 * Stopwatch.GetElapsedTime(start).TotalSeconds));
        }
    }

    /// <summary>A path that cannot work fails here, before the first replicate. An existing checkpoint shows that it can.</summary>
    public void Begin(BootstrapTally tally)
    {
        if (!File.Exists(path))
        {
            Save(tally);
        }
    }

    /// <summary>Hours of replicates are worth more than their copy, so a failure is retried and then only warned of.</summary>
    public void TrySave(BootstrapTally tally)
    {
        try
        {
            OutputFile.Retry(() => Save(tally), exception => exception is BnException && !isFailing);
            isFailing = false;
        }
        catch (BnException failure)
        {
            if (!isFailing)
            {
                warn?.Invoke($"The checkpoint was not saved; the bootstrap goes on, and will try again. {failure.Message}");
            }

            isFailing = true;
        }
    }

    public void Save(BootstrapTally tally)
    {
        Vote[] votes = [.. tally.Votes.OrderBy(entry => entry.Key).Select(entry => Vote.Of(entry.Key, entry.Value))];
        Document document = new(
            Format,
            learner is FciLearner ? 2 : 1,
            dataFingerprint,
            settingsFingerprint,
            tally.DoneBelow,
            [.. tally.DoneAbove],
            tally.TestCount,
            tally.Warned,
            votes,
            tally.Warning is { } warning ? new Warning(warning.Replicate, warning.Message) : null,
            hasCorrectedGaps
        );
        OutputFile.WriteText(path, output => VersionedJson.Write(document, output));
    }

    private static bool DrawsGaps(BnDataset data, Learner method) =>
        method.DrawsGaps && data.Variables.Any(variable => variable.MissingCount > 0);

    private static string Fingerprint(Action<BinaryWriter> describe)
    {
        using SHA256 hash = SHA256.Create();
        using (BinaryWriter writer = new(new BufferedStream(new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))))
        {
            describe(writer);
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }

    /// <summary>Levels are numbered by first appearance, so their labels and their order do not matter.</summary>
    private static void Describe(BnDataset data, bool withBinnedValues, BinaryWriter writer)
    {
        foreach (BnVariable variable in data.VariablesByName())
        {
            writer.Write(variable.Name);
            writer.Write(variable.Length);
            double[]? values = withBinnedValues ? variable.Measurements : variable.Values;
            writer.Write(MemoryMarshal.AsBytes<double>(values?.Select(value => double.IsNaN(value) ? double.MaxValue : value).ToArray()));
            if (variable.Codes is { } codes)
            {
                ushort[] numbers = new ushort[codes.LevelCount + 1];
                ushort seen = 0;
                ushort NumberOf(int code) => code == codes.LevelCount || numbers[code] != 0 ? numbers[code] : numbers[code] = ++seen;
                writer.Write(
                    MemoryMarshal.AsBytes<ushort>(Enumerable.Range(0, codes.Length).Select(row => NumberOf(codes[row])).ToArray())
                );
            }
        }
    }

    /// <summary>Only what can change a replicate's graph: a run may resume with other threads or workers.</summary>
    private static void Describe(Learner learner, Resampling rows, BinaryWriter writer)
    {
        static IEnumerable<string> TextsOf(IEnumerable<BnConstraint> edges) =>
            edges.Select(edge => FormattableString.Invariant($"{edge.From}\0{edge.To}\0{edge.Kind}{edge.Lag}"));
        writer.Write(FormattableString.Invariant($"{rows.Seed}{rows.Subsample: 0.###############} {learner.Fingerprint}"));
        StatedKnowledge knowledge = learner.Knowledge;
        IEnumerable<string>[] lists = [TextsOf(knowledge.Required), TextsOf(knowledge.Forbidden), .. knowledge.Tiers];
        foreach (IEnumerable<string> list in lists)
        {
            writer.Write(string.Join('\0', list.Order(StringComparer.Ordinal)));
        }
    }

    private BootstrapTally Read(InputFile file, int count)
    {
        Document document = VersionedJson.Read<Document>(file, Format, NewestVersion, "InvalidCheckpoint");
        if (document.Data != dataFingerprint || document.Settings != settingsFingerprint)
        {
            string origin = document.Data != dataFingerprint ? "other data" : "other settings or another seed";
            throw file.Error(
                "CheckpointMismatch",
                $"the checkpoint is from {origin}. Use the same again, or give another -CheckpointPath."
            );
        }

        if (hasCorrectedGaps == true && document is { HasCorrectedGaps: not true, Votes.Length: > 0 })
        {
            hasCorrectedGaps = null;
            warn?.Invoke(
                $"'{path}' holds replicates from FastBns 1.0, whose score search could invent edges where there are gaps. "
                    + "Remove it to learn them again."
            );
        }

        BootstrapTally tally = new()
        {
            DoneBelow = document.DoneBelow,
            DoneAbove = [.. document.DoneAbove],
            TestCount = document.TestCount,
            Warned = document.Warned,
            Warning = document.Warning is { } warning ? new ReplicateWarning(warning.Replicate, warning.Message) : null,
        };
        if (tally.DoneBelow < 0 || tally.DoneAbove.Any(done => done <= tally.DoneBelow) || !TryAddVotes(document.Votes, tally))
        {
            throw file.Error("InvalidCheckpoint", "the checkpoint's counts are damaged. Remove it to start again.");
        }

        if (tally.Reach > count)
        {
            throw file.Error(
                "CheckpointMismatch",
                $"the checkpoint has gone as far as replicate {tally.Reach}. Pass a -Count of at least that, or give another -CheckpointPath."
            );
        }

        return tally;
    }

    private bool TryAddVotes(Vote?[] votes, BootstrapTally tally)
    {
        foreach (Vote? vote in votes)
        {
            if (vote is not { Low: >= 0, Forward: >= 0, Backward: >= 0, Undirected: >= 0 })
            {
                return false;
            }

            EdgeVotes own = vote.ToVotes();
            int[] ofPag = [own.PartlyLowToHigh, own.PartlyHighToLow, own.Bidirected];
            long total = (long)vote.Forward + vote.Backward + vote.Undirected + ofPag.Sum(count => (long)count);
            long nodeCount = dataset.Variables.Count * (learner.Lag + 1L);
            bool fits = vote.Low < vote.High && vote.High < nodeCount && total > 0 && total <= tally.DoneCount;
            fits &= Array.TrueForAll(ofPag, count => count == 0 || (count > 0 && learner is FciLearner));
            fits &= (uint)own.ShapeLowToHigh <= own.LowToHigh && (uint)own.ShapeHighToLow <= own.HighToLow;
            if (!fits || !tally.Votes.TryAdd(new Pair(vote.Low, vote.High), own))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Low and High number the variables, and with lags their past, as <see cref="NameIndex"/> does.</summary>
    private sealed record Vote(
        int Low,
        int High,
        int Forward,
        int Backward,
        int Undirected,
        int? ForwardByShape = null,
        int? BackwardByShape = null,
        int? PartlyForward = null,
        int? PartlyBackward = null,
        int? Bidirected = null
    )
    {
        public static Vote Of(Pair pair, EdgeVotes votes) =>
            new(pair.Low, pair.High, votes.LowToHigh, votes.HighToLow, votes.Undirected)
            {
                ForwardByShape = UnlessZero(votes.ShapeLowToHigh),
                BackwardByShape = UnlessZero(votes.ShapeHighToLow),
                PartlyForward = UnlessZero(votes.PartlyLowToHigh),
                PartlyBackward = UnlessZero(votes.PartlyHighToLow),
                Bidirected = UnlessZero(votes.Bidirected),
            };

        public EdgeVotes ToVotes() =>
            new(Forward, Backward, Undirected, ForwardByShape ?? 0, BackwardByShape ?? 0)
            {
                PartlyLowToHigh = PartlyForward ?? 0,
                PartlyHighToLow = PartlyBackward ?? 0,
                Bidirected = Bidirected ?? 0,
            };

        private static int? UnlessZero(int count) => count > 0 ? count : null;
    }

    private sealed record Warning(int Replicate, string Message);

    private sealed record Document(
        string Format,
        int Version,
        string Data,
        string Settings,
        int DoneBelow,
        int[] DoneAbove,
        long TestCount,
        int Warned,
        Vote[] Votes,
        Warning? Warning = null,
        bool? HasCorrectedGaps = null
    );
}
