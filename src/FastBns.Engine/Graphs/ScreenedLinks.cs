namespace FastBns.Graphs;

/// <summary>
/// In a table that has the past in columns of its own, the edges that passed the screen of lags. No others may be learned.
/// </summary>
/// <param name="FromPast">The arrows from the past. Nothing points into the past.</param>
/// <param name="InRow">The pairs within the row; null if any may be joined.</param>
internal sealed record ScreenedLinks(IReadOnlyList<BnConstraint> FromPast, IReadOnlyList<BnConstraint>? InRow);
