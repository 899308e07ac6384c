using System.Globalization;
using FastBns.Data;
using FastBns.Networks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class IntervalTests
{
    public static TheoryData<int> Samples => Seeds(20);

    [Theory]
    [InlineData("[10, 19]|[20, 99]|[0, 4]|[5, 9]", "-3:2 4:2 4.5:3 7:3 10:0 500:1")]
    [InlineData("(0.999, 4.0]|(10.0, inf]|(4.0, 10.0]", "0.999:? 1:0 4:0 4.01:2 1e9:1 (4,10]:2")]
    [InlineData("[0, 5)|[5, 10)", "0:0 5:1 10:?")]
    [InlineData("(1e+03,Inf]|(4,1e+03]|[-Inf,4]", "4:2 1000:1 1001:0")]
    [InlineData("(0,4]|(8,12]", "4:0 6:? 8:? 9:1")]
    [InlineData("'(-1.5-2.5]'|'(-inf--1.5]'|'(2.5-inf)'", "-1.5:1 -1:0 2.5:0 3:2")]
    [InlineData(@"'\'(-inf-1e-3]\''|'\'(1e-3-inf)\''", "0.001:0 0.002:1")]
    [InlineData("[0;18[|[18;65]", "17.9:0 18:1 65:1")]
    [InlineData("[18;65)|(0;18[", "-5:1 18:0 99:0")]
    [InlineData("(0;18]|(18;65)", "-5:? 18:0 99:?")]
    [InlineData("'All'", "-5:0")]
    [InlineData("[0_1]|_1_2]", "1:0 1.5:1")]
    [InlineData("[0, 5]|[5, 9]", "2:?")]
    [InlineData("[0, 5]|other", "2:?")]
    [InlineData("[3, 1]|[4, 9]", "5:?")]
    public void A_number_finds_the_interval_that_holds_it(string labels, string found)
    {
        var index = new LevelIndex(labels.Split('|'));
        var values = found.Split(' ').Select(item => item.Split(':')[0]);
        Assert.Equal(found, string.Join(' ', values.Select(value => $"{value}:{index.Find(value)}".Replace(":-1", ":?"))));
    }

    [Theory]
    [InlineData("[0.123456789, 3.14159265358979]", "[0.1235, 3.142]")]
    [InlineData("[-1.2345678E-07, 12345.678]", "[-1.235E-07, 12346]")]
    [InlineData("[1700000001.123, 1700000001.987]", "[1700000001.12, 1700000001.99]")]
    [InlineData("[0.3333333333333333, inf)", "[0.3333, inf)")]
    [InlineData("[18, 40)", "[18, 40)")]
    [InlineData("(0.123456789,1]", "(0.123456789,1]")]
    [InlineData("3.14159265", "3.14159265")]
    public void A_bin_is_shown_with_few_digits(string label, string shown) => Assert.Equal(shown, BnVariable.ShortenLevel(label));

    [Theory]
    [MemberData(nameof(Samples))]
    public void Every_value_and_every_shown_label_finds_its_own_bin(int seed)
    {
        var random = new Random(seed);
        double offset = random.Next(3) * Math.Pow(10, random.Next(8)),
            scale = Math.Pow(10, random.Next(-6, 6));
        double[] values = [.. Enumerable.Range(0, 300).Select(_ => offset + (scale * (random.NextDouble() - 0.5)))];
        double[] points = [.. values[..4].Order()];
        foreach (var variable in new[] { QuantileBins.Cut("X", values, random.Next(2, 20)), CutBins.Cut("X", values, points, out _) })
        {
            var index = new LevelIndex(variable.Levels);
            Assert.All(values.Index(), row =>
                Assert.Equal(variable.Codes[row.Index], index.Find(row.Item.ToString(CultureInfo.InvariantCulture)))
            );
            Assert.All(variable.Levels.Index(), level => Assert.Equal(level.Index, index.Find(BnVariable.ShortenLevel(level.Item))));
        }
    }
}
