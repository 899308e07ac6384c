namespace FastBns.Tests;

internal static class Tables
{
    /// <summary>Columns written as "Name:aab?b", a letter a row and ? for a gap.</summary>
    public static BnDataset Of(params string[] columns) =>
        new(
            "test",
            columns
                .Select(column => column.Split(':'))
                .Select(parts => BnVariable.FromLabels(parts[0], [.. parts[1].Select(letter => letter == '?' ? null : letter.ToString())]))
        );

    /// <summary>The path of a file in Cases, or of a sample.</summary>
    public static string CasePath(string name) => Path.Combine(AppContext.BaseDirectory, "Cases", name);

    public static BnDataset Case(string name) => Formats.Tables.DatasetReader.Read(CasePath(name));

    /// <summary>A graph over a dataset's columns, from edges written as "A->B" or "A--B".</summary>
    public static BnGraph Graph(BnDataset dataset, params string[] edges) =>
        new(
            dataset.Name,
            dataset.Names(),
            edges.Select(edge => new BnEdge(
                edge.Split('-')[0],
                edge.Split('-', '>')[^1],
                edge.Contains('>') ? EdgeKind.Directed : EdgeKind.Undirected
            ))
        );

    /// <summary>A graph as a user would type it.</summary>
    public static BnGraph Typed(params string[] edges)
    {
        var editor = new Questions.GraphEditor("typed");
        foreach (var text in edges)
        {
            editor.Parse(text).ForEach(editor.Add);
        }

        return editor.Build(Assert.Fail);
    }

    public static string[] Labels(this BnVariable variable) =>
        [.. Enumerable.Range(0, variable.Length).Select(row => variable.Levels.ElementAtOrDefault(variable.Codes[row]))];

    public static BnVariable Column(this BnDataset dataset, string name) => dataset.Variables.Single(variable => variable.Name == name);

    public static string EdgeText(this BnGraph graph) => string.Join(", ", graph.Edges);

    public static string[] Names(this BnDataset dataset) => [.. dataset.Variables.Select(variable => variable.Name)];

    public static BnException Refuses(string errorId, Func<object> action)
    {
        var error = Assert.Throws<BnException>(action);
        Assert.True(errorId == error.ErrorId, $"Expected {errorId} but got {error.ErrorId}: {error.Message}");
        return error;
    }

    public static TheoryData<int> Seeds(int count) => [.. Enumerable.Range(0, count)];
}
