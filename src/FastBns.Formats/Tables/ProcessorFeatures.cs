using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace FastBns.Formats.Tables;

/// <summary>Parquet's native library takes some instructions for granted, and ends the process where they are missing.</summary>
internal static class ProcessorFeatures
{
    private const nuint HardwareCapabilities = 16,
        ArmAtomics = 1 << 8;

    private const int Sse42AndPopcnt = (1 << 20) | (1 << 23);

    private delegate nuint GetAuxiliaryValue(nuint type);

    /// <summary>Null if nothing is missing. On Windows the library asks for Arm's atomics itself, and every Arm Mac has them.</summary>
    public static string? MissingForParquet()
    {
        if (X86Base.IsSupported)
        {
            return MissingOnX64(X86Base.CpuId(1, 0).Ecx);
        }

        bool isArmLinux = OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture == Architecture.Arm64;
        return isArmLinux ? MissingOnArmLinux(ReadHardwareCapabilities()) : null;
    }

    internal static string? MissingOnX64(int features) => (features & Sse42AndPopcnt) == Sse42AndPopcnt ? null : "SSE4.2 and POPCNT";

    internal static string? MissingOnArmLinux(nuint capabilities) =>
        (capabilities & ArmAtomics) != 0 ? null : "the atomic instructions of ARMv8.1";

    // Asked of the running program, since glibc and musl name their libraries differently.
    private static nuint ReadHardwareCapabilities()
    {
        nint function = NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "getauxval");
        return Marshal.GetDelegateForFunctionPointer<GetAuxiliaryValue>(function)(HardwareCapabilities);
    }
}
