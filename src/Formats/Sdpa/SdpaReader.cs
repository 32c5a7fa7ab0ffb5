namespace Acuity.Formats;

/// <summary>Reads the counts, checks them against the limits, and only then reads the entries.</summary>
internal sealed class SdpaReader(SdpaLines lines, string path)
{
    // The solvers hold about twenty dense copies of each block.
    private const double MaxBlockCells = 1e8;

    public SdpProblem Read()
    {
        var variables = lines.Whole(lines.List(1, "the number of variables")[0], 1, Limits.SdpVariables, "the number of variables");
        var count = lines.Whole(lines.List(1, "the number of blocks")[0], 1, Limits.SdpBlocks, "the number of blocks");
        var sizes = lines.List(count, "the blocks' sizes")
            .ConvertAll(size => lines.Whole(size, -Limits.SdpLinearRows, Limits.SdpBlockSize, "a block's size"));
        Require.That(!sizes.Contains(0), lines.Place, $"a block's size cannot be 0");
        Require.That(
            sizes.Sum(size => size < 0 ? -size : (double)size * size) <= MaxBlockCells,
            lines.Place,
            $"the blocks hold more than the limit of {MaxBlockCells:N0} values");
        var cost = Vector<double>.Build.DenseOfEnumerable(lines.List(variables, "the costs", isHeader: false));
        var entries = ReadEntries(variables, sizes);
        Require.That(entries.Any(block => block.Count > 0), path, $"ends before its matrices' entries");
        return new SdpProblem(cost, [.. sizes.Select((size, block) => Block(size, entries[block]))]);
    }

    private static SdpBlock Block(int size, Dictionary<int, List<MatrixEntry>> matrices) => new(
        size < 0 ? BlockKind.Linear : BlockKind.Semidefinite,
        Math.Abs(size),
        new SparseCoefficient(matrices.GetValueOrDefault(0) ?? []),
        [.. matrices.Where(matrix => matrix.Key > 0).Select(matrix => new SdpTerm(matrix.Key - 1, new SparseCoefficient(matrix.Value)))]);

    private Dictionary<int, List<MatrixEntry>>[] ReadEntries(int variables, List<int> sizes)
    {
        var blocks = sizes.Select(_ => new Dictionary<int, List<MatrixEntry>>()).ToArray();
        var seen = new Dictionary<(int, int, int, int), double>();
        while (lines.Next() is { } numbers)
        {
            if (numbers.Count != 5)
            {
                var found = numbers.Count < 5 && lines.Word is { } word
                    ? $"{Wording.Quote(word)} is not a number"
                    : Invariant($"this has {numbers.Count}");
                throw new InputException(lines.Place, $"an entry needs 5 numbers (matrix, block, row, column, value), but {found}");
            }

            var matrix = lines.Whole(numbers[0], 0, variables, "the matrix");
            var block = lines.Whole(numbers[1], 1, sizes.Count, "the block") - 1;
            var size = Math.Abs(sizes[block]);
            var row = lines.Whole(numbers[2], 1, size, "the row") - 1;
            var column = lines.Whole(numbers[3], 1, size, "the column") - 1;
            if (sizes[block] < 0 && row != column)
            {
                throw new InputException(lines.Place, "a block of negative size is diagonal, but this entry is off the diagonal");
            }

            // A file may list both triangles, and then the two must agree.
            var key = (matrix, block, Math.Min(row, column), Math.Max(row, column));
            if (seen.TryAdd(key, numbers[4]))
            {
                blocks[block].TryAdd(matrix, []);
                blocks[block][matrix].Add(new(row, column, numbers[4]));
            }
            else if (seen[key] != numbers[4])
            {
                throw new InputException(lines.Place, Invariant($"this entry, or its mirror image, was given before as {seen[key]}"));
            }
        }

        return blocks;
    }
}
