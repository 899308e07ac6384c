using System.Management.Automation;

namespace FastBns.PowerShell;

/// <summary>Prepares predictions for the pipeline.</summary>
internal static class PredictionOutput
{
    /// <summary>A measurement's Predicted and Actual become numbers, so that scripts compare and sort them as such.</summary>
    public static object Of(BnPrediction prediction, bool showsTime)
    {
        string ofTime = !showsTime || prediction.Time is null ? "" : prediction.Series is null ? "Timed" : "Series";
        if (!prediction.IsOfMeasurement)
        {
            return ofTime.Length == 0 ? prediction : BnCmdlet.WithView(prediction, ofTime);
        }

        PSObject shown = BnCmdlet.WithView(prediction, $"{ofTime}Measurement");
        shown.Properties.Add(new PSNoteProperty(nameof(prediction.Predicted), prediction.Mean), preValidated: true);
        shown.Properties.Add(new PSNoteProperty(nameof(prediction.Actual), prediction.ActualNumber), preValidated: true);
        return shown;
    }
}
