using System.Collections;
using System.Globalization;
using System.Management.Automation;
using FastBns.Graphs;
using FastBns.Questions;

namespace FastBns.PowerShell.Parameters;

/// <summary>Reads edges that are given as text, as the edges of another graph, or as rows with From and To.</summary>
internal static class EdgeArguments
{
    public static IEnumerable<PSObject> Flatten(object? argument) =>
        argument is null
            ? []
            : PSObject.AsPSObject(argument) switch
            {
                { BaseObject: IEnumerable items and not (string or IDictionary) } => items.Cast<object?>().SelectMany(Flatten),
                PSObject single => [single],
            };

    public static List<BnEdge> EdgesOf(PSObject argument, GraphEditor editor)
    {
        if (argument.BaseObject is string text)
        {
            return editor.Parse(text);
        }

        if (argument.BaseObject is BnEdge edge)
        {
            return [edge];
        }

        MarkedEdge marked = FieldsOf(argument)
            ?? throw new BnException(
                "InvalidEdge",
                $"'{argument}' is not an edge. Pass text such as 'A->B', or an object with From, To and perhaps Kind and Lag."
            );
        return [marked.ToEdgeOrRefuse()];
    }

    /// <summary>
    /// From and To, with a Kind, or a FromMark and a ToMark, or else as an arrow, and perhaps a Lag. Null if it is no such thing.
    /// </summary>
    public static MarkedEdge? FieldsOf(PSObject argument)
    {
        if (argument.BaseObject is ValueType)
        {
            return null;
        }

        (string Name, object? Value)[] fields =
            argument.BaseObject is BnEdge edge
                ? [("From", edge.From), ("To", edge.To), ("Kind", edge.Kind), ("Lag", edge.Lag)]
                : [.. Records.Fields(argument)];
        string? Read(string name) =>
            Array.Find(fields, field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value is { } value
                ? Convert.ToString(value, CultureInfo.InvariantCulture)
                : null;
        (EdgeMark?, EdgeMark?) marks =
            Read("Kind") is [_, ..] kind ? MarksOf(kind)
            : Read("FromMark") is { } left && Read("ToMark") is { } right ? (EdgeType.MarkNamed(left), EdgeType.MarkNamed(right))
            : (EdgeMark.Tail, EdgeMark.Arrow);
        return Read("From") is { } from && Read("To") is { } to && marks is (EdgeMark fromMark, EdgeMark toMark)
            ? new MarkedEdge(from, fromMark, to, toMark) { Lag = LagOf(Read("Lag"), from, to) }
            : null;
    }

    private static int? LagOf(string? text, string from, string to)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        return MarkedEdge.LagIn(text)
            ?? throw new BnException("InvalidEdge", $"In the edge from '{from}' to '{to}', {MarkedEdge.NotALag(text)}");
    }

    /// <summary>ConvertTo-Json writes a kind as its number.</summary>
    private static (EdgeMark?, EdgeMark?) MarksOf(string kind)
    {
        string name = Enum.TryParse(kind, ignoreCase: true, out EdgeKind parsed) ? parsed.ToString() : kind;
        return EdgeType.MarksOfKind(name) is (EdgeMark left, EdgeMark right) ? (left, right) : (null, null);
    }
}
