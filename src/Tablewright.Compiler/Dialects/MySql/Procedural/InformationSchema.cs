using System.Text.RegularExpressions;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Procedural;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Dialects.MySql.Procedural;

/// <summary>The views that guards ask, over the catalog being built. What depends on the server or its settings is unknown.</summary>
internal sealed partial class InformationSchema(MySqlSession session)
{
    private const string TableColumns = "table_catalog table_schema table_name ";
    private const string ConstraintColumns = "constraint_catalog constraint_schema constraint_name ";

    // What the two servers spell differently.
    private const string Json = "json" + Hole;
    private const string DefaultRule = "RESTRICT" + Hole;

    /// <summary>The start of an integer type, whose display width one server shows and the other does not.</summary>
    private static readonly Regex IntegerWithWidth = new($"^((tiny|small|medium|big)?int|year){Hole}");

    private static readonly Regex Width = new(@"\(\d+\)");

    /// <summary>The name of the database that the connection is in.</summary>
    public string Database => session.Settings.Current ?? MySqlSession.OwnDatabase;

    private ObjectStore Store => session.Store;

    /// <summary>The result of a test of two texts, if it is the same however a server spells them.</summary>
    public static object? Compare(string left, string right, Func<string, string, object?> test)
    {
        var results = SpellingsOf(left, right).SelectMany(one => SpellingsOf(right, left).Select(other => test(one, other)));
        return results.Distinct().ToList() is [var only] ? only : Unknown;
    }

    public CatalogView? Find(string name) => name switch
    {
        "tables" => OfTables("table_type engine table_collation table_comment create_options", table => [TableRow(table)]),
        "views" => OfTables("", table => table.IsView ? [RowOf(table)] : []),
        "columns" => OfTables(ColumnColumns, table => table.Columns.Select((column, i) => ColumnRow(table, column, i + 1))),
        "statistics" => OfTables("index_schema index_name non_unique seq_in_index column_name index_type sub_part", table =>
            Store.ConstraintsOf(table.Id).Where(key => key.HasIndex).SelectMany(index => IndexRows(table, index))),
        "table_constraints" => OfConstraints("constraint_type", (table, key) => [ConstraintRow(table, key)]),
        "check_constraints" => OfConstraints("", (table, key) => key.Kind == ConstraintKind.Check ? [ConstraintRow(table, key)] : []),
        "referential_constraints" => OfConstraints(
            "referenced_table_name update_rule delete_rule", (table, key) => key.Target is null ? [] : [ConstraintRow(table, key)]),
        "key_column_usage" => OfConstraints(
            "column_name ordinal_position referenced_table_schema referenced_table_name referenced_column_name", KeyColumnRows),
        "routines" => Of<RoutineObject>("routine_schema routine_name specific_name routine_type", routine => [RoutineRow(routine)]),
        "triggers" => Of<TriggerObject>(
            "trigger_schema trigger_name event_object_schema event_object_table", trigger => [TriggerRow(trigger)]),
        _ => null,
    };

    /// <summary>The objects that can give rows for a table's name. Whether another letter case finds it depends on the server.</summary>
    public IEnumerable<DbObject>? Candidates(string? table)
    {
        var objects = (table is null ? Store.All : Store.Named<RelationObject>(table)).Where(item => !item.IsTemporary).ToList();
        return table is null || objects.TrueForAll(item => item.Name == table) ? objects : null;
    }

    private static string[] SpellingsOf(string text, string other) =>
        text == Json ? ["json", "longtext"]
        : text == DefaultRule ? ["RESTRICT", "NO ACTION"]
        : IntegerWithWidth.IsMatch(text) ? Array.ConvertAll(["", "(11)", Width.Match(other).Value], width => text.Replace(Hole, width))
        : [text];

    private static CatalogView Of<T>(string columns, Func<T, IEnumerable<Row>> rowsOf)
        where T : DbObject =>
        new(["table_name"], item => item is T typed ? rowsOf(typed) : []) { HasColumn = Ascii.Words(columns).Contains };

    private static CatalogView OfTables(string columns, Func<RelationObject, IEnumerable<Row>> rowsOf) =>
        Of(TableColumns + columns, rowsOf);

