using System.Collections;
using System.Data;
using System.Management.Automation;
using FastBns.Formats.Columns;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsData.ConvertTo, "BnDataset")]
[OutputType(typeof(BnDataset))]
public sealed class ConvertToBnDatasetCommand : TableCmdlet
{
    private RecordTable? table;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public PSObject InputObject { get; set; } = new();

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string Name { get; set; } = "data";

    protected override void BeginProcessing() => table = new RecordTable(ColumnOptions);

    // After one bad row there is no dataset: one without that row would pass for the whole.
    protected override void ProcessRecord()
    {
        RecordTable? rows = table;
        table = null;
        Try(InputObject, () =>
        {
            foreach (object record in rows is null ? Array.Empty<object>() : RecordsIn(InputObject))
            {
                Cancellation.ThrowIfCancellationRequested();
                PSObject row = record is null ? new PSObject() : PSObject.AsPSObject(record);
                if (CounterSamples.FieldsOf(row) is { } counters)
                {
                    rows!.DefaultTimeColumn = CounterSamples.TimeColumn;
                    rows.Add(counters, declaresTypes: true);
                }
                else
                {
                    rows!.Add(Records.Fields(row), Records.DeclaresTypes(row));
                }
            }

            table = rows;
        });
    }

    protected override void EndProcessing()
    {
        if (table is not null)
        {
            Dictionary<string, object> arguments = Arguments();
            arguments.Remove(nameof(InputObject));
            Try(null, () => WriteResult(Run(() => table.Build(Name)), arguments, takesRows: true));
        }
    }

    private static IEnumerable RecordsIn(PSObject input) =>
        input.BaseObject switch
        {
            DataTable rows => rows.Rows,
            IEnumerable records and not (string or IDictionary) => records,
            _ => new[] { input },
        };
}
