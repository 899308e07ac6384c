namespace FastBns.Tests.Pages;

/// <summary>A table whose names and levels would act if a page took them for markup.</summary>
internal static class Markups
{
    public static readonly string[] Names = ["<img src=x onerror=alert(1)>", "</script><b>&amp;\"'", "<!--</template>"];
    public static readonly string[] Levels = ["<script>alert(2)</script>", "</title><i>"];

    public static BnDataset Data { get; } = new(
        "</title><u>",
        Names.Select((name, column) =>
            BnVariable.FromLabels(name, [.. Enumerable.Range(0, 600).Select(row => Levels[(row + (row % 11 < column ? 1 : 0)) % 2])])
        )
    );

    public static BnGraph HebrewArrow { get; } =
        new("hebrew", ["חום רב", "תפוקה"], [new("חום רב", "תפוקה", EdgeKind.Directed)]);

    /// <summary>The title of that arrow has its tail on the left.</summary>
    public static async Task AssertInOrder(Tab tab, string title)
    {
        Assert.Equal(HebrewArrow.Nodes, await tab.TextsOf($"{title} bdi"));
        Assert.True((await tab.BoxOf($"{title} bdi")).X < (await tab.BoxOf($"{title} bdi:last-child")).X);
    }

    public static async Task AssertInert(Tab tab) =>
        Assert.Empty(await tab.TextsOf("img, b, i, u, main script"));
}
