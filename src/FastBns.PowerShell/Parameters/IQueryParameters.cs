using System.Collections;
using FastBns.Inference;

namespace FastBns.PowerShell.Parameters;

/// <summary>The parameters of a query, which two cmdlets declare.</summary>
internal interface IQueryParameters
{
    IDictionary? Given { get; }

    IDictionary? Do { get; }

    int? SampleCount { get; }

    long Seed { get; }

    static Query QueryOf(IQueryParameters parameters, BnNetwork network, string[]? targets) =>
        new(
            network,
            targets,
            LevelArguments.Of(parameters.Given),
            LevelArguments.Of(parameters.Do),
            LevelArguments.NumbersIn(parameters.Given, parameters.Do)
        );

    static (int Count, long Seed)? SamplingOf(IQueryParameters parameters) =>
        parameters.SampleCount is { } count ? (count, parameters.Seed) : null;
}
