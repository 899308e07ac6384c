using System.Management.Automation;
using FastBns.Anomalies;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsCommon.Get, "BnAnomaly")]
[OutputType(typeof(BnAnomaly))]
public sealed class GetBnAnomalyCommand : InferenceCmdlet
{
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
        foreach (BnAnomaly anomaly in search.Ranked(PerVariable))
        {
            WriteObject(anomaly.Time is null ? anomaly : WithView(anomaly, anomaly.Series is null ? "Timed" : "Series"));
        }
    }
}
