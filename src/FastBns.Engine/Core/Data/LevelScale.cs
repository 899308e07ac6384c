namespace FastBns.Data;

/// <summary>A variable that runs from low to high: a measurement, a category of numbers, or one of two levels.</summary>
/// <param name="Scores">Each row's place on the scale.</param>
/// <param name="Low">Words for its low end.</param>
/// <param name="High">Words for its high end.</param>
internal sealed record LevelScale(BnVariable Scores, string Low, string High)
{
    // Two levels run in the order listed, unless the first is one of these.
    private static readonly string[] HighWords = ["HIGH", "TRUE", "YES", "LARGE", "BIG", "ABOVE"];

    /// <summary>Null for a category whose levels have no order.</summary>
    public static LevelScale? Of(BnVariable variable)
    {
        string name = variable.Name;
        if (variable.Measurements is { } values)
        {
            return new LevelScale(new BnVariable(name, values), $"lower {name}", $"higher {name}");
        }

        double[] numbers = [.. variable.Levels.Select(label => Number.ParsePlain(label) ?? double.NaN)];
        bool isNumeric = Array.TrueForAll(numbers, double.IsFinite);
        if (variable.Levels is [string first, string second])
        {
            bool isReversed = isNumeric ? numbers[0] > numbers[1] : HighWords.Contains(first.ToUpperInvariant());
            return isReversed
                ? new LevelScale(ScoresOf(variable, [1, 0]), $"{name} = {second}", $"{name} = {first}")
                : new LevelScale(ScoresOf(variable, [0, 1]), $"{name} = {first}", $"{name} = {second}");
        }

        return isNumeric ? new LevelScale(ScoresOf(variable, numbers), $"lower {name}", $"higher {name}") : null;
    }

    private static BnVariable ScoresOf(BnVariable variable, double[] scoreOfLevel)
    {
        double[] scoreOfCode = [.. scoreOfLevel, double.NaN],
            scores = new double[variable.Length];
        for (int row = 0; row < scores.Length; row++)
        {
            scores[row] = scoreOfCode[variable.Codes![row]];
        }

        return new BnVariable(variable.Name, scores);
    }
}
