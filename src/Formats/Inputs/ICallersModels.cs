namespace Acuity.Formats;

/// <summary>The models of another program, whose functions run in that program.</summary>
internal interface ICallersModels
{
    /// <summary>The result of one of a model's functions for some states, with one row a member.</summary>
    /// <param name="model">The model's number.</param>
    /// <param name="function">The function's name.</param>
    /// <param name="step">k.</param>
    /// <param name="members">The states.</param>
    /// <param name="columns">The width that the result must have; null if any will do.</param>
    Matrix<double> Apply(int model, string function, int step, Matrix<double> members, int? columns);

    /// <summary>The Jacobian of one of its functions at one state, which must have so many rows.</summary>
    Matrix<double> Jacobian(int model, string function, int step, Vector<double> state, int rows);
}
