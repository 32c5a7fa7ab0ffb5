namespace Acuity.Numerics;

/// <summary>
/// The reverse Cuthill-McKee ordering, which gives a sparse symmetric matrix a narrow envelope. Unlike the textbook's, it takes a
/// variable's neighbours as they come, and not by their degree.
/// </summary>
internal sealed class CuthillMcKee
{
    private readonly SparseRows blocks;
    private readonly SparseRows blocksOfVariables;

    // The number of the last search that reached each variable, and each block.
    private readonly int[] variableSearches;
    private readonly int[] blockSearches;
    private int search;

    private CuthillMcKee(SparseRows blocks, int variables)
    {
        this.blocks = blocks;
        blocksOfVariables = blocks.Transposed(variables);
        variableSearches = new int[variables];
        blockSearches = new int[blocks.Count];
    }

    /// <summary>The variables that occur, in their new order, for a matrix that is a sum of dense blocks on some variables each.</summary>
    public static int[] Order(SparseRows blocks, int variables)
    {
        var graph = new CuthillMcKee(blocks, variables);
        List<int> order = [];
        for (var variable = 0; variable < variables; variable++)
        {
            if (graph.variableSearches[variable] == 0 && !graph.blocksOfVariables[variable].IsEmpty)
            {
                // The end of one search lies at the rim of its component, from where the levels of the next are narrow.
                var rim = graph.BreadthFirst(variable)[^1];
                order.AddRange(graph.BreadthFirst(rim));
            }
        }

        order.Reverse();
        return [.. order];
    }

    [MethodImpl(AggressiveOptimization)]
    private List<int> BreadthFirst(int start)
    {
        search++;
        List<int> reached = [start];
        variableSearches[start] = search;
        for (var next = 0; next < reached.Count; next++)
        {
            foreach (var block in blocksOfVariables[reached[next]])
            {
                foreach (var variable in blockSearches[block] == search ? [] : blocks[block])
                {
                    if (variableSearches[variable] != search)
                    {
                        variableSearches[variable] = search;
                        reached.Add(variable);
                    }
                }

                blockSearches[block] = search;
            }
        }

        return reached;
    }
}
