namespace Acuity.Tests.Models;

public class LinearModelTests
{
    [Fact]
    public void Discretization_DoubleIntegrator_HasTheTextbookMatrices()
    {
        var step = Discretization.Of(Rows([0, 1], [0, 0]), Rows([0, 0], [0, 3]), Rows([0], [1]), timeStep: 2);

        Near(Rows([1, 2], [0, 1]), step.Transition, 1e-15);
        Near(Rows([8, 6], [6, 6]), step.ProcessNoise!, 1e-15);
        Near(Rows([2], [2]), step.InputMatrix!, 1e-15);
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e15)]
    public void Discretization_ASlowModeBesideAFastOne_KeepsTheDigitsOfBoth(double fast)
    {
        const double Slow = 0.01;

        var step = Discretization.Of(Rows([-Slow, 0], [0, -fast]), Rows([1, 1], [1, 1]), Rows([1], [1]), timeStep: 1);

        Near(Math.Exp(-Slow), step.Transition[0, 0], 1e-14);
        Assert.Equal(0, step.Transition[1, 1], 1e-15);
        Near((1 - Math.Exp(-2 * Slow)) / (2 * Slow), step.ProcessNoise![0, 0], 1e-13);
        Near(1 / (fast + Slow), step.ProcessNoise[0, 1], 1e-13);
        Near(1 / (2 * fast), step.ProcessNoise[1, 1], 1e-13);
        Near(1 / fast, step.InputMatrix![1, 0], 1e-13);
    }

    [Fact]
    public void Discretization_ALongChainOfIntegrators_KeepsItsSmallestEntry()
    {
        const int Size = 9;
        const double Step = 1e-3;
        var chain = Matrix<double>.Build.Dense(Size, Size, (row, column) => column == row + 1 ? 1 : 0);
        var density = Matrix<double>.Build.Dense(Size, Size, (row, column) => row + column == 2 * (Size - 1) ? 1 : 0);

        var step = Discretization.Of(chain, density, null, Step);

        Near(Math.Pow(Step, 17) / 17 / 40320 / 40320, step.ProcessNoise![0, 0], 1e-12);
    }

    [Fact]
    public void Discretization_AnOscillatorOverManyTurnsInAnyUnits_IsARotation()
    {
        const double Frequency = 1e4;

        var step = Discretization.Of(Rows([0, 1], [-Frequency * Frequency, 0]), null, null, timeStep: 0.1);

        Near(Math.Cos(1000), step.Transition[0, 0], 1e-11);
        Near(Math.Sin(1000) / Frequency, step.Transition[0, 1], 1e-11);
    }

    [Fact]
    public void ToModel_PartsThatDoNotFit_AreRefusedByName()
    {
        var one = Identity(1);

        Refused(new LinearModel(1000 * one, one) { TimeStep = 1 }.ToModel, "timeStep", "too long");
        Refused(new LinearModel(one, one) { States = ["x", "v"] }.ToModel, "states", "2 names");
        Refused(new LinearModel(one, Rows([1], [2])) { Sensors = ["a", "a"] }.ToModel, "sensors", "'a' more than once");
        Refused(new LinearModel(one, one) { Inputs = ["u"] }.ToModel, "inputs", "there is none");
        Refused(new LinearModel(one, one) { InputMatrix = one, Inputs = ["a"], Sensors = ["a"] }.ToModel, "also that of a sensor");
    }

    [Fact]
    public void Load_LabelledTablesInAnyOrder_BindToTheListedNames()
    {
        using var folder = new Folder();
        folder.Write("h.csv", "sensor,v,x\nwheel,1,0\ngps,0,2");
        folder.Write("b.csv", "state,slope,thrust\nv,3,4\nx,5,6");
        const string Model = "'states':['x','v'],'sensors':['gps','wheel'],'inputs':['thrust','slope'],'inputMatrix':'b.csv'";

        var file = Load(folder, Model, "'bound':{'variance':1}");

        var matrices = LinearMatrices.Of(file.Scenario!.Model)!;
        Assert.Equal(Rows([2, 0], [0, 1]), matrices.SensorMatrix);
        Assert.Equal(Rows([6, 5], [4, 3]), matrices.Inputs!.Matrix);
    }

    [Fact]
    public void Load_NumberedNamesBesideLabels_StillMeanTheirPlaces()
    {
        using var folder = new Folder();
        folder.Write("h.csv", "sensor,x,v\ngps,1,0\nwheel,0,1");
        var saved = folder.Write("design.json", """{"status":"optimal","sensors":[{"name":"m2","step":1,"precision":7}]}""");

        var file = Load(folder, "'processNoise':1", "'targets':['s2'],'bound':{'variance':1},'sensors':{'cost':{'m2':5}}");

        Assert.Equal("v", file.Problem.TargetName(0));
        Assert.Equal([1, 5], file.Problem.Costs);
        Assert.Equal([0, 7], DesignFile.Load(saved, file.Problem).Precisions);
    }

    private static ProblemFile Load(Folder folder, string model, string question)
    {
        const string Start = "{'prior':{'kind':'model','mean':[0,0],'covariance':1,";
        var text = Start + "'model':{'name':'linear','transition':[[1,1],[0,1]],'sensorMatrix':'h.csv'," + model + "}}," + question + "}";
        return ProblemFile.Load(folder.Write("problem.json", text.Replace('\'', '"')));
    }
}
