using System.IO.Enumeration;
using System.Text.RegularExpressions;
using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Graphs;

namespace FastBns.Formats.Graphs;

/// <summary>Reads Tetrad's knowledge file: tiers, and arrows that are forbidden or required, singly or between groups.</summary>
internal sealed partial class KnowledgeReader(InputFile file, NameIndex names, Action<string> warn)
{
    private const int BytesPerConstraint = 150;

    private readonly SortedDictionary<int, Tier> tiers = [];
    private readonly List<BnConstraint> required = [];
    private readonly List<BnConstraint> forbidden = [];

    // Files list columns that an import leaves out, such as row numbers, so only a required arrow must be found.
    private readonly List<string> absent = [];

    // The first of a group's two lines, while the second is awaited.
    private string[]? tails;
    private int line;

    public static StatedKnowledge Read(string path, NameIndex names, Action<string> warn) =>
        InputFile.Read(path, file => new KnowledgeReader(file, names, warn).Read());

    [GeneratedRegex(@"\A(?<number>[0-9]{1,9})(?<rules>[*-]*)\z")]
    private static partial Regex TierLead();

    private StatedKnowledge Read()
    {
        using StringReader lines = new(file.ReadAllText());
        string? section = null;
        for (line = 1; lines.ReadLine() is { } text; line++)
        {
            string[] words = text.Split("//")[0].Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries);
            string? heading = words is [string only] ? only.ToUpperInvariant() : null;
            if (heading is "ADDTEMPORAL" or "FORBIDDIRECT" or "REQUIREDIRECT" or "FORBIDDENGROUP" or "REQUIREDGROUP" or "/KNOWLEDGE")
            {
                CheckGroupIsWhole();
                section = heading;
            }
            else if (words.Length > 0)
            {
                ReadLine(section, words);
            }
        }

        CheckGroupIsWhole();
        if (section is null)
        {
            throw NotKnowledge();
        }

        List<string[]> members = PlaceInTiers();
        if (absent.Count > 0)
        {
            ReportAbsent(hasOthers: members.Count + required.Count + forbidden.Count > 0);
        }

        return new StatedKnowledge([.. required.Distinct()], [.. forbidden.Distinct()], members);
    }

    private void ReadLine(string? section, string[] words)
    {
        List<BnConstraint> list = section is "REQUIREDIRECT" or "REQUIREDGROUP" ? required : forbidden;
        if (list == required && Array.Find(words, word => MatchesOf(word).Length == 0) is { } unknown)
        {
            throw file.Error("UnknownVariable", $"the data has no variable {Wording.Quote(unknown)}. {Guess(unknown)}", line);
        }

        switch (section)
        {
            case "ADDTEMPORAL":
                ReadTier(words);
                break;
            case "FORBIDDIRECT" or "REQUIREDIRECT" when words is [string from, string to]:
                AddArrows(list, Expand(from), Expand(to));
                break;
            case "FORBIDDIRECT" or "REQUIREDIRECT":
                throw Error("an arrow needs two names, its cause and its effect. Write a space in a name as a full stop.");
            case "FORBIDDENGROUP" or "REQUIREDGROUP" when tails is null:
                tails = [.. words.SelectMany(Expand)];
                break;
            case "FORBIDDENGROUP" or "REQUIREDGROUP":
                AddArrows(list, tails, [.. words.SelectMany(Expand)]);
                tails = null;
                break;
            default:
                throw NotKnowledge();
        }
    }

    private void ReadTier(string[] words)
    {
        if (TierLead().Match(words[0]) is not { Success: true } lead)
        {
            throw Error($"a tier begins with its number, not {Wording.Quote(words[0])}. Write it as in '1 Age Sex'.");
        }

        int number = int.Parse(lead.Groups["number"].Value, System.Globalization.CultureInfo.InvariantCulture);
        Tier tier = tiers[number] = tiers.GetValueOrDefault(number) ?? new Tier();
        tier.Rules += lead.Groups["rules"].Value;
        foreach (string word in words[1..])
        {
            (Find(word) is null ? tier.Matched : tier.Named).AddRange(Expand(word));
        }
    }

    /// <summary>As in -Tier, a variable goes to the tier that names it, or else to the first whose wildcard matches it.</summary>
    private List<string[]> PlaceInTiers()
    {
        HashSet<string> placed = [.. tiers.Values.SelectMany(tier => tier.Named)];
        List<string[]> members = [];
        foreach (Tier tier in tiers.Values)
        {
            members.Add([.. tier.Named.Union(tier.Matched.Except(placed))]);
            placed.UnionWith(members[^1]);
        }

        // A * forbids arrows within the tier, and a - lets it cause only the next. An arrow that is required in so many words stays.
        line = 0;
        List<BnConstraint> ruledOut = [];
        foreach ((int place, Tier tier) in tiers.Values.Index())
        {
            AddArrows(ruledOut, members[place], tier.Rules.Contains('*') ? members[place] : []);
            AddArrows(ruledOut, members[place], tier.Rules.Contains('-') ? [.. members.Skip(place + 2).SelectMany(later => later)] : []);
        }

        forbidden.AddRange(ruledOut.Except(required));
        return members.FindAll(tier => tier.Length > 0);
    }

    private void AddArrows(List<BnConstraint> list, string[] from, string[] to)
    {
        file.Charge((long)BytesPerConstraint * from.Length * to.Length, line, "its arrows");
        list.AddRange(from.SelectMany(tail => to.Where(head => head != tail).Select(head => new BnConstraint(tail, head))));
    }

    /// <summary>Tetrad writes a space in a name as a full stop.</summary>
    private string? Find(string word) =>
        names.Find(word) is >= 0 and int found
            ? names[found]
            : Array.Find(names.Names, name => name.Replace(' ', '.').Equals(word, StringComparison.OrdinalIgnoreCase));

    private string[] MatchesOf(string word) =>
        Find(word) is { } found ? [found] : Array.FindAll(names.Names, name => FileSystemName.MatchesSimpleExpression(word, name));

    private string[] Expand(string word)
    {
        string[] matches = MatchesOf(word);
        if (matches.Length == 0)
        {
            absent.Add(word);
        }

        return matches;
    }

    private void ReportAbsent(bool hasOthers)
    {
        string listed = Wording.Names(absent.Distinct(), 6);
        if (!hasOthers)
        {
            throw file.Error("UnknownVariable", $"the data has none of {listed}. Check that the file belongs to this table.");
        }

        warn($"The knowledge about {listed} was left out, since the data has no such variable. If one is misspelt, correct the file.");
    }

    private string Guess(string word) => $"Did you mean {Wording.Quote(names.Nearest(word)!)}?";

    private void CheckGroupIsWhole()
    {
        if (tails is not null)
        {
            throw Error("a group needs two lines, its causes and then its effects. Add the second.");
        }
    }

    private BnException NotKnowledge() =>
        Error("expected addtemporal, forbiddirect or requiredirect. Check that this is a knowledge file of Tetrad.");

    private BnException Error(string problem) => file.Error("InvalidKnowledge", problem, line);

    private sealed class Tier
    {
        public string Rules { get; set; } = "";

        public List<string> Named { get; } = [];

        public List<string> Matched { get; } = [];
    }
}
