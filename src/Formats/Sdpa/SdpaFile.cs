namespace Acuity.Formats;

/// <summary>The SDPA sparse format (.dat-s), which most SDP solvers read.</summary>
public static class SdpaFile
{
    /// <summary>Reads a problem.</summary>
    /// <exception cref="InputException">The file is missing, malformed or past a limit.</exception>
    public static SdpProblem Read(string path) => InputFile.Read(path, stream => Read(stream, path));

    /// <summary>Writes a problem, with every digit of its numbers.</summary>
    public static void Write(SdpProblem problem, TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(writer);
        writer.Write(Invariant($"{problem.Cost.Count}\n{problem.Blocks.Count}\n"));
        var sizes = problem.Blocks.Select(block => block.Kind == BlockKind.Linear ? -block.Size : block.Size);
        writer.Write(string.Join(' ', sizes.Select(size => Invariant($"{size}"))) + "\n");
        writer.Write(string.Join(' ', problem.Cost.Select(cost => Invariant($"{cost:R}"))) + "\n");
        var matrices =
            from block in problem.Blocks.Index()
            from term in block.Item.Terms.Prepend(new SdpTerm(-1, block.Item.Constant))
            orderby term.Variable, block.Index
            select (Matrix: term.Variable + 1, Block: block.Index + 1, term.Coefficient);
        foreach (var (matrix, block, coefficient) in matrices)
        {
            foreach (var (row, column, value) in Numerics.BlockMap.Canonical(coefficient))
            {
                writer.Write(Invariant($"{matrix} {block} {column + 1} {row + 1} {value:R}\n"));
            }
        }
    }

    internal static SdpProblem Read(Stream stream, string path) =>
        TextEncoding.Reading(stream, path, text => new SdpaReader(new SdpaLines(text, path), path).Read());
}
