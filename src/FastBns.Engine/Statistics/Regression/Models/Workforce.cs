using FastBns.Scheduling;

namespace FastBns.Regression;

/// <summary>The threads of one fit. Fits that run side by side have no crew of their own.</summary>
internal readonly record struct Workforce(WorkerCrew? Crew, CancellationToken Cancellation)
{
    public Workforce(WorkerCrew crew)
        : this(crew, crew.Cancellation) { }

    public Workforce Alone => new(null, Cancellation);

    public void ForEach(int count, Action<int> body)
    {
        CancellationToken cancellation = Cancellation;
        WorkerCrew.ForEach(count > 1 ? Crew : null, count, i =>
        {
            cancellation.ThrowIfCancellationRequested();
            body(i);
        });
    }

    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> convert)
    {
        TResult[] results = new TResult[items.Count];
        ForEach(results.Length, i => results[i] = convert(items[i]));
        return results;
    }
}
