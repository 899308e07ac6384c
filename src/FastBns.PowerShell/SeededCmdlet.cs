using System.Management.Automation;

namespace FastBns.PowerShell;

/// <summary>A cmdlet that draws at random, from a seed of the user's or a new one.</summary>
public abstract class SeededCmdlet : BnCmdlet
{
    private protected SeededCmdlet() { }

    [Parameter]
    public long? Seed { get; set; }

    /// <summary>Writes what is drawn from the seed, and remembers a new seed as if it had been given.</summary>
    private protected void WriteDrawn(Func<long, object> draw)
    {
        long seed = Seed ?? Random.Shared.Next();
        WriteVerbose($"Seed {seed}");
        Dictionary<string, object> arguments = Arguments();
        arguments[nameof(Seed)] = seed;
        WriteResult(draw(seed), arguments);
    }
}
