namespace FastBns;

/// <summary>A problem the caller can cure. The message says how.</summary>
public sealed class BnException : Exception
{
    internal BnException(string errorId, string message, Exception? cause = null)
        : base(message, cause) => ErrorId = errorId;

    /// <summary>A name for the kind of problem that stays the same in every release.</summary>
    public string ErrorId { get; }
}
