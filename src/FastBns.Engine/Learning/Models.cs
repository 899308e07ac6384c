using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Flexible;
using FastBns.Gaussian;
using FastBns.Guided;
using FastBns.Independence;
using FastBns.Mixed;
using FastBns.PaperScheme;
using FastBns.Partials;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>Pairs a dataset with the test that suits it, and the test with a search.</summary>
internal static class Models
{
    /// <summary>The paper's way through a depth if that was asked for, else the model's fastest exact way.</summary>
    public static Walker WalkerOf(IIndependenceModel model, WalkContext context) =>
        model switch
        {
            not PastConditionedModel when context.Options.Past is { } past => WalkerOf(new PastConditionedModel(model, past.Of), context),
            _ when context.Options.Search == SearchStrategy.Lexicographic => new PaperWalker(model, context),

            // The bounds need each worker to count whole tests.
            DiscreteModel discrete when context.Options.Granularity != Granularity.Sample => new GuidedWalker(discrete, context),
            FisherZModel gaussian when !gaussian.Correlations.HasGaps.Contains(true) => new GaussianWalker(gaussian, context),
            _ => new FirstSeparatorWalker(model, context),
        };

    /// <summary>The model numbers the variables in the order given.</summary>
    public static IIndependenceModel Create(BnVariable[] variables, TestOptions options, CountingOptions counting) =>
        options.Test switch
        {
            IndependenceTest.FisherZ => new FisherZModel(
                Array.ConvertAll(variables, each => each.Values!),
                options.Alpha,
                counting.CacheBytes
            ),
            IndependenceTest.Mixed when Array.Exists(variables, each => each.Measurements is not null) => new MixedModel(
                variables,
                options,
                counting
            ),
            IndependenceTest.Flexible when Array.Exists(variables, each => each.Measurements is not null) => new FlexibleModel(
                variables,
                options,
                counting
            ),
            _ => new DiscreteModel(Array.ConvertAll(variables, each => each.Codes!), options, counting),
        };
}
