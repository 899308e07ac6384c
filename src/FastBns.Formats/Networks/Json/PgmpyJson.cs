using System.Text.Json;
using System.Text.RegularExpressions;
using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Graphs;
using FastBns.Networks;

namespace FastBns.Formats.Networks;

/// <summary>Reads the JSON in which pgmpy ships the linear-Gaussian networks of the bnlearn repository.</summary>
internal static partial class PgmpyJson
{
    private const string Intercept = "(Intercept)";

    // The distributions come last, after a line or more for every node and arc.
    private const int BytesToSearch = 1 << 23;

    public static bool Recognizes(InputFile file) =>
        file.PeekText() is ['{', ..] && DistributionsField().IsMatch(file.PeekText(BytesToSearch));

    public static BnNetwork Read(InputFile file)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(
                file.ReadAllText(),
                new JsonDocumentOptions { AllowDuplicateProperties = false }
            );
            return Build(document.RootElement, file);
        }
        catch (JsonException damage)
        {
            throw file.Error(
                "InvalidNetwork",
                "the JSON is damaged or incomplete. Get the file again.",
                damage.LineNumber + 1 ?? 0,
                damage
            );
        }
        catch (FormatException damage)
        {
            throw file.Error(
                "InvalidNetwork",
                $"{damage.Message}. Of pgmpy's JSON, FastBns reads linear-Gaussian networks. Check the file."
            );
        }
    }

    private static BnNetwork Build(JsonElement root, InputFile file)
    {
        JsonElement distributions = FieldOf(root, "cpds");
        string[] names = NamesIn(FieldOf(root, "nodes"), "its nodes");
        Damage.Unless(names.Length > 0, "it has no nodes");
        Dictionary<string, int> numbers = names.Index().ToDictionary(name => name.Item, name => name.Index);
        LinearNode[] nodes = Array.ConvertAll(names, name => NodeOf(name, FieldOf(distributions, name), numbers));
        int[][] parents = Array.ConvertAll(nodes, node => Array.ConvertAll(node.Parents, parent => numbers[parent]));
        List<string> cycle = Dag.FindCycle(parents).ConvertAll(node => names[node]);
        Damage.Unless(cycle.Count == 0, $"there is a cycle among {Wording.Names(cycle)}");
        if (FieldOf(root, "arcs") is { ValueKind: JsonValueKind.Array } arcs)
        {
            HashSet<string> stated = [.. arcs.EnumerateArray().Select(arc => string.Join(" -> ", NamesIn(arc, "the ends of an arc")))];
            stated.SymmetricExceptWith(nodes.SelectMany(node => node.Parents.Select(parent => $"{parent} -> {node.Name}")));
            Damage.Unless(
                stated.Count == 0,
                $"its arcs and its distributions differ on {Wording.List(stated.Order(StringComparer.Ordinal), 3)}"
            );
        }

        return LinearNode.ToNetwork(file.Name, nodes, file.Limits.Cancellation);
    }

    private static LinearNode NodeOf(string name, JsonElement distribution, Dictionary<string, int> known)
    {
        string quoted = Wording.Quote(name);
        JsonElement coefficients = FieldOf(distribution, "coefficients");
        Damage.Unless(coefficients.ValueKind == JsonValueKind.Object, $"{quoted} has no coefficients");
        string[] parents = NamesIn(FieldOf(distribution, "parents"), $"the parents of {quoted}");
        Damage.Unless(Array.TrueForAll(parents, known.ContainsKey), $"a parent of {quoted} is no node");
        Damage.Unless(coefficients.EnumerateObject().Count() == parents.Length + 1, $"{quoted} has not one coefficient for each parent");
        double variance = NumberIn(FieldOf(distribution, "variance"), $"the variance of {quoted}");
        Damage.Unless(variance > 0, $"the variance of {quoted} is not above zero");
        double CoefficientOf(string term) => NumberIn(FieldOf(coefficients, term), $"the coefficient of {Wording.Quote(term)} in {quoted}");
        return new LinearNode(name, parents, CoefficientOf(Intercept), Array.ConvertAll(parents, CoefficientOf), variance);
    }

    private static JsonElement FieldOf(JsonElement holder, string name) =>
        holder.ValueKind == JsonValueKind.Object && holder.TryGetProperty(name, out JsonElement field) ? field : default;

    private static string[] NamesIn(JsonElement list, string what)
    {
        bool areTexts = list.ValueKind == JsonValueKind.Array && list.EnumerateArray().All(item => item.ValueKind == JsonValueKind.String);
        string[] names = areTexts ? [.. list.EnumerateArray().Select(item => item.GetString()!)] : [];
        Damage.Unless(
            areTexts && !names.Contains("") && names.Distinct().Count() == names.Length,
            $"{what} are not a list of different names"
        );
        return names;
    }

    /// <summary>R writes a number as a list of one.</summary>
    private static double NumberIn(JsonElement value, string what)
    {
        JsonElement only = value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 1 ? value[0] : value;
        double number = only.ValueKind == JsonValueKind.Number ? only.GetDouble() : double.NaN;
        Damage.Unless(double.IsFinite(number), $"{what} is not one number");
        return number;
    }

    [GeneratedRegex(""" "cpds" \s* : \s* \{ """, RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex DistributionsField();
}
