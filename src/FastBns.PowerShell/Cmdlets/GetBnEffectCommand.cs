using System.Management.Automation;
using FastBns.Data;
using FastBns.Effects;
using FastBns.Graphs;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsCommon.Get, "BnEffect")]
[OutputType(typeof(BnEffect))]
public sealed class GetBnEffectCommand : BnCmdlet
{
    [Parameter(ValueFromPipeline = true)]
    [ValidateNotNull]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [ValidateNotNull]
    public BnGraph? Graph { get; set; }

    [Parameter(Mandatory = true, Position = 0)]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string Treatment { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1)]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string Outcome { get; set; } = "";

    [Parameter(Position = 2)]
    [ValidateNotNull]
    public PSObject? Dataset { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? From { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? To { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string?[]? Adjust { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string? By { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string?[]? Unobserved { get; set; }

    [Parameter]
    [ValidateProbability]
    public double Confidence { get; set; } = EffectRequest.UsualConfidence;

    [Parameter]
    [ValidateRange(1, 4096)]
    public int Threads { get; set; } = Environment.ProcessorCount;

    protected override void ProcessRecord() => Try(InputObject ?? (object?)Graph ?? Dataset, () =>
    {
        (BnGraph? graph, BnDataset dataset) = GraphAndDataOf(InputObject, Graph, Dataset);
        EffectRequest request = new(dataset, Treatment, Outcome)
        {
            Graph = graph,
            Adjust = Adjust is null ? null : [.. NamesIn(Adjust).SelectMany(pattern => ColumnsLike(pattern, dataset))],
            Unobserved = NamesIn(Unobserved),
            From = From,
            To = To,
            By = By,
            Confidence = Confidence,
            Threads = Threads,
        };
        EffectQuestion question = new(request);
        BnEffect[] effects = Run(
            () => question.Answer(PostWarning, Cancellation),
            "Estimating the effect",
            () => ("Working", question.Progress)
        );
        foreach (BnEffect effect in effects)
        {
            WriteObject(By is null ? effect : WithView(effect, "Grouped"));
        }
    });

    /// <summary>A wildcard passes over the treatment and the outcome. It may have a step in time, as in *[t-2].</summary>
    private string[] ColumnsLike(string pattern, BnDataset dataset)
    {
        NameIndex names = NameIndex.Of(dataset);
        string[] Like(LaggedName step) =>
            [.. names.Names.Where(name => Wildcards.Matches(step.Column, name)).Select(name => $"{step with { Column = name }}")];
        string[] matches = Like(new LaggedName(pattern, 0));
        bool isName = names.Find(pattern) >= 0 || (matches.Length == 0 && Unrolling.NamesStep(names, pattern));
        if (matches.Length == 0 && LaggedName.Parse(pattern) is { } past)
        {
            matches = Like(past);
        }

        if (matches.Length == 0 && !isName && pattern.Contains('*', StringComparison.Ordinal))
        {
            throw new BnException(
                "UnknownVariable",
                $"No column matches {Wording.Quote(pattern)}. There are {Wording.Names(names.Names)}."
            );
        }

        return isName || matches.Length == 0
            ? [pattern]
            : [.. matches.Except([$"{Unrolling.Resolve(names, Treatment)}", $"{Unrolling.Resolve(names, Outcome)}"])];
    }
}
