using FastBns.Formats.Files;
using FastBns.Formats.Stored;
using FastBns.Learning;

namespace FastBns.Tests;

public class RetryTests : Scratch
{
    [Theory]
    [InlineData(3, true)]
    [InlineData(100, false)]
    public void A_passing_failure_is_outwaited_and_a_lasting_one_is_not(int failures, bool succeeds)
    {
        var attempts = 0;
        var error = Record.Exception(() =>
            OutputFile.Retry(() => _ = ++attempts > failures ? 0 : throw new IOException(), _ => true, _ => { })
        );
        Assert.Equal((succeeds, succeeds ? 4 : 7), (error is null, attempts));
    }

    [Fact]
    public void A_checkpoint_that_cannot_be_saved_warns_once_and_is_saved_later()
    {
        var path = Path.Combine(Folder, "away", "checkpoint.json");
        var checkpoint = new Checkpoint(path, Tables.Of("A:ab", "B:ab"), new PcLearner(new()), new Resampling(1), Warnings.Add);
        var tally = new BootstrapTally { DoneBelow = 3 };
        checkpoint.TrySave(tally);
        checkpoint.TrySave(tally);
        Assert.Contains("the bootstrap goes on", Assert.Single(Warnings));
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        checkpoint.TrySave(tally);
        Assert.Equal(3, checkpoint.Load(5).DoneCount);
    }
}
