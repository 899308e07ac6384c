using System.Globalization;
using FastBns.Formats.Files;

namespace FastBns.Formats.Networks;

/// <summary>Writes BIF in the layout of the bnlearn repository, which every reader takes.</summary>
internal static class BifWriter
{
    public static void Write(BnNetwork network, TextWriter output)
    {
        static string List(IEnumerable<string> names) => string.Join(", ", names.Select(WordText.Encode));
        output.WriteLine($"network {WordText.Encode(network.Name.Length > 0 ? network.Name : "unknown")} {{\n}}");
        foreach (BnNetworkNode node in network.Nodes)
        {
            output.WriteLine(
                $"variable {WordText.Encode(node.Name)} {{\n  type discrete [ {node.Levels.Count} ] {{ {List(node.Levels)} }};\n}}"
            );
        }

        foreach ((int number, BnNetworkNode node) in network.Nodes.Index())
        {
            IReadOnlyList<string>[] parentLevels = Array.ConvertAll(network.ParentNumbers[number], parent => network.Nodes[parent].Levels);
            output.WriteLine(
                $"probability ( {WordText.Encode(node.Name)}{(parentLevels.Length > 0 ? " | " : "")}{List(node.Parents)} ) {{"
            );
            foreach ((int combination, double[] distribution) in node.Table.Chunk(node.Levels.Count).Index())
            {
                string lead = parentLevels.Length == 0 ? "table" : $"({List(BifTable.LevelsOf(combination, parentLevels))})";
                output.WriteLine(
                    $"  {lead} {string.Join(", ", distribution.Select(value => value.ToString(CultureInfo.InvariantCulture).ToLowerInvariant()))};"
                );
            }

            output.WriteLine("}");
        }
    }
}
