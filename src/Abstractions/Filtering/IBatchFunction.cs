namespace Acuity.Abstractions;

/// <summary>Dynamics or devices that take all members in one call. The noise of such dynamics is added afterwards.</summary>
internal interface IBatchFunction
{
    /// <summary>What the user calls the function, for messages.</summary>
    string Name { get; }

    /// <summary>The next states or the readings, with one row a member, as the states have.</summary>
    Matrix<double> Apply(int step, Matrix<double> members);
}
