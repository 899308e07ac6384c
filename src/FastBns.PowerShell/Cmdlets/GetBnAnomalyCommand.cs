using System.Management.Automation;
using FastBns.Anomalies;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsCommon.Get, "BnAnomaly")]
[OutputType(typeof(BnAnomaly))]
public sealed class GetBnAnomalyCommand : InferenceCmdlet
{
    // A longer one, such as a counter's path, is shown last and takes the rest of the line.
    private const int LongestShortName = 16;

    [Parameter(Mandatory = true, Position = 0)]
    public PSObject Dataset { get; set; } = new();

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string? Target { get; set; }

    [Parameter]
    public SwitchParameter PerVariable { get; set; }

    private protected override void Process()
    {
        BnDataset dataset = DatasetOf(Dataset);
        AnomalySearch search = Infer(options => new AnomalySearch(Network, dataset, Target, options));
        string length = Network.PresentNodes.Any(node => node.Name.Length > LongestShortName) ? "Long" : "";
        foreach (BnAnomaly anomaly in search.Ranked(PerVariable))
        {
            WriteObject(anomaly.Time is null ? anomaly : WithView(anomaly, length + (anomaly.Series is null ? "Timed" : "Series")));
        }
    }
}
