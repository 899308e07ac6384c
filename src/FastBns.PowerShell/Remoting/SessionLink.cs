using System.Diagnostics;
using System.Management.Automation;
using System.Management.Automation.Runspaces;
using FastBns.Distribution;
using Shell = System.Management.Automation.PowerShell;

namespace FastBns.PowerShell.Remoting;

/// <summary>Reaches a worker through a PowerShell session, by running the steps of Worker.ps1 in it.</summary>
internal sealed class SessionLink(PSSession session, TimeSpan timeout, Action<string> verbose) : IWorkerLink
{
    private static readonly string Script = ReadScript();
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(2);

    private readonly string runId = $"FastBns run {Guid.NewGuid()}";
    private Task abandoned = Task.CompletedTask;
    private bool contacted;
    private bool isOpen;

    public string Name => $"{session.ComputerName} ({session.Name})";

    public byte[] Call(byte[] request, Action<long> progress, Action<string> warn, CancellationToken cancellation)
    {
        if (!isOpen)
        {
            Open(cancellation);
        }

        byte[][] pieces = Wire.Cut(request);
        Array.ForEach(pieces[..^1], piece => Invoke("Send", null, piece, cancellation));
        MemoryStream reply = new();
        Invoke("Call", null, pieces[^1], cancellation, output =>
        {
            if (output is byte[] piece)
            {
                reply.Write(piece);
            }
            else if (output is string warning)
            {
                warn(warning);
            }
            else
            {
                progress((long)output);
            }
        });
        return reply.ToArray();
    }

    /// <summary>
    /// Frees what the run holds on the worker, as soon as its last command has stopped. A frozen worker must not hold up the user,
    /// so the wait is short; the cleaning still follows if it wakes.
    /// </summary>
    public void Close()
    {
        Task closing = abandoned.ContinueWith(
            _ =>
            {
                if (contacted && session.Runspace.RunspaceStateInfo.State == RunspaceState.Opened)
                {
                    Invoke("Close", null, null, CancellationToken.None);
                }
            },
            TaskScheduler.Default
        );
        Task.WaitAny([closing], CloseTimeout);
    }

    private static string ReadScript()
    {
        using StreamReader reader = new(typeof(SessionLink).Assembly.GetManifestResourceStream("Worker.ps1")!);
        return reader.ReadToEnd();
    }

    // These modes refuse the script as it is parsed, before it can name the mode itself.
    private static bool IsRefusalOfScripts(string errorId) =>
        errorId == "ScriptsNotAllowed" || errorId.Contains("InDataSection", StringComparison.Ordinal);

    private void Open(CancellationToken cancellation)
    {
        if (session.Availability != RunspaceAvailability.Available)
        {
            throw new IOException($"The session is {(session.Availability == RunspaceAvailability.None ? "closed or broken" : "busy")}.");
        }

        contacted = true;
        bool hasEngine = false;
        try
        {
            Invoke("Find", null, null, cancellation, output => hasEngine = output is true);
        }
        catch (RemoteException refusal) when (IsRefusalOfScripts(refusal.ErrorRecord.FullyQualifiedErrorId))
        {
            throw new IOException(
                "It is in NoLanguage or RestrictedLanguage mode, and FastBns needs FullLanguage. Use another session configuration."
            );
        }

        foreach ((string name, byte[] content) in hasEngine ? [] : EngineFiles.Current.Contents)
        {
            Array.ForEach(Wire.Cut(content), piece => Invoke("Copy", name, piece, cancellation));
        }

        Invoke("Open", null, null, cancellation);
        verbose($"Worker '{Name}' {(hasEngine ? "has this build of FastBns" : "was sent a temporary copy of FastBns")}.");
        isOpen = true;
    }

    private void Invoke(string step, string? name, byte[]? bytes, CancellationToken cancellation, Action<object>? receive = null)
    {
        Shell shell = Shell.Create();
        shell.Runspace = session.Runspace;
        shell
            .AddScript(Script, useLocalScope: true)
            .AddArgument(step)
            .AddArgument(runId)
            .AddArgument(EngineFiles.Current.Build)
            .AddArgument(step is "Find" or "Open" ? EngineFiles.Current.Hashes : null)
            .AddArgument(name)
            .AddArgument(bytes);
        long heardAt = Stopwatch.GetTimestamp();
        PSDataCollection<PSObject> output = [];
        output.DataAdded += (_, _) => Volatile.Write(ref heardAt, Stopwatch.GetTimestamp());

        // Even starting a command blocks when the other end has stopped reading.
        Task running = Task.Factory.StartNew(
            () => shell.Invoke(null, output),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        for (bool finished = false; !finished;)
        {
            finished = Task.WaitAny([running], 50, CancellationToken.None) == 0;
            foreach (PSObject item in output.ReadAll())
            {
                receive?.Invoke(item.BaseObject);
            }

            if (!finished && (cancellation.IsCancellationRequested || Stopwatch.GetElapsedTime(Volatile.Read(ref heardAt)) > timeout))
            {
                // A silent worker is left to finish: PowerShell crashes if a stop goes unanswered and the session then breaks.
                abandoned = cancellation.IsCancellationRequested ? Stop(shell, running) : Task.WhenAny(running);
                cancellation.ThrowIfCancellationRequested();
                throw new TimeoutException(
                    FormattableString.Invariant($"It did not answer for {timeout.TotalSeconds:0.#} s (-WorkerTimeout).")
                );
            }
        }

        using (shell)
        {
            running.GetAwaiter().GetResult();
            if (shell.InvocationStateInfo.State != PSInvocationState.Completed)
            {
                throw new IOException("Its command was stopped.");
            }
        }
    }

    private static Task Stop(Shell shell, Task running) =>
        Task.Run(async () =>
        {
            // A stop that comes before the command has started would be lost.
            while (!running.IsCompleted && shell.InvocationStateInfo.State == PSInvocationState.NotStarted)
            {
                await Task.Delay(10);
            }

            shell.BeginStop(null, null);
            await Task.WhenAny(running);
        });
}
