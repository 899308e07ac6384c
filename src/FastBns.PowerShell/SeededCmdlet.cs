using System.Management.Automation;

namespace FastBns.PowerShell;

/// <summary>A cmdlet that draws at random, from a seed of the user's or a new one.</summary>
public abstract class SeededCmdlet : BnCmdlet
{
    private protected SeededCmdlet() { }

    [Parameter]
    public long? Seed { get; set; }

    private protected long NextSeed()
    {
        long seed = Seed ?? Random.Shared.Next();
        WriteVerbose($"Seed {seed}");
        return seed;
    }
}
