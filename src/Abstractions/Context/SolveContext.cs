using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Acuity.Abstractions;

/// <summary>
/// What one request carries through every layer: its deadline, its seed, its listener and its caches. Work ends in two stages. Once it is
/// <em>stopped</em>, loops wind down and check the best that they have. If that takes too long the work is <em>abandoned</em>: kernels
/// throw an <see cref="OperationCanceledException"/>, and whoever holds a checked design catches it.
/// </summary>
/// <remarks>
/// A context is passed as a parameter. Until it is disposed it is also <see cref="Current"/>, for the calls that have no room for one: the
/// dense kernels, and the released interfaces, through which a user's own designer or strategy calls back into the library.
/// </remarks>
internal sealed class SolveContext : IDisposable
{
    // Winding down may go on for this long after the time limit, or after cancellation.
    private static readonly TimeSpan GraceAfterTheLimit = TimeSpan.FromSeconds(0.75);
    private static readonly TimeSpan GraceAfterCancellation = TimeSpan.FromSeconds(0.3);

    // A large problem needs more than that grace to wind down. It is stopped early, by no more than this share of its limit.
    private const double MostReservedShare = 0.5;

    // A block of fewer multiplications than this is of a small problem.
    private const double LeastWorkOfABlock = 1e5;

    private static readonly AsyncLocal<SolveContext?> Innermost = new();

    private readonly SolveContext? outer;
    private readonly Deadline deadline;
    private readonly TimeSpan? limit;
    private readonly bool keepsBest;
    private readonly bool isPartOfOuterWork;
    private readonly CancellationToken cancellation;
    private readonly CancellationTokenRegistration registration;
    private long cancelledAt = long.MaxValue;
    private volatile bool hasEnded;

    /// <summary>Begins a context inside the current one, whose seed, listener, caches and clock it inherits.</summary>
    /// <param name="limit">The time after which the work is stopped, or null for none.</param>
    /// <param name="keepsBest">Whether cancellation stops the work as the limit does. Otherwise it abandons the work at once.</param>
    /// <param name="cancellation">The caller's token. If it is an outer context's <see cref="Stop"/>, that one sets the grace.</param>
    /// <param name="clock">Tells the time, in place of the inherited clock.</param>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1068", Justification = "The clock is optional, and the token is not.")]
    public SolveContext(TimeSpan? limit, bool keepsBest, CancellationToken cancellation, TimeProvider? clock = null)
    {
        outer = Current;
        this.limit = limit;
        this.keepsBest = keepsBest;
        this.cancellation = cancellation;
        Clock = clock ?? outer?.Clock ?? TimeProvider.System;
        Seed = outer?.Seed ?? 0;
        Progress = outer?.Progress;
        Cache = outer?.Cache ?? new SolveCache();
        isPartOfOuterWork = keepsBest && outer?.HasTheStop(cancellation) == true;
        deadline = new Deadline(limit, Clock, cancellation);
        registration = cancellation.UnsafeRegister(_ => Volatile.Write(ref cancelledAt, Clock.GetTimestamp()), null);
        Innermost.Value = this;
    }

    /// <summary>The innermost context of the calling code; null outside any request.</summary>
    public static SolveContext? Current => Innermost.Value is { hasEnded: false } context ? context : null;

    public TimeProvider Clock { get; }

    /// <summary>Every random number of the request is derived from this.</summary>
    public int Seed { get; init; }

    /// <summary>Told in words how the work is going.</summary>
    public IProgress<string>? Progress { get; init; }

    public SolveCache Cache { get; set; }

    /// <summary>Cancelled once the work is stopped. It is for the public interfaces, which take a token.</summary>
    public CancellationToken Stop => deadline.Token;

    public TimeSpan Elapsed => deadline.Elapsed;

    public TimeSpan? TimeLeft => limit - Elapsed;

    /// <summary>The time until a limit abandons this work, for one who waits on another program.</summary>
    public TimeSpan? TimeUntilAbandoned =>
        new[] { isPartOfOuterWork ? null : TimeLeft + GraceAfterTheLimit, outer?.TimeUntilAbandoned }.Min();

    public bool IsStopped
    {
        get
        {
            // An outer deadline that has passed cancels its token, to which this one may be linked.
            _ = outer?.IsStopped;
            return deadline.HasPassed();
        }
    }

    /// <summary>Whether this context answers for work that ended early: no outer one does, and the caller wants a result.</summary>
    public bool IsCutShort => IsStopped && !IsDiscarded && !isPartOfOuterWork && outer?.IsAbandoned != true;

