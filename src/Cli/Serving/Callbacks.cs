using System.Collections.Concurrent;

namespace Acuity.Cli;

/// <summary>Calls the caller's functions while a request is being answered. The caller's next message is the result.</summary>
internal sealed class Callbacks(Stream output, BlockingCollection<WorkerRequest> messages) : ICallersModels
{
    private readonly Lock turn = new();

    public Matrix<double> Apply(int model, string function, int step, Matrix<double> members, int? columns) =>
        Call(model, function, step, members, new JsonArray(members.RowCount, columns));

    public Matrix<double> Jacobian(int model, string function, int step, Vector<double> state, int rows) =>
        Call(model, function, step, state.ToRowMatrix(), new JsonArray(rows, state.Count));

    private Matrix<double> Call(int model, string function, int step, Matrix<double> states, JsonArray shape)
    {
        var call = new JsonObject
        {
            ["function"] = function,
            ["model"] = model,
            ["step"] = step,
            ["states"] = states.ColumnCount,
            ["shape"] = shape,
            ["seconds"] = SolveContext.Current?.TimeUntilAbandoned?.TotalSeconds,
        };
        lock (turn)
        {
            new Message(call, [.. states.ToRowMajorArray()]).WriteTo(output);

            // There is no result if the caller has gone, or has given up at the time limit.
            var hasReplied = messages.TryTake(out var reply, Timeout.Infinite);
            return hasReplied && reply!.Result is { } result ? result : throw new OperationCanceledException();
        }
    }
}
