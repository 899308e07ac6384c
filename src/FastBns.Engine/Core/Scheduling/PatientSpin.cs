using System.Diagnostics;

namespace FastBns.Scheduling;

/// <summary>
/// Spins through the short waits between depths, where a sleep would cost more than the depth, and sleeps through long ones.
/// </summary>
internal struct PatientSpin
{
    private long started;
    private int spins;

    public readonly bool IsLong => started != 0 && Stopwatch.GetElapsedTime(started).TotalMilliseconds > 2;

    public void Once()
    {
        if (++spins % 64 != 0)
        {
            Thread.SpinWait(1);
        }
        else if (IsLong)
        {
            Thread.Sleep(1);
            spins--;
        }
        else
        {
            started = started == 0 ? Stopwatch.GetTimestamp() : started;
            Thread.Yield();
        }
    }
}
