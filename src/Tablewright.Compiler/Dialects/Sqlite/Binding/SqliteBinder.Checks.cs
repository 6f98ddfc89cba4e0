using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Sqlite.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using Field = Tablewright.Compiler.Binding.BoundColumn<Tablewright.Compiler.Model.DataType>;

namespace Tablewright.Compiler.Dialects.Sqlite.Binding;

// What only the statements of a program are checked for.
internal sealed partial class SqliteBinder
{
    private static readonly CheckRules Checks = new()
    {
        Quote = SqliteParser.Quote,
        SortsByAliasesOnly = true,
        AllowsRepeatedSources = true,
        SkipsComputedColumns = true,
        PlansAtPrepare = true,
        HasExcluded = true,
        GroupsBySelectionOnly = true,
        SearchesAllNamesakes = true,
        AllowsEmptyLists = true,
    };

    /// <summary>The query that each <c>IN table</c> is short for.</summary>
    private readonly Dictionary<SourceRows, Subquery> _tablesOfIn = new(IdentityComparer.Instance);

    protected override CheckRules Rules => Checks;

    protected override ObjectStore Store => session.Store;

    protected override IReadOnlyDictionary<string, Signature> Signatures => SqliteSignatures.All;

    protected override DataType DataTypeOf(DataType type) => type == SqliteTypes.Null ? DataType.Unknown : type;

    protected override DataType GivenTypeOf(TypeName name) => SqliteTypes.Named(Ascii.ToLower(name.Word));

    protected override DataType AsNumber(DataType type) => SqliteTypes.Arithmetic(type);

    protected override DataType TypeOf(ValueKind kind) => kind switch
    {
        ValueKind.Integer => SqliteTypes.Integer,
        ValueKind.Real => SqliteTypes.Real,
        ValueKind.Bytes => SqliteTypes.Blob,
        ValueKind.Condition => SqliteTypes.Boolean,
        _ => SqliteTypes.Text,
    };

    /// <summary>Only the columns of a subquery need different names.</summary>
    protected override IReadOnlyList<Field> FinishResult(IReadOnlyList<Field> columns) => columns;

    protected override void Verify(Expression expression, Bound<DataType> value)
    {
        base.Verify(expression, value);
        if (expression is Predicate { Operands: [var sought, SourceRows rows] })
        {
            Compare("=", sought, _tablesOfIn[rows]);
        }
    }

    protected override void CheckClauses(TableSource syntax, Source<DataType> table, Scope<DataType> scope)
    {
        if (syntax.Clauses.Named("indexed by")?.Names[0].Last is { } index && session.FindIndex(index.Text) is null
            && !SqliteParser.IsInternal(index.Text))
        {
            var known = Store.ConstraintsOf(table.Relation).Select(key => key.Name);
            throw SchemaException.NotFound(SchemaRules.UnknownObject, $"Index '{index}' does not exist", index, known, "undefined_object");
        }
    }

    private Bound<DataType> CheckRows(SourceRows rows, Scope<DataType> scope)
    {
        var select = new Select([new(new Star(null))], [rows.Source]) { Span = rows.Span };
        return BindExpression(_tablesOfIn[rows] = new(SubqueryKind.Rows, new(select)) { Span = rows.Span }, scope);
    }

    /// <summary>Only the most used of the engine's own tables are known.</summary>
    private void RejectUnknownBuiltIn(ObjectName name)
    {
        if (IsChecking && Ascii.ToLower(name.Last.Text).Split('_') is ["pragma" or "sqlite", _, ..] or ["dbstat"])
        {
            throw new SchemaException(QueryRules.NotChecked, $"The columns of '{name}' are not known.", name.Span);
        }
    }

    /// <summary>The engine has no type of its own for a truth value, so a cast to one is the way to say that a value is one.</summary>
    private DataType CastTypeOf(TypeName name) => IsChecking && Ascii.ToLower(name.Word) is "bool" or "boolean"
        ? SqliteTypes.Boolean
        : SqliteTypes.AffinityOf(SqliteTypes.Named(name.Word));

    private void CheckCall(Call call, string name, bool isAggregate, Scope<DataType> scope, Scope<DataType> owner)
    {
        if (SqliteSignatures.All.Find(name) is not { } signature)
        {
            if (ExtensionFunctions.TypeOf(name, session.Store) is null)
            {
                RequireDeclared(call.Name, SqliteSignatures.All.Keys);
            }

            RequirePlace(call, FunctionKind.Unknown, scope, owner);
            return;
        }

        // A modifier says that the time before it is a number of seconds.
        var epoch = call.Arguments.IndexWhere(argument => argument.Value is Literal { Text: "unixepoch" });
        if (epoch > 0 && signature.Kinds == "t")
        {
            Expect([call.Arguments[epoch - 1].Value], ValueKind.Integer);
        }

        RequireArguments(call, signature);
        if (name is "json_object" or "jsonb_object" && call.Arguments.Count % 2 == 1)
        {
            Facts.Warn(QueryRules.FailsWhenRun, WrongCount(call, "an even number of").Message, call.Span);
        }

        var kind = isAggregate || name is "median" or "percentile" or "percentile_cont" or "percentile_disc" ? FunctionKind.Aggregate
            : SqliteSignatures.WindowFunctions.Contains(name) ? FunctionKind.Window
            : FunctionKind.Plain;
        RequirePlace(call, kind, scope, owner);
    }
}
