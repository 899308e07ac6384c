using System.Collections.Concurrent;
using PuppeteerSharp;

namespace FastBns.Tests.Pages;

/// <summary>An open page, used with the mouse, a finger or the keys. Closing it fails if it had an error or asked for anything.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = [];
    private readonly bool isPhone;

    public Tab(IPage page, bool isPhone)
    {
        Page = page;
        this.isPhone = isPhone;
        page.PageError += (_, error) => faults.Enqueue(error.Message);
        page.Console += (_, logged) => faults.Enqueue(logged.Message.Text);
        page.Dialog += (_, opened) =>
        {
            faults.Enqueue($"A dialog said {opened.Dialog.Message}");
            opened.Dialog.Dismiss();
        };
        page.Request += (_, sent) =>
        {
            if (!sent.Request.IsNavigationRequest)
            {
                faults.Enqueue($"It asked for {sent.Request.Url}");
            }
        };
    }

    public IPage Page { get; }

    public async ValueTask DisposeAsync()
    {
        await Page.DisposeAsync();
        Assert.Empty(faults);
    }

    public static string Labelled(string label) => $"[aria-label=\"{label}\"]";

    public Task<T> Ask<T>(string function, params object[] arguments) => Page.EvaluateFunctionAsync<T>(function, arguments);

    public Task<string> TextOf(string selector) => Ask<string>("selector => document.querySelector(selector).innerText", selector);

    public Task<string[]> TextsOf(string selector) =>
        Ask<string[]>("selector => [...document.querySelectorAll(selector)].map(each => each.textContent)", selector);

    public Task<bool> Shows(string selector) =>
        Ask<bool>("selector => document.querySelector(selector)?.checkVisibility() === true", selector);

    public Task<Box> BoxOf(string selector) =>
        Ask<Box>("selector => document.querySelector(selector).getBoundingClientRect().toJSON()", selector);

    public Task<string> FocusedLabel() => Ask<string>("() => document.activeElement.getAttribute('aria-label')");

    /// <summary>The height on the screen of a node's name, in pixels.</summary>
    public Task<double> FontSize() => Ask<double>("() => 13 * document.querySelector('.node').getScreenCTM().a");

    /// <summary>A click, or on a phone a tap, and then the wait for what it does.</summary>
    public async Task Press(double x, double y)
    {
        await Page.EvaluateExpressionAsync(
            "window.clicked = new Promise(done => addEventListener('click', () => done(), { once: true, capture: true })); 0"
        );
        await (isPhone ? Page.Touchscreen.TapAsync((decimal)x, (decimal)y) : Page.Mouse.ClickAsync((decimal)x, (decimal)y));
        await Page.EvaluateExpressionAsync("clicked");
        await Settle();
    }

    public async Task Press(string selector)
    {
        await Page.EvaluateFunctionAsync("selector => document.querySelector(selector).scrollIntoView({ block: 'nearest' })", selector);
        var box = await BoxOf(selector);
        await Press(box.MiddleX, box.MiddleY);
    }

    public async Task Key(string key)
    {
        await Page.Keyboard.PressAsync(key);
        await Settle();
    }

    public async Task Search(string text)
    {
        await Page.EvaluateExpressionAsync("document.getElementById('search').select()");
        await Page.FocusAsync("#search");
        await Page.Keyboard.SendCharacterAsync(text);
    }

    /// <summary>Presses Tab until the focus has a label that starts so.</summary>
    public async Task TabTo(string label)
    {
        for (var presses = 0; (await FocusedLabel())?.StartsWith(label, StringComparison.Ordinal) != true; presses++)
        {
            Assert.True(presses < 100, $"Tab does not reach {label}.");
            await Page.Keyboard.PressAsync("Tab");
        }
    }

    public Task Frame() => Page.EvaluateExpressionAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");

    private Task Settle() =>
        Page.EvaluateFunctionAsync(
            "async () => { while (document.querySelector('[aria-busy=true]')) await new Promise(done => setTimeout(done, 10)); }"
        );
}

internal sealed record Box(double X, double Y, double Width, double Height)
{
    public double MiddleX => X + (Width / 2);

    public double MiddleY => Y + (Height / 2);

    public bool Holds(Box inner) =>
        inner.X >= X && inner.Y >= Y && inner.X + inner.Width <= X + Width && inner.Y + inner.Height <= Y + Height;

    public bool Overlaps(Box other) =>
        Math.Min(X + Width, other.X + other.Width) - Math.Max(X, other.X) > 1
        && Math.Min(Y + Height, other.Y + other.Height) - Math.Max(Y, other.Y) > 1;
}
