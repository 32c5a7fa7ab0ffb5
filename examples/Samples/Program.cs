// The manual's code, compiled against the public API. From the repository's root: dotnet run --project examples/Samples
using Acuity.Samples;
using MathNet.Numerics.Distributions;

var states = Matrix<double>.Build.Random(200, 3, new Normal(0, 1, new Random(1)));
FiveLines.Run();
Planning.FromMatrices(states, states.Append(states.RowSums().ToColumnMatrix()));
Console.WriteLine($"The pipeline ends at {Pipeline.Run(windows: 20).Mean[0]:F2}.");
Console.WriteLine($"The custom filter's error is {CustomFilter.Run(cycles: 100):F2}.");
Console.WriteLine($"The custom back end's design is {CustomBackend.Run(Path.Combine("examples", "valley", "problem.json")).Status}.");
var tracker = await Tracker.RunAsync(new TrackerSettings(Windows: 1000, Checkpoint: null));
Console.WriteLine($"The tracker's error over 1,000 windows is {tracker.RootMeanSquareError:F2}.");
Console.WriteLine(PruneAndCalibrate.Run(Path.Combine("examples", "valley", "problem.json")).Note);
