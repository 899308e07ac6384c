namespace FastBns.Data;

/// <summary>How a test or a score takes the measurements of a table.</summary>
internal enum MeasurementView
{
    /// <summary>As bins where they have bins, and otherwise by straight lines.</summary>
    AsImported,

    /// <summary>By straight lines through their values, binned or not.</summary>
    StraightLines,

    /// <summary>By curves through their values, binned or not.</summary>
    Curves,
}
