using System.Management.Automation;
using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.PowerShell.Parameters;

/// <summary>Reads the arguments of -Required, -Forbidden and -Tier.</summary>
internal static class KnowledgeArguments
{
    /// <summary>A wildcard stands for every variable that it matches, but joins one to itself only where a lag is named.</summary>
    public static BnConstraint[] Constraints(object[]? arguments, NameIndex names, bool hasLags)
    {
        // Without lags, an edge within the row is the only kind, and is stored as it always was.
        BnConstraint Plain(BnConstraint edge) => edge.Lag == 0 && !hasLags ? edge with { Lag = null } : edge;
        BnConstraint Read(PSObject item) => Plain(ConstraintOf(item, names));
        return [.. EdgeArguments.Flatten(arguments).SelectMany(item => Expand(Read(item), item.BaseObject is string, names))];
    }

    /// <summary>
    /// A variable goes to the tier that names it or else to the first whose wildcard matches it, so '*' can stand for the rest.
    /// </summary>
    public static string[][] Tiers(object[]? arguments, NameIndex names)
    {
        string[][] patterns = [.. (arguments ?? []).Select(tier => EdgeArguments.Flatten(tier).Select(item => $"{item}").ToArray())];
        HashSet<string> placed =
        [
            .. patterns.SelectMany(tier => tier).Where(pattern => names.Find(pattern) >= 0).Select(name => names[names.Find(name)]),
        ];
        IEnumerable<string> Expand(string pattern) =>
            names.Find(pattern) >= 0 || !WildcardPattern.ContainsWildcardCharacters(pattern) ? [names[names.Resolve(pattern)]]
            : MatchesOf(pattern, names) is [_, ..] matches ? matches.Where(placed.Add)
            : throw new BnException(
                "UnknownVariable",
                $"No variable matches '{pattern}' in -Tier. Did you mean '{names.Nearest(pattern)}'?"
            );
        return [.. patterns.Select(tier => tier.SelectMany(Expand).ToArray())];
    }

    private static BnConstraint ConstraintOf(PSObject argument, NameIndex names)
    {
        if (argument.BaseObject is string text)
        {
            return BnConstraint.Parse(text, names, side => MatchesOf(side, names).Length > 0);
        }

        MarkedEdge edge = EdgeArguments.FieldsOf(argument)
            ?? throw new BnException(
                "InvalidConstraint",
                $"'{argument}' is not an edge. Pass 'A->B', 'A--B', or an object with From, To and perhaps Kind (Directed or Undirected)."
            );
        if (edge is { FromMark: EdgeMark.Tail, ToMark: EdgeMark.Tail })
        {
            return new BnConstraint(edge.From, edge.To, EdgeKind.Undirected) { Lag = edge.Lag };
        }

        BnEdge arrow = edge.ToEdge() is { Kind: EdgeKind.Directed } directed ? directed : throw BnConstraint.Unsupported($"{edge}");
        return new BnConstraint(arrow.From, arrow.To) { Lag = edge.Lag };
    }

    // Names in text keep the case they were typed in: checkpoints hold their fingerprint.
    private static IEnumerable<BnConstraint> Expand(BnConstraint edge, bool isText, NameIndex names)
    {
        if (names.Find(edge.From) >= 0 && names.Find(edge.To) >= 0)
        {
            return [isText ? edge : edge with { From = names[names.Find(edge.From)], To = names[names.Find(edge.To)] }];
        }

        string[] Side(string side) =>
            names.Find(side) < 0 && MatchesOf(side, names) is [_, ..] matches ? matches : [names[names.Resolve(side)]];
        string[] heads = Side(edge.To);
        return Side(edge.From)
            .SelectMany(from => heads.Where(to => to != from || edge.Lag > 0).Select(to => edge with { From = from, To = to }));
    }

    private static string[] MatchesOf(string pattern, NameIndex names) =>
        WildcardPattern.ContainsWildcardCharacters(pattern) ? Array.FindAll(names.Names, name => Wildcards.Matches(pattern, name)) : [];
}
