using System.Management.Automation;

namespace FastBns.PowerShell.Parameters;

/// <summary>Above 0 and below 1.</summary>
internal sealed class ValidateProbabilityAttribute : ValidateArgumentsAttribute
{
    protected override void Validate(object arguments, EngineIntrinsics engineIntrinsics)
    {
        if (LanguagePrimitives.ConvertTo<double>(arguments) is not (> 0 and < 1))
        {
            throw new ValidationMetadataException("It must be above 0 and below 1.");
        }
    }
}
