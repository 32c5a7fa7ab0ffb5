namespace Acuity.Design;

/// <summary>
/// Holds a cached struct for an object that threads share. A nullable struct is written in pieces, so one thread could read it while
/// another has written only half. A reference to this box is written whole. Two threads may still both compute the value.
/// </summary>
internal sealed record Boxed<T>(T Value);
