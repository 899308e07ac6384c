using FastBns.Independence;

namespace FastBns.Skeleton;

/// <summary>A source of independence facts about variables 0 to <see cref="VariableCount"/> - 1, shared by all workers.</summary>
internal interface IIndependenceModel
{
    int VariableCount { get; }

    ITester CreateTester();

    /// <summary>The model's fastest exact way through a depth.</summary>
    Walker CreateGuidedWalker(WalkContext context) => new FirstSeparatorWalker(this, context);

    /// <summary>A tester that shares the rows of each test among the crew, if the model can.</summary>
    ITester CreateRowSplittingTester(WalkContext context, int depth) => CreateTester();
}
