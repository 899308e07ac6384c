namespace FastBns.Scheduling;

/// <summary>Told how many stopwatch ticks a worker spent on a visit or, where the rows are split, on its share of a test.</summary>
internal delegate void VisitObserver(int worker, int depth, int subject, long ticks);
