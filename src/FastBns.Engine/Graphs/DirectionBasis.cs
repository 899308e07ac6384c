namespace FastBns;

/// <summary>What gave an arrow its direction. None is zero, which PowerShell would take for false.</summary>
public enum DirectionBasis
{
    /// <summary>A tier, a required arrow or a forbidden one.</summary>
    Knowledge = 1,

    /// <summary>The independences in the data: it is part of a collider, or the other way would make a new collider or a cycle.</summary>
    Independences,

    /// <summary>Only the shape of the curves and the noise. On real tables such an arrow is right about two times in three.</summary>
    Shape,

    /// <summary>The cause is in an earlier row.</summary>
    Time,
}
