using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

// The SQL that objects keep, with what each name in it means.
internal sealed partial class PostgresBinder
{
    /// <summary>Binds an expression in the definition of a table, where only its columns are visible.</summary>
    /// <param name="session">The session.</param>
    /// <param name="value">The expression.</param>
    /// <param name="table">The table, or null if no column is visible.</param>
    /// <param name="type">The type that the value is stored as, if it is.</param>
    public static StoredSql Define(PostgresSession session, Expression value, RelationObject? table, TypeRef type = default) =>
        Define(session, value.Span, [value], table, type);

    /// <summary>The same for a clause that has several expressions.</summary>
    public static StoredSql Define(
        PostgresSession session, Span clause, IReadOnlyList<Expression> values, RelationObject? table, TypeRef type = default)
    {
        var binder = new PostgresBinder(session);
        if (values is not [Literal])
        {
            binder.BindAll(values, binder.ScopeOf(table is null ? new(null, []) : binder.SourceOf(table)));
        }

        binder.NoteLabels(values, [type]);
        return binder.Keep(session.Log.Source, clause);
    }

    /// <summary>The same where no type depends on the expression, so that a fault in it leaves its names as they are written.</summary>
    public static StoredSql DefineQuietly(PostgresSession session, Expression value, RelationObject? table, TypeRef type = default) =>
        Quietly(session, value.Span, binder => binder.BindIn(value, table is null ? new(null, []) : binder.SourceOf(table), type));

    public static StoredSql DefineCheck(PostgresSession session, Expression condition, TypeObject domain) =>
        Quietly(session, condition.Span, binder => binder.BindIn(condition, new(null, [Nullable("value", domain.Base)]), default));

    /// <summary>Binds a body without quotes, as far as that can be done.</summary>
    public static StoredSql DefineBody(PostgresSession session, CreateRoutine create, RoutineObject routine)
    {
        var binder = new PostgresBinder(session);
        var parameters = routine.Parameters.Where(parameter => parameter.IsInput).Select(input => Nullable(input.Name ?? "", input.Type));
        var scope = binder.ScopeOf(new(routine.Name, [.. parameters]));
        foreach (var query in create.Queries)
        {
            try
            {
                binder.BindQuery(query, scope);
            }
            catch (SchemaException error) when (error.Rule != SchemaRules.Limit)
            {
                // No type depends on a body, so one that is understood in part is no reason to refuse the routine.
            }
        }

        return binder.Keep(session.Log.Source, create.Definition);
    }

    public static StoredSql DefineTrigger(PostgresSession session, CreateTrigger create, RelationObject table)
    {
        var text = Quietly(session, create.Definition, binder =>
        {
            var source = binder.SourceOf(table);
            create.Columns.ToList().ForEach(column => binder.BindTarget(column, source));
            binder.BindAll([create.Condition], binder.TriggerScopeOf(source));
        });
        text = text.With(new ObjectMention(create.Table, table.Id));
        return session.FindOverload<RoutineObject>(new(ObjectKind.Routine, create.Function!, [])) is { Id: > 0 } function
            ? text.With(new ObjectMention(create.Function!, function.Id)) with { Uses = [.. text.Uses, new(function.Id)] }
            : text;
    }

    /// <summary>A clause that is not parsed in full, with the names of the objects that it is known to have.</summary>
    public static StoredSql DefineClause(PostgresSession session, Span clause, params IEnumerable<(ObjectName? Name, int Id)> names)
    {
        var binder = new PostgresBinder(session);
        foreach (var (name, id) in names.Where(named => named.Name is not null))
        {
            binder.NoteName(name!, id);
        }

        return binder.Keep(session.Log.Source, clause);
    }

    private static StoredSql Quietly(PostgresSession session, Span span, Action<PostgresBinder> bind)
    {
        var binder = new PostgresBinder(session);
        session.TryQuietly(() => bind(binder));
        var text = binder.Keep(session.Log.Source, span);

        // A type that was only assumed has been taken back, and its id will be another object's.
        bool Exists(int id) => id < session.Store.NextId;
        return text with
        {
            Uses = [.. text.Uses.Where(use => Exists(use.Target))],
            Mentions = [.. text.Mentions.Where(mention => mention is not ObjectMention named || Exists(named.Id))],
        };
    }

    private void BindIn(Expression value, Source<TypeRef> source, TypeRef type)
    {
        BindExpression(value, ScopeOf(source));
        NoteLabels([value], [type]);
    }

    /// <summary>Notes the name of an object, unless it is the engine's or is written as that of an array type or a column.</summary>
    private void NoteName(ObjectName name, int id)
    {
        if (id > 0 && session.Store.Find(id)?.Name == name.Last.Text)
        {
            Mentions.Add(new ObjectMention(name, id));
        }
    }

    /// <summary>Where values meet and one is of an enum, the strings among them are its labels, and follow a rename.</summary>
    private void NoteLabels(IEnumerable<Expression?> values, IEnumerable<TypeRef> types)
    {
        var declared = types.Where(type => type.Id > 0).Select(type => _types.DefinitionOf(_types.BaseOf(type.Element).Element));
        if (declared.FirstOrDefault(type => type?.Kind == TypeKind.Enum) is not { } choices)
        {
            return;
        }

        foreach (var literal in values.SelectMany(value => (value as ArrayConstructor)?.Items ?? [value!]).OfType<Literal>())
        {
            if (choices.Labels.FirstOrDefault(label => literal.Kind == LiteralKind.String && label.Text == literal.Text) is { } label)
            {
                Mentions.Add(new LabelLiteral(literal.Span, choices.Id, label));
            }
        }
    }
}
