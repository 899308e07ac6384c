using PuppeteerSharp;

namespace FastBns.Tests.Pages;

/// <summary>One installed Chromium for all the tests of pages.</summary>
public sealed class Browser : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "google-chrome", "chromium-browser", "microsoft-edge"];

    private static readonly string[] UsualPlaces =
    [
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        @"C:\Program Files\Google\Chrome\Application\chrome.exe",
        @"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
    ];

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("fastbns-pages-");
    private IBrowser chromium;

    public static string Executable { get; } = Environment.GetEnvironmentVariable("FASTBNS_BROWSER") is { Length: > 0 } stated
        ? stated
        : Names
            .SelectMany(name => Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Select(dir => Path.Combine(dir, name)))
            .Concat(UsualPlaces)
            .FirstOrDefault(File.Exists);

    public static string SkipReason => Executable is null ? "There is no Chromium on the PATH, and FASTBNS_BROWSER names none." : null;

    public async Task InitializeAsync()
    {
        List<string> arguments =
        [
            "--disable-gpu",
            "--disable-quic",
            "--disable-background-networking",
            "--disable-component-update",
            "--host-resolver-rules=\"MAP * ~NOTFOUND\"",
        ];

        // Chromium does not start as root with its sandbox.
        if (OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess)
        {
            arguments.Add("--no-sandbox");
        }

        if (Executable is not null)
        {
            chromium = await Puppeteer.LaunchAsync(new() { ExecutablePath = Executable, Args = [.. arguments], Timeout = 120_000 });
        }
    }

    public async Task DisposeAsync()
    {
        if (chromium is not null)
        {
            await chromium.DisposeAsync();
        }

        folder.Delete(recursive: true);
    }

    internal async Task<Tab> Open(Action<TextWriter> write, bool isPhone = false, bool runsScripts = true)
    {
        var file = Path.Combine(folder.FullName, $"{Guid.NewGuid()}.html");
        Formats.Files.OutputFile.WriteText(file, write);
        var page = await chromium.NewPageAsync();
        var tab = new Tab(page, isPhone);
        await page.SetViewportAsync(
            isPhone ? new() { Width = 390, Height = 750, IsMobile = true, HasTouch = true } : new() { Width = 1280, Height = 800 }
        );
        await page.SetJavaScriptEnabledAsync(runsScripts);
        await page.GoToAsync(new Uri(file).AbsoluteUri, timeout: 120_000);
        return tab;
    }
}

[CollectionDefinition(nameof(Browser))]
public sealed class SharesBrowser : ICollectionFixture<Browser>;

internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Browser.SkipReason;
}

internal sealed class BrowserTheoryAttribute : TheoryAttribute
{
    public BrowserTheoryAttribute(bool needsSharedFiles = false) =>
        Skip = Browser.SkipReason ?? (needsSharedFiles ? SharedFiles.SkipReason : null);
}
