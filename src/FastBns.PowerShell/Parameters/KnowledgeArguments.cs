using System.Collections;
using System.Management.Automation;
using FastBns.Data;

namespace FastBns.PowerShell.Parameters;

/// <summary>Reads the arguments of -Required, -Forbidden and -Tier.</summary>
internal static class KnowledgeArguments
{
    public static BnConstraint[] Constraints(object[]? arguments, NameIndex names) =>
        [
            .. Flatten(arguments)
                .Select(argument =>
                {
                    if (argument.BaseObject is string text)
                    {
                        return BnConstraint.Parse(text, names);
                    }

                    string? Read(string name) =>
                        argument.BaseObject is ValueType
                            ? null
                            : Records
                                .Fields(argument)
                                .FirstOrDefault(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                                .Value?.ToString();
                    EdgeKind kind = EdgeKind.Directed;
                    return
                        Read("From") is { } from
                        && Read("To") is { } to
                        && (
                            Read("Kind") is not { Length: > 0 } stated
                            || (Enum.TryParse(stated, ignoreCase: true, out kind) && Enum.IsDefined(kind))
                        )
                        ? new BnConstraint(names[names.Resolve(from)], names[names.Resolve(to)], kind)
                        : throw new BnException(
                            "InvalidConstraint",
                            $"'{argument}' is not an edge. Pass 'A->B', 'A--B', or an object with From, To and perhaps Kind (Directed or Undirected)."
                        );
                }),
        ];

    /// <summary>A variable goes to the tier that names it or else to the first whose wildcard matches it, so '*' can stand for the rest.</summary>
    public static string[][] Tiers(object[]? arguments, NameIndex names)
    {
        string[][] patterns = [.. (arguments ?? []).Select(tier => Flatten(tier).Select(pattern => pattern.ToString()).ToArray())];
        HashSet<string> placed =
        [
            .. patterns.SelectMany(tier => tier).Where(pattern => names.Find(pattern) >= 0).Select(name => names[names.Find(name)]),
        ];
        IEnumerable<string> Expand(string pattern) =>
            names.Find(pattern) >= 0 || !WildcardPattern.ContainsWildcardCharacters(pattern) ? [names[names.Resolve(pattern)]]
            : Array.FindAll(names.Names, name => Wildcards.Matches(pattern, name)) is [_, ..] matches ? matches.Where(placed.Add)
            : throw new BnException(
                "UnknownVariable",
                $"No variable matches '{pattern}' in -Tier. Did you mean '{names.Nearest(pattern)}'?"
            );
        return [.. patterns.Select(tier => tier.SelectMany(Expand).ToArray())];
    }

    private static IEnumerable<PSObject> Flatten(object? argument) =>
        argument is null
            ? []
            : PSObject.AsPSObject(argument) switch
            {
                { BaseObject: IEnumerable items and not (string or IDictionary) } => items.Cast<object?>().SelectMany(Flatten),
                PSObject single => [single],
            };
}
