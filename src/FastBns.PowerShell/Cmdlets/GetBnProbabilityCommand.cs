using System.Collections;
using System.Management.Automation;
using FastBns.Inference;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsCommon.Get, "BnProbability")]
[OutputType(typeof(BnProbability))]
public sealed class GetBnProbabilityCommand : InferenceCmdlet, IQueryParameters
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string[]? Target { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public IDictionary? Given { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public IDictionary? Do { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? SampleCount { get; set; }

    [Parameter]
    public long Seed { get; set; } = 1;

    private protected override void Process()
    {
        Query query = IQueryParameters.QueryOf(this, Network, Target);
        BnProbability[] answers = Infer(options => Posterior.Of(query, IQueryParameters.SamplingOf(this), options));
        bool isSampled = Array.Exists(answers, answer => answer.StandardError is not null);
        foreach (BnProbability answer in answers)
        {
            WriteObject(isSampled ? WithView(answer, "Sampled") : answer);
        }
    }
}