    /// <summary>Why the work ended early, as the start of a sentence.</summary>
    public string Cause => cancellation.IsCancellationRequested ? "The work was stopped early" : "The work was stopped at the time limit";

    private bool IsDiscarded => !keepsBest && cancellation.IsCancellationRequested;

    private bool IsAbandoned => outer?.IsAbandoned == true || (IsStopped && !isPartOfOuterWork && (IsDiscarded || HasNoGraceLeft));

    private bool HasNoGraceLeft => TimeLeft < -GraceAfterTheLimit
        || (cancelledAt < long.MaxValue && Clock.GetElapsedTime(cancelledAt) > GraceAfterCancellation);

    /// <summary>A context for work that has no best so far, so that cancellation abandons it at once.</summary>
    public static SolveContext Cancellable(CancellationToken cancellation) => new(null, keepsBest: false, cancellation);

    /// <summary>Kernels call this before each block. A small problem ends soon anyway, and is never abandoned here.</summary>
    /// <param name="work">About the number of multiplications in the block.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ThrowIfAbandoned(double work)
    {
        if (Deadline.MayAnyHavePassed && work >= LeastWorkOfABlock)
        {
            ThrowIfAbandoned();
        }
    }

    /// <summary>The same for a step of unknown length, such as a call to a user's model.</summary>
    public static void ThrowIfAbandoned()
    {
        if (Deadline.MayAnyHavePassed && Current is { IsAbandoned: true } context)
        {
            throw new OperationCanceledException(context.cancellation);
        }
    }

    /// <summary>What the current request keeps of some object. Outside a request, nothing is kept.</summary>
    public static T Cached<T>(object owner)
        where T : class, new() => Current?.Cache.For<T>(owner) ?? new T();

    /// <summary>Reads input, whose time does not count towards the current limit.</summary>
    public static T Untimed<T>(Func<T> read) => Current is { } context ? context.deadline.Paused(read) : read();

    /// <summary>Does a short piece of work that must not be abandoned.</summary>
    public static T Regardless<T>(Func<T> work)
    {
        var current = Innermost.Value;
        Innermost.Value = null;
        try
        {
            return work();
        }
        finally
        {
            Innermost.Value = current;
        }
    }

    /// <summary>Stops the work early enough to leave about so many seconds for winding down, with the grace.</summary>
    public void Reserve(double seconds)
    {
        if (limit is { } whole && !isPartOfOuterWork)
        {
            var early = Math.Clamp(seconds - GraceAfterTheLimit.TotalSeconds, 0, MostReservedShare * whole.TotalSeconds);
            deadline.BringForwardTo(whole - TimeSpan.FromSeconds(early));
        }
    }

    /// <summary>A part of this work that is stopped after some time, if not before.</summary>
    public SolveContext Within(TimeSpan? time) => new(time, keepsBest: true, Stop);

    /// <summary>Does work that the answer can do without. Stopping abandons it at once, and gives null.</summary>
    public T? UnlessStopped<T>(Func<T> work)
        where T : class?
    {
        using var optional = Cancellable(Stop);
        try
        {
            return IsStopped ? null : work();
        }
        catch (OperationCanceledException) when (IsStopped)
        {
            return null;
        }
    }

    public void ThrowIfStopped()
    {
        if (IsStopped)
        {
            throw new OperationCanceledException(cancellation.IsCancellationRequested ? cancellation : Stop);
        }
    }

    /// <summary>Throws if the caller has cancelled, and wants no result.</summary>
    public void ThrowIfDiscarded()
    {
        if (IsDiscarded)
        {
            throw new OperationCanceledException(cancellation);
        }
    }

    public void Dispose()
    {
        hasEnded = true;
        Innermost.Value = outer;
        registration.Dispose();
        deadline.Dispose();
    }

    private bool HasTheStop(CancellationToken token) => token == Stop || outer?.HasTheStop(token) == true;
}

/// <summary>Results that a request works out once. Each belongs to some object, such as a prior, and is dropped with it.</summary>
internal sealed class SolveCache
{
    private readonly ConditionalWeakTable<object, ConcurrentDictionary<Type, object>> entries = [];

    /// <summary>The owner's entry of one type, which is empty at first. Threads share it.</summary>
    public T For<T>(object owner)
        where T : class, new() => (T)entries.GetOrCreateValue(owner).GetOrAdd(typeof(T), _ => new T());
}
