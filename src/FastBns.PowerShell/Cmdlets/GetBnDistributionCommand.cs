using System.Collections;
using System.Management.Automation;
using FastBns.Inference;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsCommon.Get, "BnDistribution")]
[OutputType(typeof(BnDistribution))]
public sealed class GetBnDistributionCommand : InferenceCmdlet, IQueryParameters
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

    [Parameter]
    [ValidateProbability]
    public double Confidence { get; set; } = BnDistribution.UsualConfidence;

    private protected override void Process()
    {
        Query query = IQueryParameters.QueryOf(this, Network, Answers.MeasurementsAmong(Network, Target));
        Sampling sampling = IQueryParameters.SamplingOf(this);
        BnDistribution[] answers = Infer(options => Posterior.DistributionsOf(query, sampling, Confidence, options));
        bool isSampled = Array.Exists(answers, answer => answer.StandardError is not null);
        foreach (BnDistribution answer in answers)
        {
            WriteObject(isSampled ? WithView(answer, "Sampled") : answer);
        }
    }
}
