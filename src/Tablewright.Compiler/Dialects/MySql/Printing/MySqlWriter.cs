using Tablewright.Compiler.Dialects.MySql.Binding;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Dialects.MySql.Replay;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Printing;

/// <summary>Writes MySQL's DDL.</summary>
internal sealed class MySqlWriter(MySqlSession session, bool isExplicit = false)
    : DdlWriter(session.Store, new(session.Store, MySqlParser.Quote) { IsExplicit = isExplicit })
{
    public static MySqlWriter For(ObjectStore store, bool isExplicit = false) =>
        new(new(new(CancellationToken.None), MySqlSession.Start with { Store = store }), isExplicit);

    public override string Quote(string name) => MySqlParser.Quote(name);

    /// <summary>A default may take from a sequence, and a view may call a function.</summary>
    public override int StageOf(DbObject item) => item switch
    {
        RelationObject { Kind: ObjectKind.Sequence } or RoutineObject => 0,
        RelationObject { Kind: ObjectKind.Table } => 1,
        _ => 2,
    };

    public override IEnumerable<int> NeedsOf(DbObject item) =>
        (item.Definition?.Seen ?? []).SelectMany(seen => Store.Named<RelationObject>(seen.Name)).Select(relation => relation.Id);

    // The tables can then come in any order, and a key may refer to what is missing, as it did.
    protected override void Start() => Add("SET foreign_key_checks = 0");

    protected override void Finish() => Add("SET foreign_key_checks = 1");

    protected override void Write(DbObject item)
    {
        var name = Quote(item.Name);
        switch (item)
        {
            case RelationObject { Kind: ObjectKind.Sequence }:
                Add(["CREATE SEQUENCE", name, .. item.Options.ClausesExcept()]);
                break;
            case RelationObject { Kind: ObjectKind.Table } table:
                WriteTable(table);
                break;
            case RelationObject { View: { } create } view when CanBeRead(view):
                var columns = create.Columns.Count == 0 ? null : NameList(view.Columns.Select(column => column.Name));
                var query = Words("AS", Spell(view.Definition!), view.Options.Clause("check"));
                Add(["CREATE", .. view.Options.ClausesExcept("check"), "VIEW", name, columns, query]);
                break;
            case RoutineObject routine:
                WriteRoutine(routine);
                break;
            case TriggerObject:
                Add("CREATE TRIGGER", name, Spell(item.Definition!));
                break;
            case OpaqueObject:
                Add(Spell(item.Definition!));
                break;
        }
    }

    /// <summary>A column says its character set and collation only where they are not those of its table.</summary>
    private static string? TextOptionsOf(RelationObject table, ColumnState column)
    {
        var characterSet = table.Options.ValueOf("charset") ?? TableEditor.DefaultCharacterSet;
        var isBytes = column.CharacterSet == "binary" && column.Type.Spelled.Labels.Count == 0;
        var isOfTable = column.CharacterSet == characterSet && column.Collation == table.Options.ValueOf("collate");
        return column.CharacterSet is null || isBytes || isOfTable
            ? null
            : Words($"CHARACTER SET {column.CharacterSet}", column.Collation is null ? null : $"COLLATE {column.Collation}");
    }

    public static string TypeOf(TypeRef type) => type.Spelled.Spelling + type.Modifier;

    /// <summary>The engine keeps a view that a later change has broken, but would not make it. A warning has named it.</summary>
    public bool CanBeRead(RelationObject view)
    {
        var canBeRead = false;
        session.TryQuietly(() => canBeRead = MySqlBinder.ColumnsOf(session, view, default).Count > 0);
        return canBeRead;
    }

    private void WriteTable(RelationObject table)
    {
        var options = table.Options.ClausesExcept("partitioning").Append(table.Options.Clause("partitioning"));
        Add(["CREATE TABLE", Quote(table.Name), Indented(ElementsOf(table)), .. options]);
        foreach (var column in table.Columns)
        {
            if (column.Options.Clause(TableEditor.UnusedDefault) is { } value)
            {
                Add("ALTER TABLE", Quote(table.Name), "ALTER", Quote(column.Name), "SET DEFAULT", value);
            }
        }
    }

    private void WriteRoutine(RoutineObject routine)
    {
        var isProcedure = routine.Kind == RoutineKind.Procedure;
        var parameters = routine.Parameters.Select(parameter => Words(
            isProcedure ? parameter.Mode.ToString().ToUpperInvariant() : null,
            Quote(parameter.Name!),
            TypeOf(parameter.Type),
            parameter.Default is { } value ? $"DEFAULT {Spell(value.Sql)}" : null));
        Add(
            Words("CREATE", routine.Kind == RoutineKind.Aggregate ? "AGGREGATE" : null, routine.Noun.ToUpperInvariant()),
            Quote(routine.Name) + Parenthesized(parameters),
            isProcedure ? null : $"RETURNS {TypeOf(routine.Returns)}",
            Words(routine.Options.ClausesExcept()),
            Spell(routine.Definition!));
    }

    private IEnumerable<string> ElementsOf(RelationObject table) => table.Columns.Select(column => DefinitionOf(table, column))
        .Concat(table.Options.Parameters())
        .Concat(Store.ConstraintsOf(table.Id).Where(key => ColumnWith(key) == 0).Select(ConstraintOf));

    /// <summary>The number of the column in whose definition a check stands, or 0.</summary>
    private static int ColumnWith(ConstraintObject key) =>
        key is { Kind: ConstraintKind.Check, Name: "", Parts: [var own] } ? own.Column : 0;

    public List<ConstraintObject> ChecksOf(RelationObject table, ColumnState column) =>
        Store.ConstraintsOf(table.Id).FindAll(key => ColumnWith(key) == column.Number);

    /// <summary>A column with its own checks.</summary>
    public string DefinitionOf(RelationObject table, ColumnState column) =>
        Words([ColumnOf(table, column), .. ChecksOf(table, column).Select(ConstraintOf)]);

    public string ColumnOf(RelationObject table, ColumnState column)
    {
        var value = column.Expression is null ? null : Spell(column.Expression);

        // ROW START and ROW END are no expressions, and stand without parentheses.
        var isPeriod = value?.StartsWith("row ", StringComparison.OrdinalIgnoreCase) == true;
        var filling = column.IsComputed
            ? Words($"GENERATED ALWAYS AS {(isPeriod ? value : $"({value})")}", column.Options.Clause("generated"))
            : Words(column.NotNull is null ? "NULL" : "NOT NULL", value is null ? null : $"DEFAULT {value}");
        return Words(
            Words(Quote(column.Name), TypeOf(column.Type), column.Options.Clause("compressed"), TextOptionsOf(table, column), filling),
            column.IsIdentity ? "AUTO_INCREMENT" : null,
            column.IsHidden ? "INVISIBLE" : null,
            Words(column.Options.ClausesExcept("generated", "compressed", TableEditor.UnusedDefault)),
            column.Comment is null ? null : $"COMMENT {MySqlLexer.Literal(column.Comment)}");
    }

    public string ConstraintOf(ConstraintObject key)
    {
        var body = key switch
        {
            { Kind: ConstraintKind.Check } => Words(NameClauseOf(key), $"CHECK ({Spell(key.Condition!)})"),
            { Target: NamedTarget target } => Words(NameClauseOf(key), "FOREIGN KEY", PartsOf(key), ReferenceTo(target)),
            { Kind: ConstraintKind.PrimaryKey } => Words("PRIMARY KEY", PartsOf(key)),
            _ => Words(key.IsUnique ? "UNIQUE" : key.Options.Clause("sort"), "INDEX", Quote(key.Name), PartsOf(key)),
        };
        return Words([body, .. key.Options.ClausesExcept("sort")]);
    }
}
