using System.Collections.Concurrent;
using System.Management.Automation;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;
using FastBns.Formats.Tables;
using FastBns.Inference;

namespace FastBns.PowerShell;

/// <summary>What every cmdlet shares: Ctrl+C, error records with stable ids, and work done off the pipeline's thread.</summary>
public abstract partial class BnCmdlet : PSCmdlet, IDisposable
{
    private const int ProgressMilliseconds = 250;

    private readonly CancellationTokenSource stop = new();
    private readonly BlockingCollection<Action> posted = [];

    private protected BnCmdlet() { }

    private protected CancellationToken Cancellation => stop.Token;

    private protected ReadLimits ReadLimits => new() { Cancellation = Cancellation };

    public void Dispose()
    {
        // The source has no timer or handle to release, and Ctrl+C may still reach it from another thread.
        stop.Cancel();
        GC.SuppressFinalize(this);
    }

    protected override void StopProcessing() => stop.Cancel();

    private protected bool IsGiven(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    /// <summary>Does the work for one input. A failure becomes an error record, and the pipeline goes on to the next input.</summary>
    private protected void Try(object? target, Action work)
    {
        try
        {
            work();
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
        catch (Exception exception) when (exception is not (RuntimeException or FlowControlException))
        {
            ForgetWarnings();
            WriteError(RecordOf(exception, target));
        }
    }

    /// <summary>In a shell, Settings shows those of whichever learner made the graph. Its .NET type allows only PC-stable's.</summary>
    private protected static PSObject Shown(BnGraph graph)
    {
        PSObject shown = graph.FciSettings is null ? PSObject.AsPSObject(graph) : WithView(graph, "Pag");
        if (graph is { Learner: { } learner, Settings: null })
        {
            shown.Properties.Add(new PSNoteProperty(nameof(graph.Settings), learner.ShownSettings));
        }

        return shown;
    }

    /// <summary>Selects the view that the format file has under the type's name, a # and <paramref name="view"/>.</summary>
    internal static PSObject WithView(object value, string view)
    {
        PSObject shown = PSObject.AsPSObject(value);
        shown.TypeNames.Insert(0, $"{value.GetType().FullName}#{view}");
        return shown;
    }

    /// <summary>Queues a write for the pipeline's thread, the only one that may do it. For use within <see cref="Run"/>.</summary>
    private protected void Post(Action write) => posted.Add(write);

    private protected void PostWarning(string message) => Post(() => WriteWarning(message));

    private protected void PostVerbose(string message) => Post(() => WriteVerbose(message));

    /// <summary>
    /// Runs <paramref name="work"/> on another thread while this one shows its messages and progress. It never outlives the call.
    /// </summary>
    private protected T Run<T>(Func<T> work, string? activity = null, Func<(string Status, double Share)>? progress = null)
    {
        Task<T> task = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        task.ContinueWith(
            _ => Post(() => { }),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
        ProgressRecord? shown = null;
        try
        {
            for (long due = Environment.TickCount64 + ProgressMilliseconds; !task.IsCompleted || posted.Count > 0;)
            {
                if (posted.TryTake(out Action? write, ProgressMilliseconds))
                {
                    write();
                }

                if (progress is not null && Environment.TickCount64 >= due && !task.IsCompleted)
                {
                    (string status, double share) = progress();
                    WriteProgress(
                        shown = new ProgressRecord(GetHashCode() & int.MaxValue, activity, status)
                        {
                            PercentComplete = share < 0 ? -1 : (int)(100 * Math.Min(1, share)),
                        }
                    );
                    due = Environment.TickCount64 + ProgressMilliseconds - 20;
                }
            }
        }
        catch
        {
            stop.Cancel();
            Task.WaitAny(task);
            throw;
        }

        if (shown is not null)
        {
            WriteProgress(new ProgressRecord(shown.ActivityId, activity, "Done") { RecordType = ProgressRecordType.Completed });
        }

        return task.GetAwaiter().GetResult();
    }

    /// <summary>The same for inference, which is given the options that report to this cmdlet.</summary>
    private protected T Infer<T>(string activity, long memoryLimit, int threads, Func<InferenceOptions, T> work)
    {
        double share = -1;
        InferenceOptions options = new()
        {
            MemoryLimit = memoryLimit,
            Threads = threads,
            Warn = PostWarning,
            Progress = done => share = done,
            Cancellation = Cancellation,
        };
        return Run(() => work(options), activity, () => ("Working", share));
    }

    /// <summary>Does the work for each file that -LiteralPath or else -Path names. Each failure gets an error of its own.</summary>
    private protected void ForEachFile(string[] paths, string[] literalPaths, Action<string> work)
    {
        bool literal = ParameterSetName == "LiteralPath";
        foreach (string path in literal ? literalPaths : paths)
        {
            List<string> files = [];
            Try(path.TrimStart('\0'), () => files = Paths.ResolveInput(SessionState, path, literal));
            foreach (string file in files)
            {
                fileInHand = file;
                Try(file, () => work(file));
                fileInHand = null;
            }
        }
    }

    /// <summary>Reads a table with the default options.</summary>
    private protected virtual BnDataset ReadFile(string file)
    {
        ReadOptions options = new()
        {
            Columns = new ColumnOptions { Warn = PostWarning, Cancellation = Cancellation },
        };
        return Run(() => DatasetReader.Read(file, options));
    }

    /// <summary>The argument of a -Dataset that takes a dataset or a path.</summary>
    private protected BnDataset DatasetOf(PSObject argument, Func<string, BnDataset> read) =>
        FileOf(argument) is { } file ? read(file) : (BnDataset)argument.BaseObject;

    /// <summary>Splitting an empty list of names gives one empty name.</summary>
    private protected static string[] NamesIn(string?[]? names) => [.. names?.OfType<string>().Where(name => name.Length > 0) ?? []];

    /// <summary>
    /// For a cmdlet that takes a graph or data from the pipeline, and the other by name. A learned graph brings its own data.
    /// </summary>
    private protected (BnGraph? Graph, BnDataset Dataset) GraphAndDataOf(PSObject? piped, BnGraph? graph, PSObject? data)
    {
        if (piped?.BaseObject is not (null or BnGraph or BnDataset or FileInfo or string or PathInfo))
        {
            throw new BnException(
                "NotADataset",
                $"The input is a {piped.BaseObject.GetType().Name}. Pipe in a graph, a dataset or a path; "
                    + "pipe rows through ConvertTo-BnDataset first."
            );
        }

        if (piped is not null && (piped.BaseObject is BnGraph ? graph is not null : data is not null))
        {
            string parameter = piped.BaseObject is BnGraph ? "-Graph" : "-Dataset";
            throw new BnException("InvalidSetting", $"The pipeline gives what {parameter} gives too. Leave out one of them.");
        }

        graph ??= piped?.BaseObject as BnGraph;
        data ??= piped?.BaseObject is BnGraph ? null : piped;
        BnDataset dataset =
            (data is null ? graph?.Dataset : DatasetOf(data, ReadFile))
            ?? throw new BnException(
                "InvalidSetting",
                $"{(graph is null ? "There is no data" : $"'{graph.Name}' does not carry its data")}. Pass it with -Dataset."
            );
        return (graph, dataset);
    }

    /// <summary>Null for a dataset.</summary>
    private protected string? FileOf(PSObject argument) =>
        argument.BaseObject switch
        {
            BnDataset => null,
            FileInfo file => file.FullName,
            string or PathInfo => Paths.Resolve(SessionState, argument.ToString()),
            _ => throw new BnException(
                "NotADataset",
                $"-Dataset is a {argument.BaseObject.GetType().Name}. Pass one dataset or a path; pipe rows through ConvertTo-BnDataset first."
            ),
        };

    private protected static ErrorRecord RecordOf(Exception exception, object? target) =>
        exception switch
        {
            BnException known => new ErrorRecord(known, known.ErrorId, CategoryOf(known.ErrorId), target),
            OutOfMemoryException => new ErrorRecord(exception, "OutOfMemory", ErrorCategory.LimitsExceeded, target),
            _ => new ErrorRecord(exception, "UnexpectedFailure", ErrorCategory.NotSpecified, target),
        };

    private static ErrorCategory CategoryOf(string errorId) =>
        errorId switch
        {
            "FileNotFound" => ErrorCategory.ObjectNotFound,
            _ when errorId.StartsWith("Unknown", StringComparison.Ordinal) => ErrorCategory.ObjectNotFound,
            "CannotRead" => ErrorCategory.ReadError,
            "CannotWrite" or "ReadOnlyFile" => ErrorCategory.WriteError,
            "NoClobber" or "PathAlreadyWritten" => ErrorCategory.ResourceExists,
            "InvalidSetting" or "InvalidConstraint" or "InvalidEdge" or "InvalidPath" or "ContradictoryKnowledge" or "TestDoesNotFitData" =>
                ErrorCategory.InvalidArgument,
            _ when errorId.Contains("Too", StringComparison.Ordinal) => ErrorCategory.LimitsExceeded,
            _ => ErrorCategory.InvalidData,
        };
}
