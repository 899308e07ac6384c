using FastBns.Data;
using FastBns.Formats.Files;

namespace FastBns.Formats.Networks;

/// <summary>Reads the Bayesian Interchange Format. Blocks may come in any order.</summary>
internal sealed class BifReader(InputFile file)
{
    private readonly Tokens tokens = new(file, Syntax);
    private readonly NetworkBuilder network = new(file, Syntax.ErrorId);

    private static TokenSyntax Syntax => new("BIF", "InvalidBif", "{}()[],;|", "//");

    public static BnNetwork Read(InputFile file) => new BifReader(file).ReadBlocks();

    private BnNetwork ReadBlocks()
    {
        while (tokens.Current is not null)
        {
            Action readBlock =
                tokens.TakeKeyword("network") ? ReadNetwork
                : tokens.TakeKeyword("variable") ? ReadVariable
                : tokens.TakeKeyword("probability") ? ReadProbability
                : throw tokens.Unexpected("'network', 'variable' or 'probability'");
            readBlock();
            tokens.TakeMark(';');
        }

        return network.Build();
    }

    private void ReadNetwork()
    {
        network.Name = WordText.Decode(string.Join(' ', tokens.TakeWords()));
        tokens.Expect('{');
        for (int line = tokens.Line; tokens.TakeFreeText("property", ';') is { } property; line = tokens.Line)
        {
            network.AddProperty(property, line);
        }

        tokens.Expect('}');
    }

    private void ReadVariable()
    {
        int line = tokens.Line;
        string variable = TakeName("a variable's name");
        List<string>? levels = null;
        tokens.Expect('{');
        while (!tokens.TakeMark('}'))
        {
            levels =
                SkipProperty() ? levels
                : levels is null && tokens.TakeKeyword("type") ? ReadLevels(variable)
                : throw tokens.Unexpected("one 'type', 'property' or '}'");
        }

        network.AddVariable(
            variable,
            levels ?? throw tokens.Error($"'{variable}' has no levels. Add 'type discrete [ n ] {{ ... }};'.", line),
            line
        );
    }

    private List<string> ReadLevels(string variable)
    {
        int line = tokens.Line;
        if (!tokens.TakeKeyword("discrete"))
        {
            throw tokens.AtWord ? network.Unsupported(variable, tokens.Current!, line) : tokens.Unexpected("'discrete'");
        }

        tokens.Expect('[');
        string count = tokens.TakeWord("the number of levels");
        tokens.Expect(']');
        List<string> levels = TakeLevels('{', '}', int.TryParse(count, out int number) ? number : 0);
        tokens.TakeMark(';');
        return
            count == $"{levels.Count}" && levels.Count is > 0 and <= DiscreteColumn.MaxLevels && levels.Distinct().Count() == levels.Count
            ? levels
            : throw tokens.Error(
                $"'{variable}' should have {count} levels but lists {levels.Count}, {levels.Distinct().Count()} of them distinct. Correct the number or the list.",
                line
            );
    }

    private void ReadProbability()
    {
        int line = tokens.Line;
        tokens.Expect('(');
        string variable = TakeName("a variable's name");
        _ = tokens.TakeMark('|') || tokens.TakeMark(',');
        List<string> parents = tokens.TakeWords().ConvertAll(WordText.Decode);
        BifTable table = new(variable, parents, line, network);
        tokens.Expect(')');
        tokens.Expect('{');
        while (!tokens.TakeMark('}'))
        {
            if (!SkipProperty())
            {
                table.Add(ReadEntry(parents.Count));
            }
        }

        network.AddTable(variable, new TableEntry(parents, line, table.Build));
    }

    private BifTable.Entry ReadEntry(int parentCount)
    {
        int line = tokens.Line;
        List<string>? parentLevels = null;
        bool isDefault = tokens.TakeKeyword("default");
        if (!isDefault && !tokens.TakeKeyword("table"))
        {
            parentLevels = tokens.AtMark('(')
                ? TakeLevels('(', ')', parentCount)
                : throw tokens.Unexpected("'table', 'default', '(' or '}'");
        }

        List<double> values = [];
        for (; tokens.AtWord; tokens.TakeMark(','))
        {
            values.Add(
                NetworkBuilder.TryParseProbability(tokens.Current, out double value) ? value
                : tokens.Current is "NaN" or "NA" && parentLevels is not null && values.TrueForAll(double.IsNaN) ? double.NaN
                : throw tokens.Unexpected("a probability from 0 to 1, or ';'")
            );
            tokens.TakeWord("");
        }

        // bnlearn writes NaN for parent levels that no row has.
        if (values is [double.NaN, ..] && !values.TrueForAll(double.IsNaN))
        {
            throw tokens.Error("the row mixes NaN with probabilities. Correct it.");
        }

        tokens.Expect(';');
        return new BifTable.Entry(parentLevels, isDefault, values, line);
    }

    private string TakeName(string wanted) => WordText.Decode(tokens.TakeWord(wanted));

    private bool SkipProperty() => tokens.TakeFreeText("property", ';') is not null;

    /// <summary>bnlearn puts commas between levels that may hold spaces and brackets. Others may leave the commas out.</summary>
    private List<string> TakeLevels(char open, char close, int count)
    {
        (List<string> phrases, List<string> words) = tokens.TakeList(open, close);
        return (words.Count != count && phrases.Count == count ? phrases : words).ConvertAll(WordText.Decode);
    }
}
