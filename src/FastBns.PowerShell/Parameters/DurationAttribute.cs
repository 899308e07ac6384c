using System.Globalization;
using System.Management.Automation;

namespace FastBns.PowerShell.Parameters;

/// <summary>A time above zero. A bare number is seconds, where PowerShell would make it ticks or days.</summary>
internal sealed class DurationAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        bool isNumber = double.TryParse(
            LanguagePrimitives.ConvertTo<string>(inputData),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double seconds
        );
        TimeSpan time = default;
        return (isNumber ? seconds is > 0 and < 1e9 : LanguagePrimitives.TryConvertTo(inputData, out time) && time > TimeSpan.Zero)
            ? isNumber
                ? TimeSpan.FromSeconds(seconds)
                : time
            : throw new ArgumentTransformationMetadataException("Give a number of seconds above 0, or a time span such as 00:05:00.");
    }
}
