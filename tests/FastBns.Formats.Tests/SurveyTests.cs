using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>Survey exports and frequency tables: what is suggested, and what following the suggestion gives.</summary>
public class SurveyTests : Scratch
{
    [Fact]
    public void Further_header_rows_are_counted_and_passed_over()
    {
        var path = CasePath("three-headers.csv");
        Assert.Contains("-HeaderRows 3", Refuses("NotANumber", () => ReadFile(path)).Message);
        var table = ReadFile(path, options: new() { HeaderRows = 3 });
        Assert.Equal(("Q1 Q2 Age", 42), (string.Join(' ', table.Names()), table.Column("Age").Measurements[0]));
    }

    [Fact]
    public void A_second_header_above_labels_is_pointed_out()
    {
        var text = Lines("Q1,Q2\n\"Do you\nsmoke?\",Do you run?", 40, i => $"{(i % 2 == 0 ? "yes" : "no")},{(i % 3 == 0 ? "yes" : "no")}");
        Read(text);
        Assert.Contains("-HeaderRows 2", Assert.Single(Warnings));
        Assert.Equal(40, Read(text, options: new() { HeaderRows = 2 }).RowCount);
    }

    [Fact]
    public void Tick_boxes_are_pointed_out_and_a_blank_becomes_an_answer()
    {
        ReadFile(CasePath("tickbox.csv"));
        Assert.Matches("'Q2a', 'Q2b'.*-BlankAsLevel", Assert.Single(Warnings));
        var table = ReadFile(CasePath("tickbox.csv"), new() { BlankAsLevel = ["Q2*"] });
        Assert.Equal("Owner -- Q2a, Owner -- Q2b", PcStable.Learn(table).EdgeText());
        Assert.Single(Warnings);
    }

    [Fact]
    public void Cells_that_repeat_the_header_leave_it_a_header_and_lose_no_row()
    {
        var text = "Tea,Milk\nTea,Milk\n,\nTea,\nTea,Milk\n,Milk\n";
        Assert.Equal(
            "Tea: Tea (blank) Tea Tea (blank) / Milk: Milk (blank) (blank) Milk Milk",
            Show(Read(text, new() { BlankAsLevel = ["*"] }))
        );
        Assert.Equal("Tea: Tea Tea Tea ? / Milk: Milk ? Milk Milk", Show(Read(text)));
    }

    [Fact]
    public void Counts_are_pointed_out_and_repeat_their_rows()
    {
        ReadFile(CasePath("counts.csv"));
        Assert.Matches("'Count'.*-CountColumn", Assert.Single(Warnings));
        var table = ReadFile(CasePath("counts.csv"), new() { CountColumn = "count" });
        Assert.Equal((1000, "Cough -- Smoker"), (table.RowCount, PcStable.Learn(table).EdgeText()));
    }

    [Fact]
    public void Counts_come_before_the_guesses_and_a_zero_leaves_no_level()
    {
        var table = Read(Lines("Town,n", 12, i => $"town{i},{10 * i}"), new() { CountColumn = "n" });
        Assert.Equal((660, 11), (table.RowCount, Assert.Single(table.Variables).Levels.Count));
    }

    [Theory]
    [InlineData("2.5", "InvalidCount", "line 3: '2.5' in 'N'")]
    [InlineData("-1", "InvalidCount", "line 3: '-1'")]
    [InlineData("", "InvalidCount", "line 3: an empty cell")]
    [InlineData("many", "InvalidCount", "line 3: 'many'")]
    [InlineData("50000000", "TooManyRows", "50,000,000")]
    public void A_bad_count_is_refused(string count, string errorId, string words) =>
        Assert.Contains(words, Refuses(errorId, () => Read($"A,N\nx,1\ny,{count}\n", new() { CountColumn = "N" })).Message);

    [Fact]
    public void A_star_is_pointed_out()
    {
        ReadFile(CasePath("star.txt"));
        Assert.Matches(@"'\*' in 'A'.*-MissingValue", Assert.Single(Warnings));
        Assert.Empty(PcStable.Learn(ReadFile(CasePath("star.txt"), new() { MissingValue = ["*"] })).Edges);
    }

    [Theory]
    [InlineData("1 2 .", true)]
    [InlineData("a b --", true)]
    [InlineData("1 2 -999", true)]
    [InlineData("a b #DIV/0!", true)]
    [InlineData("+ - 0", false)]
    [InlineData("-100 -99 -98", false)]
    public void Other_marks_for_a_gap_are_pointed_out_and_answers_are_not(string levels, bool warns)
    {
        Read(Lines("A,B", 30, i => $"{levels.Split(' ')[i % 3]},b{i % 2}"));
        Assert.Equal(warns, Warnings.Exists(warning => warning.Contains("marks for a gap")));
    }

    [Fact]
    public void Too_many_columns_are_counted_in_full()
    {
        var row = string.Join(',', Enumerable.Repeat("a", 150_000));
        Assert.Contains("150,000 columns", Refuses("TooManyColumns", () => Read($"{row}\n{row}\n")).Message);
    }
}
