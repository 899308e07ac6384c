using System.Management.Automation;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Inference;
using FastBns.PowerShell.Parameters;
using FastBns.Validation;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsDiagnostic.Measure, "BnPrediction", DefaultParameterSetName = "Dataset")]
[OutputType(typeof(BnPredictionScore))]
public sealed class MeasureBnPredictionCommand : DatasetInputCmdlet, IKnowledgeParameters
{
    [Parameter(Mandatory = true)]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string Target { get; set; } = "";

    [Parameter]
    [ValidateRange(2, int.MaxValue)]
    public int Folds { get; set; } = CrossValidation.UsualFolds;

    [Parameter]
    public long Seed { get; set; } = 1;

    [Parameter]
    [ValidateNotNull]
    public BnGraph? Graph { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public object[]? Required { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public object[]? Forbidden { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public object[]? Tier { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? KnowledgePath { get; set; }

    [Parameter]
    [ValidateRange(0, LaggedName.MaxLag)]
    public int Lag { get; set; }

    [Parameter]
    public SwitchParameter Forecast { get; set; }

    [Parameter]
    [ValidateRange(1, 4096)]
    public int Threads { get; set; } = Environment.ProcessorCount;

    private protected override void Process(BnDataset dataset)
    {
        if (Graph is not null && ((Required ?? Forbidden ?? Tier ?? (object?)KnowledgePath) is not null || Lag > 0))
        {
            throw new BnException(
                "InvalidSetting",
                "With -Graph nothing is learned, so knowledge and -Lag have no use. Give one or the other."
            );
        }

        CrossValidation validation = new(dataset, Target, Folds, Seed) { IsForecast = Forecast };
        StatedKnowledge knowledge = IKnowledgeParameters.KnowledgeOf(this, dataset);
        BnPredictionScore Measure(InferenceOptions options) =>
            Graph is null ? validation.Run(knowledge, options, Lag) : validation.Run(Graph, options);
        BnPredictionScore score = Infer($"Predicting {Target} in {dataset.Name}", TreeStore.UsualMemoryLimit, Threads, Measure);
        WriteObject(score.Rmse is null ? score : WithView(score, "Measurement"));
    }
}
