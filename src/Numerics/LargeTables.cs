using System.Runtime.InteropServices;

namespace Acuity.Numerics;

/// <summary>
/// Makes and fills matrices that may be far larger than the cache, on all threads. Linux hands out fresh memory 4 kB at a time, and
/// those faults take longer than the filling, so it is asked for pages of 2 MB.
/// </summary>
internal static unsafe class LargeTables
{
    private const int PageBytes = 1 << 21;
    private const int PageValues = PageBytes / sizeof(double);

    // MADV_HUGEPAGE.
    private const int HugePages = 14;

    // Threads share a transposition whose target is at least this wide, and has at least this many values.
    private const int LeastColumnsShared = 256;
    private const int LeastValuesShared = 1 << 16;

    /// <summary>A matrix with arbitrary contents, for one thread to fill. All threads share the work of clearing its pages.</summary>
    public static Dense Uninitialized(int rows, int columns)
    {
        var matrix = OnHugePages(rows, columns);
        Workers.For(matrix.Values.Length / PageValues, parallel: true, matrix, static (fresh, page) => fresh.Values[page * PageValues] = 0);
        return matrix;
    }

    public static Dense PickColumns(Dense source, int[] columns)
    {
        var picked = OnHugePages(source.Rows, columns.Length);
        ForEachColumn(picked, column => source.Column(columns[column]).CopyTo(picked.Column(column)));
        return picked;
    }

    public static void Transpose(Dense source, Dense target)
    {
        var isShared = target.Columns >= LeastColumnsShared && (long)target.Rows * target.Columns >= LeastValuesShared;
        var parts = isShared ? Workers.Count : 1;
        Workers.For(parts, parallel: true, (source, target, parts), static (job, part) =>
        {
            var first = (int)((long)job.target.Columns * part / job.parts);
            var count = (int)((long)job.target.Columns * (part + 1) / job.parts) - first;
            job.source.RowRange(first, count).TransposeTo(job.target.ColumnRange(first, count));
        });
    }

    /// <summary>Does some work for each column, with about a page of them at a time on each thread.</summary>
    public static void ForEachColumn(Dense matrix, Action<int> work)
    {
        var width = Math.Max(1, PageValues / Math.Max(1, matrix.Rows));
        Workers.For((matrix.Columns + width - 1) / width, parallel: true, (matrix.Columns, width, work), static (job, run) =>
        {
            for (var column = run * job.width; column < Math.Min(job.Columns, (run + 1) * job.width); column++)
            {
                job.work(column);
            }
        });
    }

    private static Dense OnHugePages(int rows, int columns)
    {
        var matrix = Dense.Uninitialized(rows, columns);
        fixed (double* values = matrix.Values)
        {
            var start = ((nuint)values + PageBytes - 1) / PageBytes * PageBytes;
            var end = (nuint)(values + matrix.Values.Length) / PageBytes * PageBytes;
            if (OperatingSystem.IsLinux() && end > start)
            {
                // A refusal only leaves the pages small.
                _ = Advise(start, end - start, HugePages);
            }
        }

        return matrix;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nuint start, nuint length, int advice);
}
