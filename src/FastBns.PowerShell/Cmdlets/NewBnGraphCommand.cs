using System.Management.Automation;
using FastBns.Formats.Graphs;
using FastBns.PowerShell.Parameters;
using FastBns.Questions;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsCommon.New, "BnGraph")]
[OutputType(typeof(BnGraph))]
public sealed class NewBnGraphCommand : BnCmdlet
{
    private readonly List<PSObject> arguments = [];

    [Parameter(Position = 0, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public object[]? Edge { get; set; }

    [Parameter]
    [ValidateNotNull]
    public string[] Node { get; set; } = [];

    [Parameter]
    [ValidateNotNull]
    public string[] Unobserved { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string Name { get; set; } = "graph";

    protected override void ProcessRecord() => arguments.AddRange(EdgeArguments.Flatten(Edge));

    protected override void EndProcessing()
    {
        Dictionary<string, object> whole = Arguments();
        whole[nameof(Edge)] = arguments.ToArray();
        Try(null, () => WriteResult(Build(), whole));
    }

    private BnGraph Build()
    {
        GraphEditor editor = new(Name);
        Array.ForEach(Node, editor.AddNode);
        bool isText = arguments.Count > 0 && arguments.TrueForAll(argument => argument.BaseObject is string);
        if (isText && GraphReader.ReadPasted(string.Join('\n', arguments), WriteWarning) is { } pasted)
        {
            editor.Include(pasted);
        }
        else
        {
            foreach (PSObject argument in arguments.Where(argument => argument.BaseObject is not string line || line.Trim().Length > 0))
            {
                Cancellation.ThrowIfCancellationRequested();
                EdgeArguments.EdgesOf(argument, editor).ForEach(editor.Add);
            }
        }

        Array.ForEach(Unobserved, editor.MarkUnobserved);
        return editor.Build(WriteWarning);
    }
}
