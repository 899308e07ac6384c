using System.Runtime.CompilerServices;
using FastBns.Graphs;
using FastBns.Independence;

namespace FastBns.Skeleton;

/// <summary>
/// One worker's check that a test found independence because there is none to find, and not for lack of power. Each member Z
/// of a smallest separating set carries the dependence: given the other members, both X and Y depend on Z, and more than on
/// each other. A set that only thins the table fails that, and so does one that stands in for an end, as a copy does.
/// </summary>
internal sealed class SeparatorCheck(ITester tester, int variableCount)
{
    // With p variables, about this many times p / 2 independent pairs are mistaken for more than chance.
    private const double ChanceLevel = 0.01;

    // Akaike's penalty: of two variables that say the same, the one with fewer levels wins.
    private const double PenaltyPerDf = 2;

    private const int MaxRemembered = 1 << 18;

    private readonly Dictionary<Question, Verdict> verdicts = [];
    private readonly Dictionary<Question, Association> associations = [];
    private readonly int[] others = new int[WorkBound.MaxDepth];
    private (Pair Pair, bool MayBeChance) latest;

    public ITester Tester => tester;

    /// <summary>Whether a verdict other than "dependent" may remove the pair's edge.</summary>
    public bool Upholds(int x, int y, ReadOnlySpan<int> given, Verdict verdict) =>
        given.IsEmpty || (verdict == Verdict.Independent && MayBeChance(x, y)) || CarriesDependence(x, y, given);

    /// <summary>Whether the pair's own test is as weak as chance makes some among so many pairs. Such an edge gets no protection.</summary>
    public bool MayBeChance(int x, int y)
    {
        if (latest.Pair != Pair.Of(x, y))
        {
            latest = (Pair.Of(x, y), Weigh(x, y, []).WithPValue().PValue * variableCount > ChanceLevel);
        }

        return latest.MayBeChance;
    }

    /// <summary>Whether the set has a member on which <paramref name="end"/> does not depend, given the other members.</summary>
    public bool HasIdleMember(int end, ReadOnlySpan<int> given)
    {
        foreach (int z in given)
        {
            if (Decide(end, z, Without(given, z)) != Verdict.Dependent)
            {
                return true;
            }
        }

        return false;
    }

    private bool CarriesDependence(int x, int y, ReadOnlySpan<int> given)
    {
        if (HasIdleMember(x, given) || HasIdleMember(y, given))
        {
            return false;
        }

        foreach (int z in given)
        {
            ReadOnlySpan<int> rest = Without(given, z);
            double pair = GainOf(Weigh(x, y, rest));
            if (!Beats(GainOf(Weigh(x, z, rest)), z, pair, y) || !Beats(GainOf(Weigh(y, z, rest)), z, pair, x))
            {
                return false;
            }
        }

        return true;
    }

    private static double GainOf(Association test) =>
        TestResult.Comparable((test.ChiSquared - (PenaltyPerDf * test.Df)) / Math.Max(1, test.RowCount));

    // Copies tie, and the first by name keeps the edges.
    private static bool Beats(double gain, int variable, double otherGain, int other) =>
        gain > otherGain || (gain == otherGain && variable < other);

    private Span<int> Without(ReadOnlySpan<int> given, int member)
    {
        int count = 0;
        foreach (int variable in given)
        {
            others[count] = variable;
            count += variable != member ? 1 : 0;
        }

        Span<int> rest = others.AsSpan(0, count);
        rest.Sort();
        return rest;
    }

    private Verdict Decide(int x, int y, ReadOnlySpan<int> given)
    {
        Question question = new(Pair.Of(x, y), given);
        if (!verdicts.TryGetValue(question, out Verdict answer))
        {
            tester.SelectPair(x, y);
            Remember(verdicts, question, answer = tester.Decide(given));
        }

        return answer;
    }

    private Association Weigh(int x, int y, ReadOnlySpan<int> given)
    {
        Question question = new(Pair.Of(x, y), given);
        if (!associations.TryGetValue(question, out Association answer))
        {
            tester.SelectPair(x, y);
            Remember(associations, question, answer = tester.Weigh(given));
        }

        return answer;
    }

    private static void Remember<T>(Dictionary<Question, T> answers, Question question, T answer)
    {
        if (answers.Count == MaxRemembered)
        {
            answers.Clear();
        }

        answers[question] = answer;
    }

    /// <summary>A pair and a set, each number plus one, and then zeros.</summary>
    [InlineArray(WorkBound.MaxDepth + 2)]
    private struct Question : IEquatable<Question>
    {
        private int first;

        public Question(Pair pair, ReadOnlySpan<int> given)
        {
            this[0] = pair.Low + 1;
            this[1] = pair.High + 1;
            for (int i = 0; i < given.Length; i++)
            {
                this[i + 2] = given[i] + 1;
            }
        }

        public readonly bool Equals(Question other) => ((ReadOnlySpan<int>)this).SequenceEqual(other);

        public override readonly bool Equals(object? other) => other is Question question && Equals(question);

        public override readonly int GetHashCode()
        {
            int hash = 0;
            foreach (int number in this)
            {
                hash = number == 0 ? hash : (hash * 100_003) + number;
            }

            return hash;
        }
    }
}
