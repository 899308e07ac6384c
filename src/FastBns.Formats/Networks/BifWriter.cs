using System.Globalization;

namespace FastBns.Formats.Networks;

/// <summary>Writes BIF in the layout of the bnlearn repository, which every reader takes.</summary>
internal static class BifWriter
{
    public static void Write(BnNetwork network, TextWriter output)
    {
        static string List(IEnumerable<string> names) => string.Join(", ", names.Select(BifText.Encode));
        output.WriteLine($"network {BifText.Encode(network.Name.Length > 0 ? network.Name : "unknown")} {{\n}}");
        foreach (BnNetworkNode node in network.Nodes)
        {
            output.WriteLine($"variable {BifText.Encode(node.Name)} {{\n  type discrete [ {node.Levels.Count} ] {{ {List(node.Levels)} }};\n}}");
        }

        foreach ((int number, BnNetworkNode node) in network.Nodes.Index())
        {
            IReadOnlyList<string>[] parentLevels = Array.ConvertAll(network.ParentNumbers[number], parent => network.Nodes[parent].Levels);
            output.WriteLine($"probability ( {BifText.Encode(node.Name)}{(parentLevels.Length > 0 ? " | " : "")}{List(node.Parents)} ) {{");
            foreach ((int combination, double[] distribution) in node.Table.Chunk(node.Levels.Count).Index())
            {
                string lead = parentLevels.Length == 0 ? "table" : $"({List(BifText.LevelsOf(combination, parentLevels))})";
                output.WriteLine($"  {lead} {string.Join(", ", distribution.Select(value => value.ToString(CultureInfo.InvariantCulture).ToLowerInvariant()))};");
            }

            output.WriteLine("}");
        }
    }
}
