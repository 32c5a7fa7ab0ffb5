// Writes the examples' synthetic tables. From the repository's root: dotnet run --project examples/Generate
using Acuity.Generate;

Valley.Write(Path.Combine("examples", "valley"), new Random(1));
PaperStart.Write(Path.Combine("examples", "paper"), new Random(1));
Rod.Write(Path.Combine("examples", "rod"));
Telescope.Write(Path.Combine("examples", "telescope"), new Random(1));
Moor.Write(Path.Combine("examples", "moor"), new Random(1));
Orchard.Write(Path.Combine("examples", "orchard"), new Random(1));
