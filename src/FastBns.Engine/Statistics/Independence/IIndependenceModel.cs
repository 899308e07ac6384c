using FastBns.Scheduling;

namespace FastBns.Independence;

/// <summary>A source of independence facts about variables 0 to <see cref="VariableCount"/> - 1, shared by all workers.</summary>
internal interface IIndependenceModel
{
    int VariableCount { get; }

    ITester CreateTester();

    /// <summary>A tester that shares the rows of each test among the crew, if the model can.</summary>
    ITester CreateRowSplittingTester(WorkerCrew crew, VisitObserver? observer, int depth) => CreateTester();
}
