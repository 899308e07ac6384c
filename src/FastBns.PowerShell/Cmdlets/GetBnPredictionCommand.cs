using System.Management.Automation;
using FastBns.Inference;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsCommon.Get, "BnPrediction")]
[OutputType(typeof(BnPrediction))]
public sealed class GetBnPredictionCommand : InferenceCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string Target { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1)]
    public PSObject Dataset { get; set; } = new();

    private protected override void Process()
    {
        BnDataset dataset = DatasetOf(Dataset);
        Predictions predictions = Infer(options => new Predictions(Network, Target, dataset, options));
        if (predictions.Failure is { } failure)
        {
            WriteError(RecordOf(failure, dataset));
        }

        WriteObject(predictions.Rows(), enumerateCollection: true);
    }
}
