using System.Runtime.ExceptionServices;

namespace FastBns.Scheduling;

/// <summary>The threads of one run. The caller is worker 0, and the others join each job as soon as they are awake.</summary>
internal sealed class WorkerCrew : IDisposable
{
    private readonly CancellationTokenSource stop;
    private readonly object wakeUp = new();
    private volatile Job? current;
    private volatile bool disposed;
    private int sleepers;

    public WorkerCrew(int size, CancellationToken cancellation)
    {
        Size = size;
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Cancellation = stop.Token;
        StartHelper(1);
    }

    public int Size { get; }

    /// <summary>Set when the run is cancelled or any worker fails.</summary>
    public CancellationToken Cancellation { get; }

    /// <summary>More threads than cores would only take turns.</summary>
    public static int SizeFor(int threads) => Math.Min(threads, Environment.ProcessorCount);

    /// <summary>
    /// Calls <paramref name="work"/> with each worker's number, and rethrows the first failure. The work must be shared
    /// out as it goes: once the caller's own call returns, workers that have not joined yet stay out.
    /// </summary>
    public void Run(Action<int> work)
    {
        Job job = new(work);
        current = job;
        WakeSleepers();
        job.Join(0, stop);
        job.Close();
        Cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Drains a pool with one visitor per worker.</summary>
    public void Run(WorkPool pool, Func<int, IVisitor> visitorOf) => Run(worker => pool.Drain(visitorOf(worker), Cancellation));

    /// <summary>Calls <paramref name="body"/> with a worker's number and each index below <paramref name="count"/>.</summary>
    public void For(int count, Action<int, int> body)
    {
        int taken = -1;
        Run(worker =>
        {
            for (int i = Interlocked.Increment(ref taken); i < count; i = Interlocked.Increment(ref taken))
            {
                Cancellation.ThrowIfCancellationRequested();
                body(worker, i);
            }
        });
    }

    /// <summary>The same on a crew if there is one, and otherwise on this thread.</summary>
    public static void ForEach(WorkerCrew? crew, int count, Action<int> body)
    {
        if (crew is not null)
        {
            crew.For(count, (_, i) => body(i));
            return;
        }

        for (int i = 0; i < count; i++)
        {
            body(i);
        }
    }

    public void Dispose()
    {
        disposed = true;
        WakeSleepers();
        stop.Dispose();
    }

    private void WakeSleepers()
    {
        if (Interlocked.Add(ref sleepers, 0) > 0)
        {
            lock (wakeUp)
            {
                Monitor.PulseAll(wakeUp);
            }
        }
    }

    private void StartHelper(int worker)
    {
        if (worker < Size && !disposed)
        {
            new Thread(() => Help(worker)) { IsBackground = true, Name = "FastBns worker" }.Start();
        }
    }

    private void Help(int worker)
    {
        // Helpers start helpers, so the caller pays for one thread however many there are.
        StartHelper(2 * worker);
        StartHelper((2 * worker) + 1);
        for (Job? job = NextJob(null); job is not null; job = NextJob(job))
        {
            job.Join(worker, stop);
        }
    }

    private Job? NextJob(Job? last)
    {
        for (PatientSpin spin = default; current == last && !disposed; spin.Once())
        {
            if (spin.IsLong)
            {
                lock (wakeUp)
                {
                    Interlocked.Increment(ref sleepers);
                    while (current == last && !disposed)
                    {
                        Monitor.Wait(wakeUp);
                    }

                    Interlocked.Decrement(ref sleepers);
                }
            }
        }

        return disposed ? null : current;
    }

    private sealed class Job(Action<int> work)
    {
        private const int Closed = 1 << 30;

        private int state;
        private ExceptionDispatchInfo? failure;

        public void Join(int worker, CancellationTokenSource stop)
        {
            try
            {
                if (Interlocked.Increment(ref state) < Closed)
                {
                    work(worker);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
                stop.Cancel();
            }
            finally
            {
                Interlocked.Decrement(ref state);
            }
        }

        public void Close()
        {
            Interlocked.Add(ref state, Closed);
            for (PatientSpin spin = default; Volatile.Read(ref state) != Closed;)
            {
                spin.Once();
            }

            failure?.Throw();
        }
    }
}
