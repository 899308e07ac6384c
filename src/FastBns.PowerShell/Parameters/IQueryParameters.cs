using System.Collections;
using FastBns.Inference;

namespace FastBns.PowerShell.Parameters;

/// <summary>The parameters of a query, which several cmdlets declare.</summary>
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
            LevelArguments.SinglesIn(parameters.Given),
            LevelArguments.Of(parameters.Do),
            LevelArguments.NumbersIn(parameters.Given, parameters.Do),
            LevelArguments.ListsIn(parameters.Given)
        );

    static Sampling SamplingOf(IQueryParameters parameters) => new(parameters.SampleCount, parameters.Seed);
}
