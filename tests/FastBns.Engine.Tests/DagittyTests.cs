using FastBns.Formats.Files;
using FastBns.Formats.Graphs;
using FastBns.Questions;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>dagitty reads our text and gives our answers, and we read its text and bnlearn's.</summary>
public sealed class DagittyTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("fastbns-test-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [PeerFact("Rscript", "-e", "library(dagitty)")]
    public void Separation_and_minimal_sets_are_those_of_dagitty()
    {
        const string Script = """
            library(dagitty)
            for (path in commandArgs(TRUE)) {
                g <- dagitty(paste(readLines(path), collapse = '\n'))
                ordered <- function(items) sort(as.character(items), method = 'radix')
                sets <- sapply(adjustmentSets(g, 'N0', 'N1'), function(set) paste0('{', paste(ordered(set), collapse = ', '), '}'))
                cat(dseparated(g, 'N0', 'N1', c('N4', 'N5')), ordered(sets), '\n')
            }
            """;
        var random = new Random(1);
        BnGraph Draw(int trial)
        {
            var dag = RandomDiagrams.Dag(random, 14, trial % 3 == 1 ? 0.04 : 0);
            return trial % 3 == 2
                ? dag.ToCpdag()
                : new BnGraph("dag", dag.Nodes, dag.Edges) { UnobservedNodes = trial % 2 == 0 ? ["N2"] : [] };
        }

        BnGraph[] graphs = [.. Enumerable.Range(0, 240).Select(Draw)];
        var answers = Run(Script, [.. graphs.Select(graph => Save(graph, GraphFormat.Dagitty))]);
        Assert.Equal(answers, graphs.Select(AnswerOf));
        Assert.InRange(answers.Count(answer => answer.Contains("} {")), 10, 200);
    }

    [PeerFact("Rscript", "-e", "library(dagitty); library(bnlearn)")]
    public void Awkward_names_and_every_mark_come_back_from_dagitty_and_bnlearn()
    {
        var marked = Typed("a b -> 1st <-> x.y", "x.y -- edge o-> pag o-o dag", "été -> a-b");
        BnEdge quoted = new("été", "q\"r", EdgeKind.Directed);
        marked = new BnGraph("marked", [.. marked.Nodes, quoted.To], [.. marked.Edges, quoted]) { UnobservedNodes = ["1st"] };
        var dag = Typed("a b -> a:b", "1st -> a:b -> été");
        dag = new BnGraph("dag", [.. dag.Nodes, "[c|d]"], [.. dag.Edges, new("[c|d]", "a:b", EdgeKind.Directed)]);
        var lines = Run(
            """
            invisible(Sys.setlocale('LC_CTYPE', 'C.UTF-8'))
            paths <- commandArgs(TRUE)
            cat(bnlearn::modelstring(bnlearn::model2network(readLines(paths[2]))), '\n')
            print(dagitty::dagitty(paste(readLines(paths[1]), collapse = '\n')))
            """,
            [Save(marked, GraphFormat.Dagitty), Save(dag, GraphFormat.ModelString)]
        );
        Assert.Equal(dag.EdgeText(), GraphReader.ReadPasted(lines[0], Assert.Fail).EdgeText());
        var back = GraphReader.ReadPasted(string.Join('\n', lines[1..]), Assert.Fail);
        Assert.Equal((marked.EdgeText(), "1st"), (back.EdgeText(), Assert.Single(back.UnobservedNodes)));
    }

    private static string AnswerOf(BnGraph graph)
    {
        var separated = BnSeparation.Of(graph, ["N0"], ["N1"], ["N4", "N5"], Assert.Fail).Separated ? "TRUE" : "FALSE";
        try
        {
            var sets = new AdjustmentQuestion(graph, "N0", "N1", [], _ => { }).Minimal(default).Select(set => $"{set}");
            return $"{separated} {string.Join(' ', sets.Order(StringComparer.Ordinal))}";
        }
        catch (BnException none) when (none.ErrorId == "NoAdjustmentSet")
        {
            return separated;
        }
    }

    private string[] Run(string script, string[] paths) =>
        Peer.Run("Rscript", [Save(script), .. paths]).Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private string Save(BnGraph graph, GraphFormat format) => Save(OutputFile.ToText(output => GraphWriter.Write(graph, format, output)));

    private string Save(string text)
    {
        var path = Path.Combine(folder, Path.GetRandomFileName());
        File.WriteAllText(path, text);
        return path;
    }
}
