using System.Numerics;
using FastBns.Scoring;

namespace FastBns.OrderSearch;

// The choices that a score of shapes makes in full, after its quick part has chosen the parents.
internal sealed partial class ParentChooser
{
    // Candidates that may set the node's spread without moving its mean.
    private ulong spreaders;

    public void AddSpreader(int candidate)
    {
        TryAdd(candidate);
        spreaders |= Candidates.Contains(candidate) ? 1UL << Candidates.IndexOf(candidate) : 0;
    }

    /// <summary>Drops the weakest parent while the score in full gains by that.</summary>
    public int[] PruneInFull(int[] parents, Objective objective)
    {
        int[] best = parents;
        long bestScore = objective.ScoreInFull(node, parents);
        foreach (int parent in parents.Except(MembersOf(joined, stackalloc int[MaxCandidates]).ToArray()))
        {
            int[] fewer = Array.FindAll(parents, other => other != parent);
            long score = objective.ScoreInFull(node, fewer);
            if (score > bestScore + Points.Tie)
            {
                bestScore = score;
                best = fewer;
            }
        }

        return best == parents ? parents : PruneInFull(best, objective);
    }

    /// <summary>Tries every subset of the spreaders that come before, since two may show their worth only in a product.</summary>
    private Family WithSpreaders(Step chosen, ulong before, Objective objective)
    {
        Family best = InFull(chosen, objective);
        ulong free = spreaders & before & ~chosen.Family.Parents;
        for (ulong added = free; added != 0; added = (added - 1) & free)
        {
            ulong parents = chosen.Family.Parents | added;
            if (BitOperations.PopCount(parents) <= maxParents)
            {
                Family wider = InFull(StepAt(parents, null, objective), objective);
                best = wider.Score > best.Score + Points.Tie ? wider : best;
            }
        }

        return best;
    }

    private Family InFull(Step step, Objective objective)
    {
        ulong parents = step.Family.Parents;
        if (step.FullScore == Step.Unscored)
        {
            step.FullScore = objective.ScoreInFull(node, MembersOf(parents, stackalloc int[MaxCandidates]));
        }

        return new Family(parents, step.FullScore);
    }
}
