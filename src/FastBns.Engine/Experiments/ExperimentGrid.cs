namespace FastBns.Experiments;

/// <summary>The configurations to measure: every combination of these lists.</summary>
internal sealed record ExperimentGrid
{
    public IReadOnlyList<int> Threads { get; init; } = [1];

    public IReadOnlyList<int> GroupSizes { get; init; } = [1];

    public IReadOnlyList<Granularity> Granularities { get; init; } = [Granularity.CiTest];

    public IReadOnlyList<SearchStrategy> Searches { get; init; } = [SearchStrategy.Lexicographic];

    /// <summary>Empty for all the rows.</summary>
    public IReadOnlyList<int> SampleSizes { get; init; } = [];

    /// <summary>Each adds a row beside every configuration it applies to.</summary>
    public IReadOnlyList<Ablation> Ablations { get; init; } = [];

    public int Repeat { get; init; } = 3;

    /// <summary>Runs one thread only, and replays its costs for the other thread counts.</summary>
    public bool Simulate { get; init; }

    public PcSettings Settings { get; init; } = new();

    public IEnumerable<Configuration> Configurations() =>
        from search in Searches.Distinct()
        from granularity in Granularities.Distinct()
        from groupSize in GroupSizes.Distinct()
        from threads in Threads.Distinct()
        from without in Ablations.Prepend(Ablation.None).Distinct()
        where without == Ablation.None || (search == SearchStrategy.Lexicographic && granularity != Granularity.Sample)
        select new Configuration(threads, groupSize, granularity, search, without);

    public void Check(BnDataset dataset)
    {
        string? problem =
            SampleSizes.Any(size => size > dataset.RowCount)
                ? $"'{dataset.Name}' has only {dataset.RowCount} rows. Lower -SampleSize, or draw more with New-BnSample."
            : Simulate && Searches.Contains(SearchStrategy.Guided)
                ? "-Simulate replays the paper's schedules. Use it with -Search Lexicographic."
            : Ablations.Any(ablation => Configurations().All(configuration => configuration.Without != ablation))
                ? "-Without changes the paper's scheme. Use it with -Search Lexicographic and -Granularity CiTest or Edge."
            : dataset.IsContinuous && (Ablations.Contains(Ablation.FeatureMajorStorage) || Granularities.Contains(Granularity.Sample))
                ? $"Fisher's z reads no rows for a test, so there are none to split or to store otherwise. Import '{dataset.Name}' with -Bins."
            : null;
        if (problem is not null)
        {
            throw new BnException("InvalidSetting", problem);
        }
    }
}

internal sealed record Configuration(int Threads, int GroupSize, Granularity Granularity, SearchStrategy Search, Ablation Without);
