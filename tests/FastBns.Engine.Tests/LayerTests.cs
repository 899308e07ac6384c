using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;

namespace FastBns.Tests;

/// <summary>A folder uses only those before it. The compiled code is read, since a public type needs no using that would show it.</summary>
public class LayerTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly string[] Engine =
    [
        "Core",
        "Graphs",
        "Kernels/Counting",
        "Kernels/Screening",
        "Statistics/Independence",
        "Statistics/Categorical",
        "Statistics/Gaussian",
        "Statistics/Mixed",
        "Statistics/Regression",
        "Statistics/Regression/Models",
        "Statistics/Checks",
        "Statistics/Lags",
        "Statistics/Flexible",
        "Statistics/Scoring",
        "Search/Pc/Skeleton",
        "Search/Pc/PaperScheme",
        "Search/Pc/Guided",
        "Search/Pc/Partials",
        "Search/Pc/Orientation",
        "Search/OrderSearch",
        "Search/Fci",
        "Learning",
        "Questions",
        "Networks",
        "Networks/Inference",
        "Networks/Fitting",
        "Networks/Effects",
        "Networks/Validation",
        "Networks/Anomalies",
        "Studies",
        "Experiments",
        "Distribution",
    ];

    private static readonly string[] Formats =
        ["Files", "Columns", "Tables", "Stored", "Networks", "Pictures", "Pages", "Reports", "Graphs"];

    private static readonly Dictionary<short, OpCode> OpCodeOf = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null))
        .ToDictionary(code => code.Value);

    [Fact]
    public void No_folder_of_the_engine_uses_one_above_it() => Assert.Empty(UpwardUses(typeof(BnGraph).Assembly, Engine));

    [Fact]
    public void No_folder_of_the_formats_uses_one_above_it() => Assert.Empty(UpwardUses(typeof(GraphFormat).Assembly, Formats));

    [Fact]
    public void A_use_within_a_method_is_seen()
    {
        var uses = UpwardUses(typeof(BnGraph).Assembly, [.. Engine.Where(folder => folder != "Graphs"), "Graphs"]);
        Assert.Contains("ScoreRun (Learning) uses Equivalence (Graphs)", uses);
    }

    private static HashSet<string> UpwardUses(Assembly assembly, string[] layers)
    {
        var root = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../../../src", assembly.GetName().Name));
        var layerOf = new Dictionary<string, int>();
        foreach (var path in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            var relative = Path.GetRelativePath(root, path).Replace('\\', '/');
            if (relative.Split('/')[0] is "bin" or "obj")
            {
                continue;
            }

            var layer = layers.Where(folder => relative.StartsWith(folder + "/", StringComparison.Ordinal)).MaxBy(folder => folder.Length);
            Assert.True(layer is not null, $"{relative} is in no layer.");
            const string Declaration = @"^(?:public|internal)[a-z ]* (?:class|struct|record|interface|enum|delegate \S+) (?!struct )(\w+)";
            foreach (Match declaration in Regex.Matches(File.ReadAllText(path), Declaration, RegexOptions.Multiline))
            {
                layerOf[declaration.Groups[1].Value] = Array.IndexOf(layers, layer);
            }
        }

        static string NameOf(Type type) => type.DeclaringType is { } outer ? NameOf(outer) : type.Name.Split('`')[0];
        bool IsOwn(Type type) => type.Assembly == assembly && type.Namespace?.StartsWith("FastBns", StringComparison.Ordinal) == true;
        var uses = new HashSet<string>();
        foreach (var type in assembly.GetTypes().Where(IsOwn))
        {
            var own = layerOf[NameOf(type)];
            foreach (var used in TypesUsedBy(type).SelectMany(PartsOf).Where(IsOwn).Select(NameOf).Where(used => layerOf[used] > own))
            {
                uses.Add($"{NameOf(type)} ({layers[own]}) uses {used} ({layers[layerOf[used]]})");
            }
        }

        return uses;
    }

    private static IEnumerable<Type> PartsOf(Type type) =>
        type is null || type.IsGenericParameter ? []
        : type.HasElementType ? PartsOf(type.GetElementType())
        : type.GenericTypeArguments.SelectMany(PartsOf).Append(type);

    private static IEnumerable<Type> TypesUsedBy(Type type)
    {
        MethodBase[] methods = [.. type.GetMethods(Declared), .. type.GetConstructors(Declared)];
        return
        [
            type.BaseType,
            .. type.GetInterfaces(),
            .. type.GetFields(Declared).Select(field => field.FieldType),
            .. methods.SelectMany(method => method.GetParameters()).Select(parameter => parameter.ParameterType),
            .. methods.OfType<MethodInfo>().Select(method => method.ReturnType),
            .. methods.SelectMany(MembersUsedBy).Select(member => member as Type ?? member.DeclaringType),
        ];
    }

    private static IEnumerable<MemberInfo> MembersUsedBy(MethodBase method)
    {
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < code.Length;)
        {
            var operation = OpCodeOf[code[at] == 0xFE ? (short)(0xFE00 | code[at + 1]) : code[at]];
            at += operation.Size;
            var operand = operation.OperandType;
            if (operand is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineTok)
            {
                yield return method.Module.ResolveMember(
                    BitConverter.ToInt32(code, at),
                    method.DeclaringType.GetGenericArguments(),
                    method is MethodInfo ? method.GetGenericArguments() : null
                );
            }

            at += operation.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }
}
