using System.Collections;
using System.Data;
using System.Management.Automation;

namespace FastBns.PowerShell.Parameters;

/// <summary>The named values of an object, a hashtable or a database row.</summary>
internal static class Records
{
    public static IEnumerable<(string Name, object? Value)> Fields(PSObject record) =>
        record.BaseObject switch
        {
            DataRow row => row.Table.Columns.Cast<DataColumn>().Select(column => (column.ColumnName, (object?)row[column])),
            DataRowView view => Fields(PSObject.AsPSObject(view.Row)),
            IDataRecord row => Enumerable.Range(0, row.FieldCount).Select(column => (row.GetName(column), (object?)row.GetValue(column))),

            // A plain hashtable's order changes from one process to the next.
            Hashtable table when table.GetType() == typeof(Hashtable) => FieldsOf(table)
                .OrderBy(field => field.Name, StringComparer.Ordinal),
            IDictionary table => FieldsOf(table),
            string or ValueType => throw new BnException(
                "NotARecord",
                $"'{record}' is a single value, not a row. Pipe in objects with properties, or read a file with Import-BnDataset."
            ),
            _ => record.Properties.Where(property => property.IsGettable).Select(property => (property.Name, Unwrap(property.Value))),
        };

    /// <summary>Custom objects and hashtables hold whatever a script put there, which is often the text of a file.</summary>
    public static bool DeclaresTypes(PSObject record) => record.BaseObject is not (PSCustomObject or IDictionary);

    private static IEnumerable<(string Name, object? Value)> FieldsOf(IDictionary table) =>
        table.Keys.Cast<object>().Select(key => ($"{key}", Unwrap(table[key])));

    // A nested object is made to look like a list, so that it is refused as one.
    private static object? Unwrap(object? value) =>
        value is not PSObject wrapped ? value
        : wrapped.BaseObject is PSCustomObject ? wrapped.Properties
        : wrapped.BaseObject;
}
