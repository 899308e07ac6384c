using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace FastBns.Tests;

/// <summary>Runs other tools, where they are installed.</summary>
internal static class Peer
{
    /// <summary>What the program prints, or null if it is not there or fails.</summary>
    public static string TryRun(string program, string[] arguments, out string errors)
    {
        var start = new ProcessStartInfo(PathOf(program), arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        };
        try
        {
            using var process = Process.Start(start);
            var complaints = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            errors = complaints.Result;
            return process.ExitCode == 0 ? output : null;
        }
        catch (Win32Exception absent)
        {
            errors = absent.Message;
            return null;
        }
    }

    public static string Run(string program, params string[] arguments)
    {
        var output = TryRun(program, arguments, out var errors);
        Assert.True(output is not null, $"{program} failed: {errors}");
        return output;
    }

    private static string PathOf(string program) =>
        Environment.GetEnvironmentVariable("FASTBNS_PEERS") is [_, ..] folder && File.Exists(Path.Combine(folder, program))
            ? Path.Combine(folder, program)
            : program;
}

/// <summary>A test that is skipped unless the command succeeds.</summary>
internal sealed class PeerFactAttribute : FactAttribute
{
    public PeerFactAttribute(string program, params string[] arguments) =>
        Skip = Peer.TryRun(program, arguments, out _) is null ? $"'{program} {string.Join(' ', arguments)}' does not run here." : null;
}
