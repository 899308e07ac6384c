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

    public static IReadOnlyList<IReadOnlyList<string>> CopyOf(IReadOnlyList<IReadOnlyList<string>> tiers) =>
        ReadableList.Of<IReadOnlyList<string>>([.. tiers.Select(names => ReadableList.Of([.. names]))]);
}
