using FastBns.Data;
using FastBns.Formats.Graphs;
using FastBns.Graphs;

namespace FastBns.PowerShell.Parameters;

/// <summary>The parameters of prior knowledge, which every learner's cmdlet declares.</summary>
internal interface IKnowledgeParameters
{
    object[]? Required { get; }

    object[]? Forbidden { get; }

    object[]? Tier { get; }

    string? KnowledgePath { get; }

    int Lag { get; }

    System.Management.Automation.SessionState SessionState { get; }

    void WriteWarning(string text);

    static StatedKnowledge KnowledgeOf(IKnowledgeParameters given, BnDataset dataset)
    {
        NameIndex names = NameIndex.Of(dataset);
        StatedKnowledge typed = new(
            KnowledgeArguments.Constraints(given.Required, names, given.Lag > 0),
            KnowledgeArguments.Constraints(given.Forbidden, names, given.Lag > 0),
            KnowledgeArguments.Tiers(given.Tier, names)
        );
        if (given.KnowledgePath is null)
        {
            return typed;
        }

        string path = Paths.Resolve(given.SessionState, given.KnowledgePath);
        StatedKnowledge read = KnowledgeReader.Read(path, names, given.WriteWarning);
        if (read.Tiers.Count > 0 && typed.Tiers.Count > 0)
        {
            throw new BnException("InvalidSetting", $"'{path}' has tiers, and so has -Tier. Keep them in one place.");
        }

        return new StatedKnowledge(
            [.. read.Required, .. typed.Required],
            [.. read.Forbidden, .. typed.Forbidden],
            [.. read.Tiers, .. typed.Tiers]
        );
    }
}
