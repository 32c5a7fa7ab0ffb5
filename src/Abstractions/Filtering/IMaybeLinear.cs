namespace Acuity.Abstractions;

/// <summary>Dynamics or devices that may know themselves to be one fixed matrix.</summary>
internal interface IMaybeLinear
{
    Matrix<double>? Matrix { get; }
}
