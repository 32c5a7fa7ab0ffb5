using System.Text;

namespace Acuity.Tests.Formats;

public class SdpaTests
{
    // Minimise x₁ + x₂ with [x₁, 2; 2, x₂] ⪰ 0 and x₂ ≤ 1, whose optimum is 5.
    internal const string Sample =
        "\"A comment\n* and another\n2 =mdim\n2=nblocks\n{2, -1}\n{+1.0e+00,\n+1.0D+00}\n"
        + "0 1 2 1 -2\n0 1 1 2 -2\n1 1 1 1 1\n2 1 2 2 1\n0,2,1,1,-1\n2 2 1 1 -1.0\n";

    [Fact]
    public void Read_WhatRealFilesHold_GivesTheProblem() => Near(5, Optimum(Read(Sample)), 1e-6);

    [Theory]
    [InlineData(LmiForm.Reduced)]
    [InlineData(LmiForm.Paper)]
    public void Write_ExportedProblem_ReadsBackWithTheDesignsCost(LmiForm form)
    {
        var (problem, text) = (ProblemFile.Load(Shared.Example("paper/enkf-q3.json")).Problem, new StringWriter());
        SdpaFile.Write(Designer.Export(problem, form), text);
        Near(Exact.Design(problem).Cost, Optimum(Read(text.ToString())), 1e-5);
    }

    [Theory]
    [InlineData("1000000000\n1\n2\n", "line 1", "from 1 to 20000")]
    [InlineData("1\n1\n1000000000\n1\n", "line 3", "size")]
    [InlineData("1\n3\n9000 9000 9000\n1\n", "line 3", "limit")]
    [InlineData("2\n1\n2\n1\n", "p.dat-s", "ends before the costs")]
    [InlineData("1\n1\n2\n1\n1 1 3 1 1\n", "line 5", "the row")]
    [InlineData("1\n1\n2\n1\n1 1 1 1 nan\n", "line 5", "'nan' is not a number")]
    [InlineData("1\n1\n-2\n1\n1 1 1 2 1\n", "line 5", "diagonal")]
    [InlineData("1\n1\n2\n1\n1 1 1 2 1\n1 1 2 1 3\n", "line 6", "given before")]
    public void Read_Faulty_NamesTheLineAndTheCause(string text, string place, string cause) => Refused(() => Read(text), place, cause);

    private static SdpProblem Read(string text) => SdpaFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "p.dat-s");

    private static double Optimum(SdpProblem problem) => new InteriorPointBackend().Solve(problem).Quality.PrimalObjective;
}
