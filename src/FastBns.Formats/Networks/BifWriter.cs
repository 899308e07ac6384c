using FastBns.Formats.Files;

namespace FastBns.Formats.Networks;

/// <summary>Writes BIF in the layout of the bnlearn repository, which every reader takes.</summary>
internal static class BifWriter
{
    public static void Write(BnNetwork network, TextWriter output)
    {
        static string List(IEnumerable<string> levels) => string.Join(", ", levels.Select(WordText.ForBifLevel));
        output.WriteLine($"network {WordText.ForBifName(network.Name.Length > 0 ? network.Name : "unknown")} {{");
        foreach ((string name, string value) in FittingNote.PropertiesOf(network))
        {
            output.WriteLine($"  property {name} = \"{value}\";");
        }

        output.WriteLine("}");
        foreach (BnNetworkNode node in network.Nodes)
        {
            output.WriteLine(
                $"variable {WordText.ForBifName(node.Name)} {{\n  type discrete [ {node.Levels.Count} ] {{ {List(node.Levels)} }};\n}}"
            );
        }

        foreach ((int number, BnNetworkNode node) in network.Nodes.Index())
        {
            IReadOnlyList<string>[] parentLevels = Array.ConvertAll(network.ParentNumbers[number], parent => network.Nodes[parent].Levels);
            string parents = node.Parents.Count == 0 ? "" : $" | {string.Join(", ", node.Parents.Select(WordText.ForBifName))}";
            output.WriteLine($"probability ( {WordText.ForBifName(node.Name)}{parents} ) {{");
            foreach ((int combination, double[] distribution) in node.Table.Chunk(node.Levels.Count).Index())
            {
                string lead = parentLevels.Length == 0 ? "table" : $"({List(BifTable.LevelsOf(combination, parentLevels))})";
                output.WriteLine($"  {lead} {NetworkFiles.TextOf(distribution, ", ")};");
            }

            output.WriteLine("}");
        }
    }
}
