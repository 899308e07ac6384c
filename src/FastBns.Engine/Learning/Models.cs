using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Gaussian;
using FastBns.Independence;
using FastBns.Mixed;
using FastBns.PaperScheme;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>Pairs a dataset with the test that suits it.</summary>
internal static class Models
{
    public static Walker WalkerOf(IIndependenceModel model, WalkContext context) =>
        context.Options.Search == SearchStrategy.Lexicographic ? new PaperWalker(model, context) : model.CreateGuidedWalker(context);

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
            _ => new DiscreteModel(Array.ConvertAll(variables, each => each.Codes!), options, counting),
        };
}
