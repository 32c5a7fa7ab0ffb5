using ScottPlot;

namespace Acuity.Tests.Cli;

public class CanvasTests
{
    // Each collection holds up every other test.
    private const int MostCollections = 1_000;

    /// <summary>The plotting library leaves the path of such a marker to the collector, which must not free it while it is drawn.</summary>
    [Fact]
    public async Task ToPng_WhileGarbageIsCollected_DrawsTheSameMarkers()
    {
        var calm = DrawDiamonds();
        var drawing = Task.Factory.StartNew(DrawDiamonds, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        for (var collections = 0; collections < MostCollections && !drawing.IsCompleted; collections++)
        {
            GC.Collect(0);
            GC.WaitForPendingFinalizers();
            Thread.Yield();
        }

        Assert.Equal(calm, await drawing);
    }

    [Fact]
    public void IncludeAFont_OnlyTheNamelessFamilyOfAMachineWithoutFonts_IsFalse()
    {
        Assert.False(Canvas.IncludeAFont([""]));
        Assert.True(Canvas.IncludeAFont(["DejaVu Sans"]));
    }

    private static byte[] DrawDiamonds()
    {
        var random = new Random(1);
        var points = Enumerable.Range(0, 10_000).Select(_ => (random.NextDouble(), random.NextDouble()));
        using var canvas = new Canvas(400, 400);
        canvas.Series("Sites", Canvas.Blue, points, line: 0, marker: 12, MarkerShape.OpenDiamond);
        return canvas.ToPng();
    }
}
