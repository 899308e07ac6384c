using FastBns.Data;

namespace FastBns;

/// <summary>What the settings of every learner share.</summary>
internal static class SettingRules
{
    public static void Check(bool holds, string message)
    {
        if (!holds)
        {
            throw new BnException("InvalidSetting", message);
        }
    }

    public static void CheckLag(int lag) => Check(lag is >= 0 and <= LaggedName.MaxLag, "Lag must be from 0 to 10,000.");

    /// <summary>Nothing for a run without lags.</summary>
    public static string LagText(int lag, string prefix) => lag == 0 ? "" : FormattableString.Invariant($"{prefix}{lag}");

    public static IReadOnlyList<IReadOnlyList<string>> CopyOf(IReadOnlyList<IReadOnlyList<string>> tiers) =>
        ReadableList.Of<IReadOnlyList<string>>([.. tiers.Select(names => ReadableList.Of([.. names]))]);
}
