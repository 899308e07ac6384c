namespace FastBns.Screening;

/// <summary>Sums in 16-bit lanes and a small table in registers, at one vector width.</summary>
internal interface ILanes<TVector>
    where TVector : unmanaged
{
    static abstract int LookupEntries { get; }

    /// <summary>Lays out a table as the two vectors that a lookup takes.</summary>
    static abstract (TVector First, TVector Second) PackLookup(ushort[] table);

    static abstract TVector AddWide(TVector a, TVector b);

    static abstract TVector SubtractWide(TVector a, TVector b);
}

/// <summary>Counts in 8-bit lanes. For 16 bits, the even lanes and the odd take a vector each.</summary>
internal unsafe interface IByteLanes<TVector> : ILanes<TVector>
    where TVector : unmanaged
{
    static abstract void Lookup(TVector first, TVector second, TVector counts, out TVector even, out TVector odd);

    /// <summary>Lays out a table that is longer than <see cref="ILanes{TVector}.LookupEntries"/>, where there is any such.</summary>
    static virtual TVector[] PackLongLookup(ushort[] table) => [];

    static virtual void LookupLong(TVector* table, TVector counts, out TVector even, out TVector odd) => throw new NotSupportedException();

    /// <summary>Adds one to each lane whose bit of the mask is set. The mask is repeated to fill the vector.</summary>
    static abstract TVector AddWhereSet(TVector counts, ulong* mask, TVector bits);

    static abstract TVector AddWhereOccupied(TVector sums, TVector counts, byte amount);

    static abstract TVector Subtract(TVector a, TVector b);

    static abstract TVector Even(TVector counts);

    static abstract TVector Odd(TVector counts);
}

/// <summary>Counts in 16-bit lanes.</summary>
internal interface IWideLanes<TVector> : ILanes<TVector>
    where TVector : unmanaged
{
    /// <summary>Gives any number for a count past the table.</summary>
    static abstract TVector LookupWide(TVector first, TVector second, TVector counts);

    static abstract TVector AtMostOne(TVector counts);

    /// <summary>Adds, to 32-bit sums, the terms of the lanes whose rows are within the table.</summary>
    static abstract TVector AddSmall(TVector sums, TVector terms, TVector rows);

    /// <summary>A bit for each lane whose rows are past the table and whose df is not zero.</summary>
    static abstract ulong WhereLargeAndLive(TVector rows, TVector dfs);

    static abstract long SumWide(TVector counts);

    /// <summary>The total of what <see cref="AddSmall"/> has added.</summary>
    static abstract long SumPairs(TVector sums);
}
