using System.Collections;
using System.Management.Automation;
using FastBns.Data;
using FastBns.Formats.Networks;
using FastBns.Formats.Pages;
using FastBns.Inference;
using FastBns.Networks;
using FastBns.PowerShell.History;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsData.Export, "BnNetwork", DefaultParameterSetName = "Path", SupportsShouldProcess = true)]
[OutputType(typeof(string), typeof(BnNetwork))]
public sealed class ExportBnNetworkCommand : ExportCmdlet, IQueryParameters
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public BnNetwork Network { get; set; } = null!;

    [Parameter]
    public NetworkFormat? Format { get; set; }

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
    [ValidateRange(1L, long.MaxValue)]
    public long MemoryLimit { get; set; } = TreeStore.UsualMemoryLimit;

    protected override void ProcessRecord() => Try(Network, () =>
    {
        NetworkFormat format =
            Format
            ?? NetworkFiles.FormatOf(Destination)
            ?? Fallback(
                Network.HasOnlyTables ? NetworkFormat.Bif : NetworkFormat.Json,
                "Use .json, .bif, .xmlbif, .net, .xdsl or .html, or choose with -Format."
            );
        if (format != NetworkFormat.Html && (Given is not null || Do is not null || SampleCount is not null))
        {
            throw new BnException(
                "InvalidSetting",
                $"{format} holds no query. Export to .html, or leave out -Given, -Do and -SampleCount."
            );
        }

        if (format is not (NetworkFormat.Html or NetworkFormat.Json) && Network is { Lag: > 0 } or { Frame.IsAdjusted: true })
        {
            WriteWarning(
                $"{format} knows nothing of time, so the past gets plain nodes and no trend or -Difference is kept. Export to .json."
            );
        }

        BnNetwork written = format is NetworkFormat.Html or NetworkFormat.Json || Network.HasOnlyTables ? Network : Binned(format);
        string[] constants = [.. written.Nodes.Where(node => node.Levels.Count == 1).Select(node => node.Name)];
        if (format is NetworkFormat.Bif or NetworkFormat.Net && constants.Length > 0)
        {
            WriteWarning(
                $"In this format pyAgrum refuses a variable of one level, and bnlearn drops it: {Wording.Names(constants, 5)}. "
                    + "Export to .bifxml, or leave such columns out with Import-BnDataset -ExcludeColumn."
            );
        }

        Export(Network, format == NetworkFormat.Html ? WritePage : output => NetworkFiles.Write(written, format, output));
    });

    private BnNetwork Binned(NetworkFormat format)
    {
        BnNetwork binned = Run(() => BinnedNetwork.Of(Network, Cancellation));
        WriteWarning(
            $"{format} holds only tables, so it gets a coarser network, with measurements in bins. Export to .json to keep it whole."
        );
        return binned;
    }

    private void WritePage(TextWriter output)
    {
        Query query = IQueryParameters.QueryOf(this, Network, null);
        List<string> warnings = [];
        InferenceOptions options = new() { MemoryLimit = MemoryLimit, Warn = warnings.Add, Cancellation = Cancellation };
        Answers answers;
        try
        {
            answers = Posterior.Solve(query, IQueryParameters.SamplingOf(this), options);
        }
        catch (BnException refusal) when (refusal.ErrorId == TreeStore.TooLargeId)
        {
            // A page cannot take the usual advice to ask about fewer variables.
            throw TreeStore.TooLarge(MemoryLimit, "Estimate it with -SampleCount 100000");
        }

        warnings.ForEach(PostWarning);
        NetworkPage.Of(query, answers, warnings, [.. Call.LearnersWarningsBehind(Network)], Cancellation).WriteTo(output);
    }
}
