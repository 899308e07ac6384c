using System.Management.Automation;
using FastBns.Formats.Files;

namespace FastBns.PowerShell;

/// <summary>A cmdlet that writes each input to a file or, with no path, as text to the pipeline.</summary>
public abstract class ExportCmdlet : BnCmdlet
{
    private readonly HashSet<string> written = new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    private protected ExportCmdlet() { }

    // Binding by property name also lets a script block compute the path from each input.
    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true, ParameterSetName = "Path")]
    [ValidateNotNullOrEmpty]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = "LiteralPath")]
    [Alias("PSPath", "LP")]
    [ValidateNotNullOrEmpty]
    public string? LiteralPath { get; set; }

    [Parameter]
    [Alias("NoOverwrite")]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected string? Destination => LiteralPath ?? Path;

    /// <summary>The format for a path that names none, with a warning if its extension promises some other.</summary>
    private protected T Fallback<T>(T format, string advice)
    {
        if (
            OutputFile.ExtensionOf(Destination) is not ("" or ".txt" or ".tmp" or ".out") and string extension
            && extension.Any(char.IsLetter)
        )
        {
            WriteWarning($"FastBns writes no {extension} format, so '{Destination}' will hold {format} text. {advice}");
        }

        return format;
    }

    private protected void Export(object input, Action<TextWriter> write, string? activity = null, Func<(string, double)>? status = null) =>
        Try(input, () =>
        {
            if (Destination is null)
            {
                WriteObject(Run(() => OutputFile.ToText(write).TrimEnd('\n'), activity, status));
            }
            else if (WriteFile(input, write, activity, status) && PassThru)
            {
                WriteObject(input);
            }
        });

    private bool WriteFile(object input, Action<TextWriter> write, string? activity, Func<(string, double)>? status)
    {
        FileInfo file = new(Paths.Resolve(SessionState, Destination!));
        BnException? refusal =
            LiteralPath is null && file.Name.AsSpan().ContainsAny('*', '?')
                ? new("InvalidPath", $"'{Destination}' has a wildcard. Name one file, or use -LiteralPath.")
            : written.Contains(file.FullName)
                ? new(
                    "PathAlreadyWritten",
                    $"'{file}' already holds an earlier input of this pipeline, so {input} was not written. Give each its own path, as in -Path {{ \"$($_.Name){file.Extension}\" }}."
                )
            : NoClobber && file.Exists ? new("NoClobber", $"'{file}' exists already. Choose another path, or leave out -NoClobber.")
            : file is { Exists: true, IsReadOnly: true } && !Force
                ? new("ReadOnlyFile", $"'{file}' is read-only. Pass -Force to replace it.")
            : null;
        if (!(refusal is null ? ShouldProcess(file.FullName) : throw refusal))
        {
            return false;
        }

        bool Save()
        {
            OutputFile.WriteText(file.FullName, write);
            return written.Add(file.FullName);
        }

        return Run(Save, activity, status);
    }
}
