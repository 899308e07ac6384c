using FastBns.Networks;

namespace FastBns.Tests.Reference;

internal static class Structures
{
    /// <summary>A large sample of binary variables written as "Child:Parents", in which each parent makes its child likelier.</summary>
    public static BnDataset Sample(params string[] families) => Sampler.Draw(Network(families), 6000, 4);

    public static BnNetwork Network(params string[] families) =>
        new(
            "test",
            families.Select(family =>
            {
                var parents = family[2..].Select(letter => letter.ToString()).ToArray();
                var chances = Enumerable
                    .Range(0, 1 << parents.Length)
                    .Select(on => parents.Length == 0 ? 0.5 : 0.1 + (0.8 * int.PopCount(on) / parents.Length));
                return new BnNetworkNode(
                    family[..1],
                    ["no", "yes"],
                    parents,
                    [.. chances.SelectMany(chance => new[] { 1 - chance, chance })]
                );
            })
        );
}