    private static string RuleOf(ConstraintObject key, string change) =>
        key.Options.Clause(change)?[(change.Length + 1)..] ?? DefaultRule;

    private CatalogView OfConstraints(string columns, Func<RelationObject, ConstraintObject, IEnumerable<Row>> rowsOf) => OfTables(
        ConstraintColumns + columns,
        table => Store.ConstraintsOf(table.Id).Where(key => key.Kind != ConstraintKind.Index).SelectMany(key => rowsOf(table, key)));

    private string DatabaseOf(RelationObject table) => session.DatabaseOf(table) ?? Database;

    private Row RowOf(RelationObject table) =>
        new() { ["table_catalog"] = "def", ["table_schema"] = DatabaseOf(table), ["table_name"] = table.Name };

    private Row TableRow(RelationObject table)
    {
        var row = RowOf(table);
        row["table_type"] = table.IsView ? "VIEW"
            : table.Kind == ObjectKind.Sequence ? "SEQUENCE"
            : table.Options.Clause("versioning") is null ? "BASE TABLE"
            : "SYSTEM VERSIONED";
        row["engine"] = table.IsView ? null : table.Options.ValueOf("engine") ?? "InnoDB";
        row["table_collation"] = table.IsView ? null : NameOfText(table.Options.ValueOf("collate"));
        row["table_comment"] = table.IsView ? "VIEW" : table.Comment ?? "";
        return row;
    }

    private IEnumerable<Row> IndexRows(RelationObject table, ConstraintObject index) => index.Parts.Select((part, i) =>
    {
        var row = RowOf(table);
        row["index_schema"] = DatabaseOf(table);
        row["index_name"] = index.Name;
        row["non_unique"] = index.IsUnique ? 0m : 1m;
        row["seq_in_index"] = i + 1m;
        row["column_name"] = table.Find(part.Column)?.Name;
        row["index_type"] = index.Options.Clause("sort") ?? (index.Options.Clause("using") is null ? "BTREE" : Hole);
        row["sub_part"] = part.Suffix is ['(', ..] ? Unknown : null;
        return row;
    });

    private Row ConstraintRow(RelationObject table, ConstraintObject key)
    {
        var row = RowOf(table);
        row["constraint_catalog"] = "def";
        row["constraint_schema"] = DatabaseOf(table);
        row["constraint_name"] = key.Name is "" && key.Columns is [var column] ? table.Find(column)?.Name : key.Name;
        row["constraint_type"] = key.Kind switch
        {
            ConstraintKind.PrimaryKey => "PRIMARY KEY",
            ConstraintKind.Unique => "UNIQUE",
            ConstraintKind.ForeignKey => "FOREIGN KEY",
            _ => "CHECK",
        };
        row["referenced_table_schema"] = key.Target is null ? null : DatabaseOf(table);
        row["referenced_table_name"] = (key.Target as NamedTarget)?.Table;
        row["update_rule"] = RuleOf(key, "on update");
        row["delete_rule"] = RuleOf(key, "on delete");
        return row;
    }

    private IEnumerable<Row> KeyColumnRows(RelationObject table, ConstraintObject key) =>
        key.Columns.Where(_ => key.Kind != ConstraintKind.Check).Select((column, i) =>
        {
            var row = ConstraintRow(table, key);
            row["column_name"] = table.Find(column)?.Name;
            row["ordinal_position"] = i + 1m;
            row["referenced_column_name"] = (key.Target as NamedTarget)?.Columns[i];
            return row;
        });

    private Row RoutineRow(RoutineObject routine) => new()
    {
        ["routine_schema"] = Database,
        ["routine_name"] = routine.Name,
        ["specific_name"] = routine.Name,
        ["routine_type"] = routine.Kind == RoutineKind.Procedure ? "PROCEDURE" : "FUNCTION",
    };

    private Row TriggerRow(TriggerObject trigger) => new()
    {
        ["trigger_schema"] = Database,
        ["trigger_name"] = trigger.Name,
        ["event_object_schema"] = Database,
        ["event_object_table"] = Store.Find(trigger.Owner)?.Name ?? Hole,
    };
}
