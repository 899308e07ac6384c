using System.Collections;
using System.Globalization;
using System.Management.Automation;
using FastBns.Data;
using FastBns.Formats.Columns;

namespace FastBns.PowerShell.Parameters;

/// <summary>Lets -Bins be a number of bins, or a hashtable of columns and their cut points.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class CountOrCutPointsAttribute : ArgumentTransformationAttribute
{
    private const int MostBins = 1000;

    private const string Usage = "Give a number of bins from 2 to 1000, or cut points for columns, as in @{ Age = 40, 60 }.";

    public static (string Pattern, double[] Points)[] CutPointsIn(IDictionary table) =>
        [.. Records.Fields(PSObject.AsPSObject(table)).Select(field => (field.Name, PointsOf(field.Name, field.Value)))];

    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        object? value = inputData is PSObject wrapped ? wrapped.BaseObject : inputData;
        if (value is null || (value is IDictionary table && CutPointsIn(table).Length > 0))
        {
            return value;
        }

        if (!LanguagePrimitives.TryConvertTo(value, CultureInfo.InvariantCulture, out int count) || count is < 2 or > MostBins)
        {
            throw new ArgumentTransformationMetadataException(Usage);
        }

        return count;
    }

    /// <summary>The outer bins have no end in any case, so infinity among the points is passed over.</summary>
    private static double[] PointsOf(string name, object? value)
    {
        SortedSet<double> points = [];
        foreach (object? item in LanguagePrimitives.GetEnumerable(value) ?? new[] { value })
        {
            // PowerShell would read the text '40,60' as 4060.
            string text = TypedCells.TextOf(item is PSObject wrapped ? wrapped.BaseObject : item);
            double point = Interval.ParseLimit(text) ?? throw Invalid($"{Wording.Quote(text)} is not a number", name);
            if (double.IsFinite(point))
            {
                points.Add(point);
            }
        }

        return points.Count is > 0 and < MostBins ? [.. points] : throw Invalid($"there must be 1 to {MostBins - 1}", name);
    }

    private static ArgumentTransformationMetadataException Invalid(string problem, string name) =>
        new($"Among the cut points of {Wording.Quote(name)}, {problem}. {Usage}");
}
