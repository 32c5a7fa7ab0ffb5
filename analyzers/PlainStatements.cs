using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Acuity.Analyzers;

/// <summary>Holds the source to one thing a statement, which none of the SDK's own rules does.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class PlainStatements : DiagnosticAnalyzer
{
    private static readonly DiagnosticDescriptor Assignment = Rule("AC0001", "Make this assignment a statement of its own");
    private static readonly DiagnosticDescriptor Binding = Rule("AC0002", "Declare this variable in a statement, and not in a condition");
    private static readonly DiagnosticDescriptor Tuple = Rule("AC0003", "Assign these values one by one");
    private static readonly DiagnosticDescriptor Number = Rule("AC0004", "Give this tuned number a name and a reason");

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => ImmutableArray.Create(Assignment, Binding, Tuple, Number);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterSyntaxTreeAction(tree =>
        {
            foreach (var node in tree.Tree.GetRoot(tree.CancellationToken).DescendantNodes())
            {
                if (Broken(node) is { } rule)
                {
                    tree.ReportDiagnostic(Diagnostic.Create(rule, node.GetLocation()));
                }
            }
        });
    }

    private static DiagnosticDescriptor Rule(string id, string message) =>
        new(id, message, message, "Style", DiagnosticSeverity.Warning, isEnabledByDefault: true);

    private static DiagnosticDescriptor? Broken(SyntaxNode node) => node switch
    {
        AssignmentExpressionSyntax { Right: TupleExpressionSyntax values, Left: TupleExpressionSyntax or DeclarationExpressionSyntax } both
            when !IsSwap(both.Left, values) => Tuple,
        AssignmentExpressionSyntax assignment when !StandsAlone(assignment) => Assignment,
        VarPatternSyntax { Parent: IsPatternExpressionSyntax or BinaryPatternSyntax or UnaryPatternSyntax } => Binding,
        LiteralExpressionSyntax { Token.Value: double value } when !IsPartOfAFormula(value) && !IsNamed(node) => Number,
        _ => null,
    };

    private static bool IsSwap(ExpressionSyntax left, TupleExpressionSyntax right) =>
        left is TupleExpressionSyntax places
        && places.Arguments.Select(place => place.ToString()).Reverse().SequenceEqual(right.Arguments.Select(value => value.ToString()));

    /// <summary>The whole body of a member or a lambda is as good as a statement, and so is a clause of a for.</summary>
    private static bool StandsAlone(AssignmentExpressionSyntax assignment) => assignment.Parent
        is ExpressionStatementSyntax or InitializerExpressionSyntax or ArrowExpressionClauseSyntax or LambdaExpressionSyntax
        or ForStatementSyntax;

    private static bool IsPartOfAFormula(double value) => value is 0.5 || (value == Math.Floor(value) && value <= 100);

    private static bool IsNamed(SyntaxNode literal) => literal.Ancestors().Any(ancestor => ancestor switch
    {
        LocalDeclarationStatementSyntax local => local.IsConst,
        FieldDeclarationSyntax or ParameterSyntax => true,
        EqualsValueClauseSyntax => ancestor.Parent is PropertyDeclarationSyntax,
        _ => false,
    });
}
