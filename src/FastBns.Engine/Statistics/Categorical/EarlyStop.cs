using FastBns.Counting;

namespace FastBns.Categorical;

/// <summary>Ends one worker's counting of a test as soon as the part counted proves dependence.</summary>
internal sealed class EarlyStop
{
    private readonly DiscreteModel model;
    private readonly IsEnough? rule;
    private TableShape shape;

    public EarlyStop(DiscreteModel model)
    {
        this.model = model;

        // A rule for rows would have to know how many the test has.
        rule = model.HasRowRule || model.Index.Options.ForcedShortcuts == false ? null : Proves;
    }

    /// <summary>Whether the last test was ended. Its tally then holds only limits.</summary>
    public bool HasProved { get; private set; }

    /// <summary>The rule to hand to the kernel of the next test.</summary>
    public IsEnough? Begin(TableShape next)
    {
        (shape, HasProved) = (next, false);
        return rule;
    }

    private bool Proves(Tally limits) => HasProved = model.IsDependent(limits, shape);
}
