using System.Globalization;
using System.Runtime.CompilerServices;

namespace FastBns.Data;

/// <summary>What a number's spelling shows about the decimal separator.</summary>
[Flags]
internal enum Spelling : byte
{
    Plain = 0,
    DecimalPoint = 1,
    DecimalComma = 2,

    /// <summary>Like 1.234: a decimal point, or a thousands separator where decimals take a comma.</summary>
    PointOrThousands = 4,

    /// <summary>Like 1,234.</summary>
    CommaOrThousands = 8,
}

/// <summary>A number as people write it, read the same in every culture. An ambiguous one has its decimal reading.</summary>
/// <param name="Value">The number.</param>
/// <param name="Spelling">What it shows about the separator.</param>
/// <param name="Unit">A currency or percent sign that came with it, or zero.</param>
internal readonly record struct Number(double Value, Spelling Spelling, char Unit = '\0')
{
    // A double holds any 15 digits. A longer whole number is a code, whose last digits matter.
    private const int ExactDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Whether it could have decimals or thousands.</summary>
    public bool IsAmbiguous => Spelling >= Spelling.PointOrThousands;

    /// <summary>The ambiguous spelling that groups thousands where decimals take this mark.</summary>
    public static Spelling ThousandsBeside(char? decimalMark) =>
        decimalMark switch
        {
            '.' => Spelling.CommaOrThousands,
            ',' => Spelling.PointOrThousands,
            _ => Spelling.Plain,
        };

    /// <summary>The value where decimals take this mark. With none, an ambiguous number has decimals.</summary>
    public double Under(char? decimalMark) => Resolve(ThousandsBeside(decimalMark));

    /// <summary>The value once the ambiguous spellings in <paramref name="thousands"/> are known to group thousands.</summary>
    public double Resolve(Spelling thousands) => (Spelling & thousands) != 0 ? Math.Round(Value * 1000) : Value;

    /// <summary>The common case, fast: a sign, digits and at most one separator. It agrees with <see cref="Parse"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParseSimple(ReadOnlySpan<byte> text, out Number number)
    {
        number = default;
        bool negative = text is [(byte)'-', ..];
        ReadOnlySpan<byte> body = negative ? text[1..] : text;
        long digits = 0;
        int separator = -1;
        for (int i = 0; i < body.Length; i++)
        {
            uint digit = (uint)(body[i] - '0');
            if (digit <= 9)
            {
                digits = (digits * 10) + digit;
            }
            else if (separator < 0 && i > 0 && body[i] is (byte)'.' or (byte)',')
            {
                separator = i;
            }
            else
            {
                return false;
            }
        }

        int decimals = separator < 0 ? 0 : body.Length - separator - 1,
            count = body.Length - (separator < 0 ? 0 : 1);
        bool comma = separator >= 0 && body[separator] == ',';
        if (count == 0 || separator == body.Length - 1 || (count > ExactDigits && (separator < 0 || comma || count > 40)))
        {
            return false;
        }

        double value =
            count <= ExactDigits
                ? digits / PowersOfTen[decimals]
                : double.Parse(body, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture);
        number = new Number(
            (negative ? -value : value) + 0.0,
            separator < 0 ? Spelling.Plain : SpellingOf(comma, decimals == 3 && separator <= 3 && body[0] != '0')
        );
        return true;
    }

    /// <summary>A finite number as programs write it, with a decimal point and no grouping.</summary>
    public static double? ParsePlain(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number + 0.0
            : null;

    public static Number? Parse(string text)
    {
        ReadOnlySpan<char> rest = FullWidth.ToAscii(text);
        if (rest.Length > 60 || !rest.ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        char unit = '\0';
        bool negative = TakeSign(ref rest);
        if (IsUnit(rest[0]) || IsUnit(rest[^1]))
        {
            unit = IsUnit(rest[0]) ? rest[0] : rest[^1];
            rest = (IsUnit(rest[0]) ? rest[1..] : rest[..^1]).Trim();
            negative = negative || TakeSign(ref rest);
        }

        int exponentAt = rest.IndexOfAny('e', 'E');
        ReadOnlySpan<char> mantissa = exponentAt < 0 ? rest : rest[..exponentAt],
            exponent = rest[mantissa.Length..];
        int last = mantissa.LastIndexOfAny('.', ',');
        bool hasDecimals = last >= 0 && mantissa.IndexOf(mantissa[last]) == last;
        ReadOnlySpan<char> whole = hasDecimals ? mantissa[..last] : mantissa,
            decimals = hasDecimals ? mantissa[(last + 1)..] : "";
        if (
            Ungroup(whole) is not { } digits
            || decimals.ContainsAnyExceptInRange('0', '9')
            || (!hasDecimals && exponentAt < 0 && digits.Length > ExactDigits)
            || (hasDecimals && decimals.IsEmpty && mantissa[last] == ',')
            || !double.TryParse(
                $"{digits}.{decimals}{exponent}",
                NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
                CultureInfo.InvariantCulture,
                out double value
            )
            || !double.IsFinite(value)
        )
        {
            return null;
        }

        bool ambiguous = hasDecimals && decimals.Length == 3 && whole is [not '0', ..] && whole.Length <= 3 && exponentAt < 0;
        Spelling spelling = last < 0 ? Spelling.Plain : SpellingOf((mantissa[last] == ',') == hasDecimals, ambiguous);
        return new Number((negative ? -value : value) + 0.0, spelling, unit);
    }

    private static Spelling SpellingOf(bool comma, bool ambiguous) =>
        ambiguous
            ? comma
                ? Spelling.CommaOrThousands
                : Spelling.PointOrThousands
            : comma
                ? Spelling.DecimalComma
                : Spelling.DecimalPoint;

    private static bool IsUnit(char sign) => sign == '%' || char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol;

    private static bool TakeSign(ref ReadOnlySpan<char> text)
    {
        bool negative = text[0] is '-' or '\u2212';
        text = negative || text[0] == '+' ? text[1..] : text;
        return negative;
    }

    /// <summary>The digits of a whole number that may be grouped in threes by one kind of separator.</summary>
    private static string? Ungroup(ReadOnlySpan<char> whole)
    {
        int first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            return whole.ToString();
        }

        bool valid =
            first is >= 1 and <= 3
            && whole[0] != '0'
            && (whole.Length - first) % 4 == 0
            && ".,' \u00A0\u202F\u2009\u2019".Contains(whole[first]);
        for (int i = first; valid && i < whole.Length; i++)
        {
            valid = (i - first) % 4 == 0 ? whole[i] == whole[first] : char.IsAsciiDigit(whole[i]);
        }

        return valid ? whole.ToString().Replace(whole[first].ToString(), "", StringComparison.Ordinal) : null;
    }
}
