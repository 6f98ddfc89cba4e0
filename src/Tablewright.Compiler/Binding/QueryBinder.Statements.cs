using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

// A statement that a program sends. Unlike the SQL of a schema, which is only typed, it is checked as the engine would at prepare.
internal abstract partial class QueryBinder<TType> : IStatementBinder
{
    private const int MaxPasses = 4;

    private StatementFacts? _facts;

    /// <summary>Whether a statement is being checked. If not, nothing that only the checks need is done or kept.</summary>
    protected bool IsChecking => _facts is not null;

    protected StatementFacts Facts => _facts!;

    protected abstract CheckRules Rules { get; }

    protected abstract ObjectStore Store { get; }

    public IReadOnlyList<BoundColumn<DataType>> BindStatement(Statement statement, StatementFacts facts)
    {
        _facts = facts;

        // What a later place tells of a parameter holds for the earlier ones too, so it is bound until nothing more is learned.
        List<(bool, DataType)> Learned() => [.. facts.Parameters.Select(parameter => (parameter.IsNullable, TypeSoFar(parameter)))];
        IReadOnlyList<BoundColumn<TType>> columns;
        List<(bool, DataType)> before;
        var passes = 0;
        do
        {
            facts.Warnings.Clear();
            StartPass();
            before = Learned();
            columns = BindWhole(statement);
        }
        while (++passes < MaxPasses && !before.SequenceEqual(Learned()));

        RequireAllPlaced();
        FinishParameters();
        return
        [
            .. columns.Select(column =>
                new BoundColumn<DataType>(column.Name, DataTypeOf(column.Type), Nullness.NeverIf(column.Nulls.IsNeverNull(IsNeverNull)))
                {
                    Span = column.Span,
                    BaseColumn = column.BaseColumn,
                    HoldsNulls = HoldsNulls(column),
                    Source = column.Item is null ? column.Source : null,
                }).Select(WarnIfUntyped),
        ];
    }

    protected abstract DataType DataTypeOf(TType type);

    /// <summary>Whether a column that the nullness of a value depends on is never null.</summary>
    protected virtual bool IsNeverNull(ColumnId column) => false;

    /// <summary>Whether a column is an array that the statement makes of values that may be null.</summary>
    protected virtual bool HoldsNulls(BoundColumn<TType> column) => false;

    /// <summary>Told of a statement that is no query, write or call, and so has nothing to bind.</summary>
    protected virtual void NoteUnbound()
    {
    }

    protected virtual QualifiedName CatalogNameOf(RelationObject relation) => new(null, relation.Name);

    /// <summary>Forgets what the next pass has to find again, and types the parameters that the caller has a type for.</summary>
    protected abstract void StartPass();

    /// <summary>The type that a parameter would have at its first place in another pass.</summary>
    protected abstract DataType TypeSoFar(StatementParameter parameter);

    /// <summary>Gives each parameter its final type.</summary>
    protected abstract void FinishParameters();

    /// <summary>Binds a CALL, and returns the columns of its result.</summary>
    protected virtual IReadOnlyList<BoundColumn<TType>> BindProcedure(Call call, Scope<TType> scope) => [];

    /// <summary>Checks what follows the name of a table, such as a sample or the choice of an index.</summary>
    protected virtual void CheckClauses(TableSource syntax, Source<TType> table, Scope<TType> scope) =>
        BindAll(syntax.Clauses.Values(), scope);

    /// <summary>Gives the columns of the whole statement their final names and types.</summary>
    protected virtual IReadOnlyList<BoundColumn<TType>> FinishResult(IReadOnlyList<BoundColumn<TType>> columns) => FinishColumns(columns);

    protected void WarnOfUntyped(StatementParameter parameter) => Facts.Warn(
        QueryRules.TypeNotInferred,
        $"The type of parameter {parameter} cannot be inferred. "
            + $"Add a cast, as in CAST({Facts.Source[parameter.Places[0]]} AS {Rules.TextType}).",
        parameter.Places[0]);

