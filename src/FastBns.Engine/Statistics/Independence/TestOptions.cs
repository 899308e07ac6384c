using FastBns.Data;

namespace FastBns.Independence;

/// <summary>The settings of one independence test.</summary>
internal sealed record TestOptions(
    IndependenceTest Test,
    double Alpha = 0.05,
    DegreesOfFreedom DegreesOfFreedom = DegreesOfFreedom.Adjusted,
    double MinRowsPerCell = 0,
    double MinRowsPerDf = 0
)
{
    public MeasurementView View =>
        Test switch
        {
            IndependenceTest.Flexible => MeasurementView.Curves,
            IndependenceTest.Mixed => MeasurementView.StraightLines,
            _ => MeasurementView.AsImported,
        };
}
