using System.Management.Automation;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsDiagnostic.Measure, "BnSpeedupModel")]
[OutputType(typeof(BnSpeedupPrediction))]
public sealed class MeasureBnSpeedupModelCommand : BnCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [ValidateRange(1, int.MaxValue)]
    public int[] Threads { get; set; } = [];

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Edges")]
    [ValidateRange(1, int.MaxValue)]
    public int EdgeCount { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [ValidateRange(0, 1000)]
    public int Depth { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [ValidateRange(0.0, 1e6)]
    public double MeanDegree { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true)]
    [ValidateRange(0.0, 1.0)]
    public double DeletionRatio { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [ValidateRange(4, 65536)]
    public int CacheLineBytes { get; set; } = 64;

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [ValidateRange(1.0, 1e6)]
    public double DramToCacheRatio { get; set; } = 8;

    protected override void ProcessRecord() =>
        Try(null, () =>
            WriteObject(
                Array.ConvertAll(Threads, threads => new BnSpeedupPrediction(
                    threads,
                    EdgeCount,
                    Depth,
                    MeanDegree,
                    DeletionRatio,
                    CacheLineBytes,
                    DramToCacheRatio
                )),
                enumerateCollection: true
            )
        );
}
