namespace FastBns.PowerShell.History;

/// <summary>Writes a call, and those that led to it, as a script.</summary>
internal static class CallScript
{
    public static string Of(Call last)
    {
        Dictionary<Call, string> variables = [];
        Dictionary<string, int> counts = [];
        List<string> lines = [];
        foreach (Call call in last.Lineage())
        {
            int count = counts[call.Noun] = counts.GetValueOrDefault(call.Noun) + 1;
            string variable = variables[call] = FormattableString.Invariant($"${call.Noun}{(count > 1 ? count : null)}"),
                text = call.Command + string.Concat(call.Parts.Select(part => part is Call earlier ? variables[earlier] : part));
            lines.Add(
                call switch
                {
                    _ when call == last => text,
                    { Command: "" } => $"# No cmdlet of FastBns made {variable}, so make it as you did before.",
                    { TakesRows: true } => $"# $rows stands for the objects that were piped in.\n{variable} = $rows | {text}",
                    { Place: { } place } => FormattableString.Invariant($"{variable} = ({text})[{place}]"),
                    _ => $"{variable} = {text}",
                }
            );
        }

        return string.Join('\n', lines);
    }
}
