using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>What the user said a column is.</summary>
internal enum Role
{
    /// <summary>Nothing: every guess applies.</summary>
    Unstated,
    Excluded,

    /// <summary>Wanted, so never left out, but its kind is guessed.</summary>
    Kept,
    Categorical,
    Continuous,

    /// <summary>Categorical, with an empty cell as one more level.</summary>
    BlankAsLevel,

    /// <summary>No variable, but how often each row occurred.</summary>
    Count,

    /// <summary>No variable, but when each row was taken.</summary>
    Time,
}

/// <summary>Gives a table's columns usable names, and applies -Column, -Categorical and the like to them.</summary>
internal static class ColumnSelection
{
    /// <summary>Empty names become V and the column's number; a repeated name gets _2, _3 and so on.</summary>
    public static string[] UniqueNames(IReadOnlyList<string> header)
    {
        HashSet<string> taken = [.. header],
            used = [];
        Dictionary<string, int> lastSuffix = [];
        string[] names = new string[header.Count];
        for (int column = 0; column < names.Length; column++)
        {
            string wanted = header[column].Length > 0 ? header[column] : $"V{column + 1}",
                name = wanted;
            bool isOwn = header[column].Length > 0 && used.Add(wanted);
            while (!isOwn && !taken.Add(name))
            {
                name = $"{wanted}_{lastSuffix[wanted] = lastSuffix.GetValueOrDefault(wanted, 1) + 1}";
            }

            names[column] = name;
        }

        return names;
    }

    /// <summary>Each column's role, and where to cut it if the user has said so.</summary>
    public static Role[] RolesOf(string[] names, TableSource source, out double[]?[] cutPoints)
    {
        cutPoints = new double[names.Length][];
        ColumnOptions options = source.Options;
        if (options.Network is { } network)
        {
            return network.RolesOf(names, source);
        }

        Match[] wanted = Find(names, options.Column, "-Column", source),
            excluded = Find(names, options.ExcludeColumn, "-ExcludeColumn", source);
        Match[] categorical = Find(names, options.Categorical, "-Categorical", source),
            continuous = Find(names, options.Continuous, "-Continuous", source);
        (Match Match, double[]? Points)[] cuts = FindCuts(names, source);
        Match[] changes = Find(names, options.Time.Differences, "-Difference", source);
        for (int i = 0; i < names.Length; i++)
        {
            // A wildcard takes only what is a measurement anyway.
            continuous[i] = changes[i] == Match.Name ? Match.Name : continuous[i];
            continuous[i] = cuts[i].Match > continuous[i] ? cuts[i].Match : continuous[i];
            cutPoints[i] = cuts[i].Points;
        }

        Match[] blank = Find(names, options.BlankAsLevel, "-BlankAsLevel", source);
        int counts = options.CountColumn is null ? -1 : FindCounts(names, options.CountColumn, source);
        string RivalOf(int i) => cuts[i].Match == continuous[i] ? "-Bins" : changes[i] == Match.Name ? "-Difference" : "-Continuous";
        Role[] roles = new Role[names.Length];
        for (int i = 0; i < roles.Length; i++)
        {
            roles[i] =
                i == counts ? Role.Count
                : excluded[i] != Match.None || (options.Column.Count > 0 && wanted[i] == Match.None) ? Role.Excluded
                : blank[i] > continuous[i] ? Role.BlankAsLevel
                : categorical[i] > continuous[i] ? Role.Categorical
                : continuous[i] > categorical[i] ? Role.Continuous
                : categorical[i] != Match.None
                    ? throw source.Error(
                        "ConflictingColumnOptions",
                        $"'{names[i]}' matches both -Categorical and {RivalOf(i)}. Name it exactly in one of them."
                    )
                : wanted[i] != Match.None ? Role.Kept
                : Role.Unstated;
        }

        return roles;
    }

    /// <summary>The most specific pattern wins.</summary>
    private static (Match Match, double[]? Points)[] FindCuts(string[] names, TableSource source)
    {
        (Match Match, double[]? Points)[] cuts = new (Match, double[]?)[names.Length];
        foreach ((string pattern, double[] points) in source.Options.CutPoints)
        {
            foreach ((int column, Match match) in Find(names, [pattern], "-Bins", source).Index())
            {
                cuts[column] = match > cuts[column].Match ? (match, points) : cuts[column];
            }
        }

        return cuts;
    }

    private static int FindCounts(string[] names, string wanted, TableSource source)
    {
        NameIndex index = new(names);
        return index.Find(wanted) >= 0
            ? Array.IndexOf(names, index[index.Find(wanted)])
            : throw source.Error(
                "UnknownColumn",
                $"-CountColumn names '{wanted}', but there is no such column. Did you mean '{index.Nearest(wanted)}'?"
            );
    }

    private static Match[] Find(string[] names, IReadOnlyList<string> patterns, string parameter, TableSource source)
    {
        Match[] matches = new Match[names.Length];
        foreach (string pattern in patterns)
        {
            int exact = Array.IndexOf(names, pattern);
            int[] found =
                exact >= 0 ? [exact] : [.. Enumerable.Range(0, names.Length).Where(i => source.Options.Matches(pattern, names[i]))];
            Match match =
                exact >= 0 || !pattern.AsSpan().ContainsAny("*?[") ? Match.Name
                : pattern == "*" ? Match.Everything
                : Match.Pattern;
            if (found.Length == 0 && match == Match.Name)
            {
                throw source.Error(
                    "UnknownColumn",
                    $"{parameter} names '{pattern}', but there is no such column. Did you mean '{new NameIndex(names).Nearest(pattern)}'?"
                );
            }

            if (found.Length == 0)
            {
                source.Warn($"{parameter} '{pattern}' matches no column.");
            }

            Array.ForEach(found, i => matches[i] = match > matches[i] ? match : matches[i]);
        }

        return matches;
    }

    /// <summary>From least to most specific.</summary>
    private enum Match
    {
        None,
        Everything,
        Pattern,
        Name,
    }
}
