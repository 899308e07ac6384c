using System.Globalization;
using System.Numerics;

namespace FastBns.Formats.Columns;

/// <summary>Values from objects, workbooks and databases, which know their own types.</summary>
internal static class TypedCells
{
    // A double holds any 15 digits. A longer whole number is a code, whose last digits matter.
    private const double LargestExactWhole = 1e15;

    public static bool IsNumber(object? value) =>
        value is double or float or Half or decimal or int or long or short or sbyte or uint or ulong or ushort or byte or BigInteger;

    public static void AddTyped(this ColumnReader column, object? value)
    {
        if (value is double exact && double.IsFinite(exact))
        {
            column.AddNumber(exact);
            return;
        }

        // By way of its text, the float 0.1 is the double 0.1.
        string text = TextOf(value);
        if (IsNumber(value) && double.TryParse(text, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            && (Math.Abs(number) < LargestExactWhole || value is float or decimal))
        {
            column.AddNumber(number, text);
        }
        else
        {
            column.AddLabel(text);
        }
    }

    /// <summary>The value as text that is the same in every culture. A null is empty.</summary>
    public static string TextOf(object? value) =>
        value switch
        {
            null or DBNull or double.NaN or float.NaN => "",
            Half half when Half.IsNaN(half) => "",
            string text => text,
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF",
                CultureInfo.InvariantCulture
            ),
            DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
            byte[] bytes => Convert.ToHexString(bytes),
            IFormattable formattable => formattable.ToString(null, CultureInfo.InvariantCulture),
            _ => value.ToString() ?? "",
        };
}
