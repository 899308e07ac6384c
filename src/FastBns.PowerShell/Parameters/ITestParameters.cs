namespace FastBns.PowerShell.Parameters;

/// <summary>The parameters of an independence test.</summary>
internal interface ITestParameters
{
    double Alpha { get; }

    IndependenceTest? Test { get; }

    DegreesOfFreedom DegreesOfFreedom { get; }

    double MinRowsPerCell { get; }

    double MinRowsPerDf { get; }

    System.Management.Automation.InvocationInfo MyInvocation { get; }

    /// <summary>The defaults, with whatever the user gave.</summary>
    static PcSettings SettingsOf(ITestParameters given, PcSettings defaults)
    {
        bool IsGiven(string name) => given.MyInvocation.BoundParameters.ContainsKey(name);
        return defaults with
        {
            Alpha = IsGiven(nameof(Alpha)) ? given.Alpha : defaults.Alpha,
            Test = given.Test,
            DegreesOfFreedom = IsGiven(nameof(DegreesOfFreedom)) ? given.DegreesOfFreedom : defaults.DegreesOfFreedom,
            MinRowsPerCell = given.MinRowsPerCell,
            MinRowsPerDf = given.MinRowsPerDf,
        };
    }
}
