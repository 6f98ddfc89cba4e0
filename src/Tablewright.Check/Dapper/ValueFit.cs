using Tablewright.Check.Project;
using Tablewright.Check.Sql;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using TypeKind = Microsoft.CodeAnalysis.TypeKind;

namespace Tablewright.Check.Dapper;

/// <summary>Holds one column against the type that it is read as.</summary>
internal sealed class ValueFit(CheckedProject project, CheckedSchema schema, BoundStatement bound)
{
    public List<Finding> Findings { get; } = [];

    public void Check(ResultColumn column, ITypeSymbol type, string name, bool isOptional)
    {
        CheckType(column, type.WithoutNullable(), $"'{name}'");
        CheckNull(column, type, $"'{name}'", isOptional);
    }

    /// <param name="column">The column.</param>
    /// <param name="type">The type, without <c>Nullable</c>.</param>
    /// <param name="member">The member that has the type, or null if the column is the whole result.</param>
    public void CheckType(ResultColumn column, ITypeSymbol type, string? member)
    {
        if (DriverValue.Of(column, bound, schema, project) is not { } value)
        {
            return;
        }

        // One value is often a setting or a part of a JSON document, whose text the program knows.
        var isTextAsNumber = member is not null && value.Kind == ValueKind.Text && type.IsInteger() && column.Column is not null;
        if ((isTextAsNumber || value.NeverBecomes(type, isMember: member is not null)) && !project.Dapper.MayHandle(type))
        {
            var (target, limit) = (member is null ? "" : $" for {member}", isTextAsNumber ? " unless its text is a number" : "");
            var message =
                $"Column '{column.Name}' is {column.Type.Spelling}, which Dapper cannot convert to {type.Shown()}{target}{limit}. "
                + "Change the type, cast the column or add a type handler.";
            Findings.Add(new(StringRules.NotConverted, bound.Locate(column.Span), message));
        }
    }

    /// <summary>
    /// The binder calls nullable whatever it cannot prove otherwise. Only the plain column of a table is sure to be: by its declaration,
    /// or by an outer join.
    /// </summary>
    /// <param name="column">The column.</param>
    /// <param name="type">The type that it is read as.</param>
    /// <param name="target">What has that type.</param>
    /// <param name="isOptional">Whether an outer join without a row gives no object at all.</param>
    public void CheckNull(ResultColumn column, ITypeSymbol type, string target, bool isOptional)
    {
        var forbidsNull = type.IsValueType ? type.WithoutNullable().Is(type) : type.NullableAnnotation == NullableAnnotation.NotAnnotated;
        if (!column.IsNullable || !forbidsNull || type.TypeKind is TypeKind.TypeParameter or TypeKind.Dynamic
            || bound.Checked.Kind != StatementKind.Select || column.Column is not { } origin
            || schema.TableOf(origin)?.Kind != RelationKind.Table
            || bound.Source[column.Span].Contains('('))
        {
            return;
        }

        var isDeclared = schema.Find(origin) is { IsNullable: true, Type.ForbidsNull: false } stored
            && stored.Generation == Generation.None;
        var isJoined = !isOptional && bound.Sent.Tokens.Any(token => token.Key is "left" or "right" or "full");

        // A condition can rule out NULL in more ways than the binder knows: one on the column, or on any column of a joined table.
        var isTested =
            bound.Checked.Names.Any(use => use.Table == origin.Table && (use.Column == origin.Column || !isDeclared) && IsInFilter(use));
        if ((isDeclared || isJoined) && !isTested && !project.Dapper.Handles(type))
        {
            var message = $"Column '{column.Name}' may be NULL, but {target} is {type.Shown()}. Make that nullable, or use COALESCE.";
            Findings.Add(new(StringRules.MayBeNull, bound.Locate(column.Span), message));
        }
    }

    private bool IsInFilter(NameUse use)
    {
        var (tokens, place) = (bound.Sent.Tokens, bound.InText(use.Span));
        return StandIns.ClauseOf(tokens, tokens.IndexWhere(token => token.Span.End > place.Start)) is "where" or "having";
    }
}
