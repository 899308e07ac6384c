using System.Runtime.CompilerServices;
using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Independence;

namespace FastBns.Experiments;

/// <summary>The data stored row by row, as before the paper. It exists to be measured against.</summary>
internal sealed class RowMajorModel : IIndependenceModel
{
    private readonly DiscreteModel model;
    private readonly ushort[] values;

    public RowMajorModel(DiscreteModel model)
    {
        this.model = model;
        values = new ushort[checked(model.Index.RowCount * VariableCount)];
        for (int row = 0, at = 0; row < model.Index.RowCount; row++)
        {
            foreach (Data.DiscreteColumn column in model.Index.Columns)
            {
                values[at++] = (ushort)column[row];
            }
        }
    }

    public int VariableCount => model.VariableCount;

    public ITester CreateTester() => new Tester(model, values);

    private sealed class Tester(DiscreteModel model, ushort[] values) : DiscreteTester(model)
    {
        private int[] variableBuffer = [];
        private int[] strideBuffer = [];
        private int[] tableBuffer = [];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override Tally Count(ReadOnlySpan<int> given, IsEnough? isEnough)
        {
            int cells = DenseCells(given, ref variableBuffer);
            if (cells == 0)
            {
                return base.Count(given, isEnough);
            }

            ReadOnlySpan<int> variables = variableBuffer.AsSpan(0, given.Length + 2);
            Span<int> strides = Buffers.Reserve(ref strideBuffer, variables.Length),
                table = Buffers.Reserve(ref tableBuffer, cells);
            for (int i = 0, stride = 1; i < variables.Length; stride *= Model.Index.Columns[variables[i++]].CodeCount)
            {
                strides[i] = stride;
            }

            table.Clear();
            for (int start = 0, width = Model.VariableCount; start < values.Length; start += width)
            {
                int cell = 0;
                for (int i = 0; i < variables.Length; i++)
                {
                    cell += values[start + variables[i]] * strides[i];
                }

                table[cell]++;
            }

            return DenseStatistic.Evaluate(table, variables);
        }
    }
}
