namespace FastBns.Distribution;

/// <summary>A way to reach a <see cref="WorkerService"/> elsewhere. How the bytes travel is the caller's business.</summary>
internal interface IWorkerLink
{
    string Name { get; }

    /// <summary>Sends a request and waits for its reply. Throws if the worker fails, dies or falls silent.</summary>
    /// <param name="request">A message of <see cref="Wire"/>.</param>
    /// <param name="progress">Told now and then how many tests the worker has done for this request.</param>
    /// <param name="warn">Told of the worker's warnings as they arise.</param>
    /// <param name="cancellation">Stops the worker too.</param>
    byte[] Call(byte[] request, Action<long> progress, Action<string> warn, CancellationToken cancellation);
}
