namespace Acuity.Numerics;

/// <summary>
/// The cache blocking of a product. A block of A is packed into panels that stay in the second-level cache, while
/// a few columns of B, read in place, stay in the first.
/// </summary>
[SkipLocalsInit]
internal static unsafe class BlockedProduct<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    private const int Depth = 256;
    private const int Height = 240;
    private const int CacheLine = 64;

    [ThreadStatic]
    private static double[]? packing;

    private static int TileRows { [MethodImpl(AggressiveInlining)] get => 3 * TSimd.Width; }

    private static int TileColumns { [MethodImpl(AggressiveInlining)] get => TSimd.HasManyRegisters ? 8 : 4; }

    [MethodImpl(AggressiveOptimization)]
    public static void Run(in ProductPart part)
    {
        packing ??= new double[(Depth * Height) + (CacheLine / sizeof(double))];
        fixed (double* buffer = packing, a = &part.A.Source.Origin, b = &part.B.Source.Origin, c = &part.C.Origin)
        {
            var packed = (double*)(((nint)buffer + CacheLine - 1) & -CacheLine);
            var inner = part.A.Columns;
            var slabs = Math.Max(1, (inner + Depth - 1) / Depth);
            for (var row = part.FirstRow; row < part.EndRow; row += Height)
            {
                var rows = Math.Min(Height, part.EndRow - row);
                for (var slab = 0; slab < slabs; slab++)
                {
                    var first = (int)((long)inner * slab / slabs);
                    var end = (int)((long)inner * (slab + 1) / slabs);
                    if (slab == 0
                        || !(part.A.Structure == Structure.Upper ? end <= row : part.A.Structure == Structure.Lower && first >= row + rows))
                    {
                        SolveContext.ThrowIfAbandoned((double)part.A.Rows * inner * part.C.Columns);
                        Pack(a, part.A, row, rows, first, end - first, packed);
                        Sweep(part, packed, b, c, row, rows, first, end, slab == 0 ? part.Beta : 1);
                    }
                }
            }
        }
    }

    /// <summary>Lays out rows of A as panels one tile high, each inner index contiguous, with zeros below the last row.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Pack(double* a, in Operand operand, int row, int rows, int first, int depth, double* packed)
    {
        nint stride = operand.Source.Stride;
        var w = TSimd.Width;
        for (var i = 0; i < rows; i += TileRows, packed += TileRows * depth)
        {
            var height = Math.Min(TileRows, rows - i);
            if (height < TileRows)
            {
                new Span<double>(packed, TileRows * depth).Clear();
            }

            if (operand.Transposed)
            {
                Transposition.Copy(a + first + ((row + i) * stride), stride, depth, height, packed, TileRows);
                continue;
            }

            double* from = a + row + i + (first * stride);
            double* to = packed;
            for (var k = 0; k < depth; k++, from += stride, to += TileRows)
            {
                if (height == TileRows)
                {
                    TSimd.Store(to, TSimd.Load(from));
                    TSimd.Store(to + w, TSimd.Load(from + w));
                    TSimd.Store(to + (2 * w), TSimd.Load(from + (2 * w)));
                    continue;
                }

                for (var at = 0; at < height; at += w)
                {
                    TSimd.Store(to + at, at + w <= height ? TSimd.Load(from + at) : TSimd.LoadFirst(from + at, height - at));
                }
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Sweep(in ProductPart part, double* packed, double* b, double* c, int row, int rows, int first, int end, double beta)
    {
        var edge = stackalloc double[Depth * 8];
        nint stride = part.B.Source.Stride;
        var (innerStep, columnStep) = part.B.Transposed ? (stride, (nint)1) : (1, stride);
        var endColumn = part.LowerOnly ? Math.Min(part.EndColumn, row + rows) : part.EndColumn;
        var tile = new Tile { Alpha = part.Alpha, Beta = beta, Stride = part.C.Stride };
        for (var j = part.FirstColumn; j < endColumn; j += TileColumns)
        {
            var columns = b + (first * innerStep) + (j * columnStep);
            tile.Columns = Math.Min(TileColumns, endColumn - j);
            tile.InnerStep = innerStep;
            tile.ColumnStep = columnStep;
            if (tile.Columns < TileColumns || (part.B.Transposed && rows > 2 * TileRows))
            {
                PackColumns(columns, innerStep, columnStep, end - first, tile.Columns, edge);
                columns = edge;
                tile.InnerStep = TileColumns;
                tile.ColumnStep = 1;
            }

            for (var i = row; i < row + rows; i += TileRows)
            {
                if (part.LowerOnly && i + TileRows <= j)
                {
                    continue;
                }

                // Triangular factors narrow the range of the inner index.
                var firstInA = part.A.Structure == Structure.Upper ? i : 0;
                var firstInB = part.B.Structure == Structure.Lower ? j : 0;
                var from = Math.Max(first, Math.Max(firstInA, firstInB));
                var to = Math.Min(end, part.A.Structure == Structure.Lower ? i + TileRows : end);
                to = Math.Min(to, part.B.Structure == Structure.Upper ? j + TileColumns : end);
                tile.Depth = to - from;
                tile.Rows = Math.Min(TileRows, row + rows - i);
                tile.A = packed + ((i - row) * (end - first)) + ((from - first) * TileRows);
                tile.B = columns + ((from - first) * tile.InnerStep);
                tile.C = c + i + (j * tile.Stride);
                if (tile.Depth > 0 || beta != 1)
                {
                    TileProduct<TSimd, TVector>.Run(tile);
                }
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void PackColumns(double* from, nint innerStep, nint columnStep, int depth, int columns, double* to)
    {
        for (var k = 0; k < depth; k++, from += innerStep, to += TileColumns)
        {
            if (columns == TileColumns)
            {
                for (var j = 0; j < TileColumns; j += TSimd.Width)
                {
                    TSimd.Store(to + j, TSimd.Load(from + j));
                }

                continue;
            }

            for (var j = 0; j < TileColumns; j++)
            {
                to[j] = j < columns ? from[j * columnStep] : 0;
            }
        }
    }
}
