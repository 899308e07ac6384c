using System.Management.Automation;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell;

/// <summary>A cmdlet that runs independence tests on each dataset.</summary>
public abstract class DatasetCmdlet : DatasetInputCmdlet, ITestParameters
{
    private protected DatasetCmdlet() { }

    [Parameter]
    [ValidateProbability]
    public double Alpha { get; set; } = 0.05;

    [Parameter]
    public IndependenceTest? Test { get; set; }

    [Parameter]
    public DegreesOfFreedom DegreesOfFreedom { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1e9)]
    public double MinRowsPerCell { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1e9)]
    public double MinRowsPerDf { get; set; }

    private protected virtual bool IsRobust => false;

    private protected PcSettings TestSettings => ITestParameters.SettingsOf(this, new PcSettings { Robust = IsRobust });
}
