namespace Acuity.Design;

/// <summary>
/// A value that is kept once it has been worked out, where several threads may ask for it. A nullable struct is stored in pieces, so
/// one thread could read half of what another stores. A reference is stored whole. Both may do the work, and get the same.
/// </summary>
internal sealed record Boxed<T>(T Value);
