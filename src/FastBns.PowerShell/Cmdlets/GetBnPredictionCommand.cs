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

    [Parameter]
    [ValidateProbability]
    public double Confidence { get; set; } = BnDistribution.UsualConfidence;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? SampleCount { get; set; }

    [Parameter]
    public long Seed { get; set; } = 1;

    [Parameter]
    public SwitchParameter Forecast { get; set; }

    [Parameter]
    public SwitchParameter Next { get; set; }

    private protected override void Process()
    {
        SettingRules.Check(Network.UsesPast || !(Next || Forecast), $"'{Network.Name}' has no lags to forecast by. Learn it with -Lag.");
        BnDataset dataset = DatasetOf(Dataset);
        Sampling sampling = new(SampleCount, Seed);
        Horizon horizon = Next ? Horizon.NextRow : Forecast ? Horizon.EachRow : Horizon.SameRow;
        Predictions predictions = Infer(options => new Predictions(Network, Target, dataset, options, sampling, Confidence, horizon));
        if (predictions.Failure is { } failure)
        {
            WriteError(RecordOf(failure, dataset));
        }

        bool showsTime = Network.UsesPast || dataset.IsSeries;
        WriteObject(predictions.Rows().Select(row => PredictionOutput.Of(row, showsTime)), enumerateCollection: true);
    }
}
