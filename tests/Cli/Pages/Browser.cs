using System.Text.Json.Nodes;
using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;

namespace Acuity.Tests.Cli;

/// <summary>Headless Chromium on one local page at a time. ACUITY_SCREENSHOTS names a folder for pictures of what the tests see.</summary>
internal sealed class Browser : IDisposable
{
    public const string Chromium = "chromium";
    public const string Driver = "chromedriver";

    private readonly ChromeDriver driver;
    private int width;

    public Browser()
    {
        var options = new ChromeOptions { BinaryLocation = Programs.Find(Chromium) };
        options.AddArguments("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync", "--hide-scrollbars");
        options.AddArguments("--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage");
        if (Environment.IsPrivilegedProcess)
        {
            // Chromium refuses to start as root with its sandbox on.
            options.AddArgument("--no-sandbox");
        }

        options.SetLoggingPreference(LogType.Browser, LogLevel.All);
        options.SetLoggingPreference(LogType.Performance, LogLevel.All);

        // With the driver's path given, Selenium downloads nothing.
        var service = ChromeDriverService.CreateDefaultService(Path.GetDirectoryName(Programs.Find(Driver)), Driver);
        driver = new ChromeDriver(service, options, TimeSpan.FromMinutes(3));
    }

    /// <summary>What the console has said since the page was opened.</summary>
    public IEnumerable<string> Console => driver.Manage().Logs.GetLog(LogType.Browser).Select(entry => entry.Message);

    /// <summary>Every address that was asked for since then, but for data that the page holds itself.</summary>
    public IEnumerable<string> Requests => driver.Manage().Logs.GetLog(LogType.Performance)
        .Select(entry => JsonNode.Parse(entry.Message)!["message"]!)
        .Where(message => (string?)message["method"] == "Network.requestWillBeSent")
        .Select(message => (string)message["params"]!["request"]!["url"]!)
        .Where(url => !url.StartsWith("data:", StringComparison.Ordinal));

    /// <summary>The visible elements that reach past the window or past their own box, and the images that did not load.</summary>
    public IEnumerable<object> CutOff => (IEnumerable<object>)driver.ExecuteScript("""
        const isCut = element => element.getBoundingClientRect().right > document.documentElement.clientWidth + 0.5
            || element.getBoundingClientRect().left < 0
            || (element.clientWidth > 0 && element.scrollWidth > element.clientWidth + 1)
            || element.naturalWidth === 0;
        return [...document.body.querySelectorAll('*')]
            .filter(element => element.checkVisibility() && isCut(element))
            .map(element => element.outerHTML.slice(0, 150));
        """)!;

    public void Dispose() => driver.Quit();

    public string Open(string path, int pixels)
    {
        width = pixels;
        Resize(height: 800);
        Emulate("screen");
        _ = Requests.Concat(Console).Count();
        var address = new Uri(path).AbsoluteUri;
        driver.Navigate().GoToUrl(address);
        return address;
    }

    public void Emulate(string media) => driver.ExecuteCdpCommand("Emulation.setEmulatedMedia", new() { ["media"] = media });

    public void Unfold() => driver.ExecuteScript("document.querySelectorAll('details').forEach(details => details.open = true)");

    public IReadOnlyList<IWebElement> All(string selector) => driver.FindElements(By.CssSelector(selector));

    public IReadOnlyList<IWebElement> Visible(string selector) => (IReadOnlyList<IWebElement>)driver.ExecuteScript(
        "return [...document.querySelectorAll(arguments[0])].filter(element => element.checkVisibility())", selector)!;

    public void Photograph(string name)
    {
        if (Environment.GetEnvironmentVariable("ACUITY_SCREENSHOTS") is { } folder)
        {
            Resize((long)driver.ExecuteScript("return document.documentElement.scrollHeight")!);
            Directory.CreateDirectory(folder);
            driver.GetScreenshot().SaveAsFile(Path.Combine(folder, Invariant($"{name}-{width}.png")));
        }
    }

    private void Resize(long height) => driver.ExecuteCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        new() { ["width"] = width, ["height"] = height, ["deviceScaleFactor"] = 1, ["mobile"] = false });
}
