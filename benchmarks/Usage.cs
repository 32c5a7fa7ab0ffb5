namespace Acuity.Benchmarks;

/// <summary>What a fresh process printed, and the time and the peak memory that GNU time saw it take.</summary>
internal sealed record Usage(string Output, double Seconds, double Megabytes)
{
    /// <param name="command">The program and its arguments.</param>
    /// <param name="folder">A folder for scratch files.</param>
    public static Usage Of(string[] command, string folder)
    {
        var report = Path.Combine(folder, "usage.txt");
        var start = new ProcessStartInfo("/usr/bin/time", ["-o", report, "-f", "%e %M", .. command])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        process.BeginErrorReadLine();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        var used = Array.ConvertAll(File.ReadAllLines(report)[^1].Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));
        return new Usage(output, used[0], used[1] * 1024 / 1e6);
    }
}
