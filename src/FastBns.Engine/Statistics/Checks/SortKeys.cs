using FastBns.Data;

namespace FastBns.Checks;

/// <summary>The columns that a table is sorted by, one within another, and the groups of rows that are equal in them.</summary>
internal sealed class SortKeys
{
    private readonly double leastRowsPerGroup;
    private readonly HashSet<BnVariable> keys = [];
    private int[] groupOfRow;

    /// <param name="dataset">The table.</param>
    /// <param name="leastRowsPerGroup">A key that would leave smaller groups does not divide them.</param>
    public SortKeys(BnDataset dataset, double leastRowsPerGroup)
    {
        this.leastRowsPerGroup = leastRowsPerGroup;
        groupOfRow = new int[dataset.RowCount];
        int groupsBefore;
        do
        {
            groupsBefore = GroupCount;
            foreach (BnVariable variable in dataset.Variables)
            {
                if (!keys.Contains(variable) && IsSortedWithinGroups(variable))
                {
                    keys.Add(variable);
                    DivideBy(variable);
                }
            }
        } while (GroupCount > groupsBefore);
    }

    public int GroupCount => groupOfRow[^1] + 1;

    public bool Contains(BnVariable variable) => keys.Contains(variable);

    public bool AreInOneGroup(int row, int other) => groupOfRow[row] == groupOfRow[other];

    private bool IsSortedWithinGroups(BnVariable variable) =>
        variable.Measurements is { } values ? RunsOneWay(values) : KeepsLevelsTogether(variable.Codes!);

    private bool RunsOneWay(double[] values)
    {
        bool rises = false,
            falls = false;
        for (int row = 1; row < values.Length && !(rises && falls); row++)
        {
            rises |= AreInOneGroup(row, row - 1) && values[row] > values[row - 1];
            falls |= AreInOneGroup(row, row - 1) && values[row] < values[row - 1];
        }

        return !(rises && falls);
    }

    /// <summary>Labels can be sorted by many rules, so any order of the levels will do.</summary>
    private bool KeepsLevelsTogether(DiscreteColumn column)
    {
        int[] lastGroupOfLevel = new int[column.LevelCount + 1];
        Array.Fill(lastGroupOfLevel, -1);
        for (int row = 0; row < column.Length; row++)
        {
            if (lastGroupOfLevel[column[row]] == groupOfRow[row] && column[row] != column[row - 1])
            {
                return false;
            }

            lastGroupOfLevel[column[row]] = groupOfRow[row];
        }

        return true;
    }

    private void DivideBy(BnVariable key)
    {
        int[] divided = new int[groupOfRow.Length];
        for (int row = 1; row < divided.Length; row++)
        {
            bool goesOn = AreInOneGroup(row, row - 1) && key.ValueOf(row).Equals(key.ValueOf(row - 1));
            divided[row] = divided[row - 1] + (goesOn ? 0 : 1);
        }

        if (divided.Length >= leastRowsPerGroup * (divided[^1] + 1))
        {
            groupOfRow = divided;
        }
    }
}
