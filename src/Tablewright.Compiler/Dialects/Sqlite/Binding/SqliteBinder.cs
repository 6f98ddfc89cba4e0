using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Sqlite.Objects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using Field = Tablewright.Compiler.Binding.BoundColumn<Tablewright.Compiler.Model.DataType>;
using Value = Tablewright.Compiler.Binding.Bound<Tablewright.Compiler.Model.DataType>;

namespace Tablewright.Compiler.Dialects.Sqlite.Binding;

/// <summary>Types queries against the tables as they are now.</summary>
/// <param name="session">The session.</param>
/// <param name="text">The text of the queries, with the names that renames have replaced.</param>
/// <param name="seesTemporary">Whether a temporary table hides a permanent one of its name.</param>
internal sealed partial class SqliteBinder(SqliteSession session, StoredSql text, bool seesTemporary = true)
    : InferringBinder<DataType>(Ascii.IgnoreCase)
{
    private static readonly char[] Digits = [.. "0123456789"];
    private static readonly string[] RowidNames = ["rowid", "oid", "_rowid_"];
    private static readonly string[] JsonArguments = ["json", "root"];

    /// <summary>The names in double quotes that are no column's, which some builds of the engine take for strings.</summary>
    private readonly List<Name> _quotedStrings = [];

    protected override DataType UnknownType => DataType.Unknown;

    protected override bool UsingColumnsComeFirst => false;

    protected override bool IsAlwaysRecursive => true;

    protected override bool ConditionsSeeLaterSources => true;

    public void ReportQuotedStrings(DiagnosticList diagnostics)
    {
        // The first stands for all, since a statement that has one usually has many.
        if (_quotedStrings is [var name, ..])
        {
            diagnostics.Add(SchemaRules.FailsWhenUsed, QuotedStringMessage(name), text.Source.Locate(name.Span));
        }
    }

    protected override string Spell(Name name) =>
        text.Mentions.OfType<Replacement>().FirstOrDefault(replaced => replaced.Span == name.Span)?.Name ?? name.Text;

    protected override DataType Unify(IReadOnlyList<DataType> types) => SqliteTypes.Unify(types);

    protected override string NameOf(Expression expression) => expression switch
    {
        Collate { Operand: ColumnReference or Collate } collate => NameOf(collate.Operand),
        ColumnReference reference => Spell(reference.Name.Last),
        _ => text.Edit(expression.Span, text.Mentions.OfType<Replacement>().Select(replaced => (replaced.Span, replaced.Sql))),
    };

    /// <summary>The engine numbers repeated names: <c>id</c>, <c>id:1</c>.</summary>
    protected override IReadOnlyList<Field> FinishColumns(IReadOnlyList<Field> columns)
    {
        var taken = new HashSet<string>(Ascii.IgnoreCase);
        return
        [
            .. columns.Select((column, i) =>
            {
                var given = Ascii.ToLower(column.Name) is "true" or "false" ? $"column{i + 1}" : column.Name;
                var stem = given.TrimEnd(Digits) is [.., ':'] numbered ? numbered[..^1] : given;
                var name = Enumerable.Range(0, columns.Count + 1).Select(n => n == 0 ? given : $"{stem}:{n}").First(taken.Add);
                return column with { Name = name, Origin = name == column.Name ? column.Origin : null };
            }),
        ];
    }

    protected override Source<DataType> BindTable(ObjectName name)
    {
        var spelled = name.WithLast(Spell(name.Last));
        if (session.FindRelation(spelled) is null)
        {
            if (BuiltInSource(name.Last) is { } builtIn)
            {
                return builtIn;
            }

            RejectUnknownBuiltIn(name);
        }

        var permanent = seesTemporary ? null : session.FindRelation(spelled.Last.Text, isTemporary: false);
        var relation = permanent ?? session.RequireRelation(spelled);
        Mentions.Add(new ObjectMention(name, relation.Id));
        return SourceOf(relation, name.Span);
    }

    protected override Source<DataType> BindFunctions(FunctionSource functions, Scope<DataType> scope)
    {
        var call = (Call)functions.Calls[0].Call;
        BindArguments(call, scope);
        if (IsChecking)
        {
            var isSeries = Ascii.ToLower(call.Name.Last.Text) == "generate_series";
            Expect(call.Arguments.Select(argument => argument.Value), isSeries ? ValueKind.Integer : ValueKind.Text);
        }

        return BuiltInSource(call.Name.Last) ?? BindTable(call.Name);
    }

    protected override Value BindValue(Expression expression, Scope<DataType> scope)
    {
        Limits.EnsureStack(expression.Span);
        switch (expression)
        {
            case Literal literal:
                return new(TypeOf(literal), Nullness.NeverIf(literal.Kind != LiteralKind.Null));
            case ColumnReference reference:
                return BindColumn(reference.Name, scope) ?? BindOtherName(reference.Name, scope);
            case ParameterReference parameter:
                return BindParameter(parameter);
            case Unary unary:
                var operand = BindExpression(unary.Operand, scope);
                return unary.Operator switch
                {
                    "not" => operand with { Type = SqliteTypes.Boolean },
                    "~" => operand with { Type = SqliteTypes.Integer },
                    "-" => operand with { Type = SqliteTypes.Arithmetic(operand.Type) },
                    _ => operand,
                };
            case Binary chain:
                var (first, steps) = chain.Unchain();
                return steps.Aggregate(
                    BindExpression(first, scope), (left, step) => Verified(step, Apply(step, left, BindExpression(step.Right, scope))));
            case Predicate test:
                return new(SqliteTypes.Boolean, NullnessOf(test, BindAll(test.Operands, scope)));
            case Subquery subquery:
                var value = BindScalarQuery(subquery.Query, scope);
                return subquery.Kind == SubqueryKind.Exists ? new(SqliteTypes.Boolean, Nullness.Never) : value;
            case SourceRows rows when IsChecking:
                return CheckRows(rows, scope);
            case SourceRows rows:
                return BindScalarQuery(new(new Select([], [rows.Source]) { Span = rows.Span }), scope);
            case Cast cast:
                return BindExpression(cast.Operand, scope) with { Type = CastTypeOf(cast.Type) };
            case Collate collate:
                return BindExpression(collate.Operand, scope);
            case Case choice:
                return BindCase(choice, scope);
            case Call call:
                return BindCall(call, scope);
            default:
                BindAll((expression as RowConstructor)?.Items ?? (expression as KeywordFunction)?.Operands ?? [], scope);
                return new(DataType.Unknown, Nullness.Maybe);
        }
    }

    private Source<DataType> SourceOf(RelationObject table, Span at)
    {
        if (table.IsView)
        {
            return new(table.Name, [.. ColumnsOf(session, table, at).Select(column => column with { Origin = null })]) { Table = table };
        }

        var primaryKey = session.Store.PrimaryKeyOf(table.Id);
        var columns =
            from column in table.Columns
            let nulls = Nullness.NeverIf(SqliteSession.IsNeverNull(column, primaryKey))
            select new Field(column.Name, column.Type.Spelled, nulls) { Origin = new(table.Id, column.Number), IsHidden = column.IsHidden };
        var key = table.Columns.FirstOrDefault(column => column.Generation == Generation.ByDefault)?.Name ?? "rowid";
        var rowid = (table.Options.Clause("without rowid") is not null ? [] : RowidNames)
            .Select(alias => new Field(alias, SqliteTypes.Integer, Nullness.Never) { IsHidden = true, SelectedName = key });
        return new(table.Name, [.. columns.OrderBy(column => column.IsHidden), .. rowid]) { Relation = table.Id, Table = table };
    }

    private Source<DataType>? BuiltInSource(Name name)
    {
        var function = Ascii.ToLower(name.Text);
        var arguments = (IsChecking && function.StartsWith("json", StringComparison.Ordinal) ? JsonArguments : [])
            .Select(argument => new Field(argument, SqliteTypes.Text, Nullness.Maybe) { IsHidden = true });
        return SqliteFunctions.ColumnsOf(function) is { } columns
            ? new(name.Text, [.. columns.Select(column => new Field(column.Name, column.Type, Nullness.Maybe)), .. arguments])
            : null;
    }

    private static string QuotedStringMessage(Name name) =>
        $"\"{name}\" is not a column, and the SQLite in Microsoft.Data.Sqlite does not take it for a string. "
        + "Correct the name, or use single quotes.";

    private static DataType TypeOf(Literal literal) => literal.Kind switch
    {
        LiteralKind.Null => SqliteTypes.Null,
        LiteralKind.Boolean => SqliteTypes.Boolean,
        LiteralKind.String => SqliteTypes.Text,
        LiteralKind.Binary => SqliteTypes.Blob,
        _ => literal.Text is ['0', 'x' or 'X', ..] || long.TryParse(literal.Text.Replace("_", ""), out _)
            ? SqliteTypes.Integer
            : SqliteTypes.Real,
    };

    private static Value Apply(Binary step, Value left, Value right)
    {
        var nulls = left.Nulls.And(right.Nulls);
        return step.Operator switch
        {
            "||" => new(SqliteTypes.Text, nulls),
            "->" => new(SqliteTypes.Text, Nullness.Maybe),
            "->>" => new(DataType.Unknown, Nullness.Maybe),
            "+" or "-" or "*" => new(SqliteTypes.Arithmetic(left.Type, right.Type), nulls),
            "/" or "%" => new(SqliteTypes.Arithmetic(left.Type, right.Type), step.DividesByConstant ? nulls : Nullness.Maybe),
            "&" or "|" or "<<" or ">>" => new(SqliteTypes.Integer, nulls),
            _ => new(SqliteTypes.Boolean, nulls),
        };
    }

    /// <summary>A name that is no column's may be the alias of a selected one or, in double quotes, a string.</summary>
    private Value BindOtherName(ObjectName name, Scope<DataType> scope)
    {
        if (IsChecking && BindSelected(name, scope.Outward()) is { } selected)
        {
            return selected;
        }

        if (!IsChecking && NamesSelectedColumn(name, scope))
        {
            return new(DataType.Unknown, Nullness.Maybe);
        }

        if (name.Qualifier is not null || text.Source.Text[name.Span.Start] != '"')
        {
            throw ColumnNotFound(name, scope);
        }

        if (IsChecking)
        {
            Facts.Warn(QueryRules.FailsWhenRun, QuotedStringMessage(name.Last), name.Span);
        }

        _quotedStrings.Add(name.Last);
        return new(SqliteTypes.Text, Nullness.Never);
    }

    private Value BindCall(Call call, Scope<DataType> scope)
    {
        var name = Ascii.ToLower(call.Name.Last.Text);
        var (arguments, owner) = BindArguments(call, scope);
        var type = SqliteFunctions.TypeOf(name, [.. arguments.Select(argument => argument.Type)]);
        var isAggregate = SqliteFunctions.Aggregates.Contains(name) && (name is not ("min" or "max") || arguments.Count == 1);
        if (IsChecking)
        {
            CheckCall(call, name, isAggregate, scope, owner);
        }

        // A function that the application or an extension defines may be an aggregate too.
        var mayAggregate = IsChecking
            ? !SqliteSignatures.All.ContainsKey(name) && owner.Clause is null && !name.StartsWith("vec_", StringComparison.Ordinal)
            : type == DataType.Unknown && !name.StartsWith("json", StringComparison.Ordinal);
        owner.HasAggregate |= (isAggregate || mayAggregate) && !call.IsWindowed;
        type = type == DataType.Unknown ? ExtensionFunctions.TypeOf(name, session.Store) ?? type : type;
        var nulls = SqliteFunctions.NeverNull.Contains(name) || name == "total" ? Nullness.Never
            : isAggregate && name is "sum" or "avg" or "min" or "max" && HasRowsToAggregate(call, owner) ? Strict(arguments)
            : isAggregate ? Nullness.Maybe
            : name is "coalesce" or "ifnull" ? Nullness.Coalesce(arguments.Select(argument => argument.Nulls), _ => true)
            : name is "iif" or "if" && arguments is [_, var then, var otherwise] ? then.Nulls.And(otherwise.Nulls)
            : SqliteFunctions.Strict.Contains(name) ? Strict(arguments)
            : Nullness.Maybe;
        return new(type, nulls);
    }
}