    /// <summary>Fails for a function that is not known, unless the user has said that it exists.</summary>
    protected void RequireDeclared(ObjectName function, IEnumerable<string> known)
    {
        var name = function.Last.Text;
        Facts.MayWrite = Facts.HasGaps = true;
        if (!Facts.DeclaredFunctions.Contains(name))
        {
            var remedy = Suggestions.For(Ascii.ToLower(name), known) is [_, ..] suggestion
                ? suggestion
                : $" If the application or an extension defines it, add the comment '-- tablewright:function {name}'.";
            throw new SchemaException(QueryRules.UnknownObject, $"Function '{function}' does not exist.{remedy}", function.Span);
        }
    }

    private BoundColumn<DataType> WarnIfUntyped(BoundColumn<DataType> column)
    {
        if (column.Type.Kind == TypeKind.Unknown)
        {
            var message = $"The type of column '{column.Name}' cannot be inferred. Add a cast, as in CAST(... AS {Rules.TextType}).";
            Facts.Warn(QueryRules.TypeNotInferred, message, column.Span);
        }

        return column;
    }

    private IReadOnlyList<BoundColumn<TType>> BindWhole(Statement statement)
    {
        Facts.MayWrite = Facts.MayWriteSeveral = statement is not DataStatement;
        switch (statement)
        {
            case DataStatement data:
                RequireWritesOnTop(data.Query);
                return FinishResult(BindUnfinished(data.Query, null));
            case CallStatement procedure:
                return BindProcedure(procedure.Call, new(null, Visible<TType>.None) { Clause = "CALL" });
            case CreateFromQuery create:
                BindQuery(create.Query);
                return [];
            case OtherStatement { Verb: "explain" or "show" or "describe" or "desc" or "fetch" or "execute" } other:
                var message = $"{other.Verb.ToUpperInvariant()} is not checked, and its rows are not read.";
                Facts.Warn(QueryRules.NotChecked, message, statement.Span);
                break;
        }

        NoteUnbound();
        Facts.HasGaps = true;
        return [];
    }

    private static void RequireWritesOnTop(Query query)
    {
        var inner = SyntaxWalker.Walk(query).Skip(1).OfType<Query>().SelectMany(other => other.With);
        if (inner.FirstOrDefault(table => table.Query.Body is Write) is { } write)
        {
            throw SchemaException.Rejected("Only the outermost WITH can have a table that writes.", write.Name.Span);
        }
    }

    /// <summary>A table or view, each of whose columns knows that it is one.</summary>
    private Source<TType> BindStoredTable(ObjectName name)
    {
        if (IsChecking && name.Last.Text.StartsWith(StatementFacts.AnyTable, StringComparison.Ordinal))
        {
            Facts.HasGaps = true;
            return new(name.Last.Text, []) { IsOpen = true };
        }

        var source = OrUnknownSource(name.Last.Text, name.Span, () => BindTable(name));
        if (!IsChecking || source.Table is not { } table)
        {
            return source;
        }

        var stored = CatalogNameOf(table);
        Facts.Names[name.Last.Span] = (stored, null);
        return source with { Columns = [.. source.Columns.Select(column => column with { BaseColumn = new(stored, column.Name) })] };
    }

    /// <summary>A source that may exist although its columns are not known has any column that is asked of it, without a type.</summary>
    private Source<TType> OrUnknownSource(string? name, Span at, Func<Source<TType>> bind)
    {
        try
        {
            return bind();
        }
        catch (SchemaException error) when (IsChecking && error.Location is not null)
        {
            throw new SchemaException(QueryRules.Rejected, $"The view '{name}' cannot be read. {error.Message}", at);
        }
        catch (SchemaException error) when (IsChecking && !error.Rule.IsError)
        {
            Facts.HasGaps = true;
            Facts.Warn(QueryRules.NotChecked, $"The columns of '{Facts.Source[error.Span]}' are not known, so they are not checked.", at);
            return new(name, []) { IsOpen = true };
        }
    }

    private void NoteColumnName(Name name, BoundColumn<TType> column)
    {
        if (column is { BaseColumn: { } stored, Computation: null } && names.Equals(stored.Name, name.Text))
        {
            Facts.Names[name.Span] = (stored.Table, stored.Name);
        }
    }

    /// <summary>The rule for a fault that schemas have no rule of their own for.</summary>
    private SchemaRule RuleFor(SchemaRule inQueries) => IsChecking ? inQueries : SchemaRules.Rejected;
}
