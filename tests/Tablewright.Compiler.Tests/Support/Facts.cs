using Tablewright.Compiler.Model;

namespace Tablewright.Compiler.Tests.Support;

/// <summary>A catalog as lines of text, which the engines' own catalogs are turned into as well.</summary>
internal static class Facts
{
    public static IEnumerable<string> Of(Catalog catalog) =>
    [
        .. catalog.Relations.SelectMany(relation => Of(relation, catalog.Dialect)),
        .. catalog.Enums.Where(type => !type.IsInline).Select(type => $"enum {type.Name} {List(type.Labels.Select(label => label.Text))}"),
        .. catalog.Composites.Select(type => $"composite {type.Name}"),
        .. catalog.Composites.SelectMany(type => type.Fields.Select((field, i) => Of(type.Name, field, i))),
        .. catalog.Sequences.Select(sequence => $"sequence {sequence.Name}{(sequence.IsOwned ? " owned" : "")}"),
        .. catalog.Routines.Select(Of),
    ];

    public static string List(IEnumerable<string> items) => $"({string.Join(",", items)})";

    public static List<string> Differences(IEnumerable<string> expected, IEnumerable<string> actual)
    {
        var (engine, compiler) = (expected.ToList(), actual.ToList());
        return
        [
            .. engine.Except(compiler).Select(fact => $"engine:   {fact}"),
            .. compiler.Except(engine).Select(fact => $"compiler: {fact}"),
        ];
    }

    public static void AssertSame(IEnumerable<string> expected, IEnumerable<string> actual, string context)
    {
        var differences = Differences(expected, actual);
        Assert.True(differences.Count == 0, $"{string.Join('\n', differences)}\nafter {context}");
    }

    private static IEnumerable<string> Of(Relation relation, string dialect)
    {
        var name = relation.Name;
        string KeyName(string? key) => dialect != OnSqlite ? $"{key} " : "";

        // SQLite keeps the target as it was written, in any letter case.
        string TargetOf(ForeignKey key) => dialect == OnSqlite
            ? $"{key.Target}{List(key.TargetColumns)}".ToLowerInvariant()
            : $"{key.Target}{List(key.TargetColumns)}";

        // A partition gets no classes, and an engine does not know whether a view's column can be null.
        return relation.Kind switch
        {
            RelationKind.Partition => [$"partition {name}"],
            RelationKind.Table =>
            [
                $"table {name}{Comment(relation.Comment)}",
                .. relation.Columns.Select((column, i) => Of(name, column, i)),
                .. new[] { relation.PrimaryKey }.OfType<UniqueKey>()
                    .Select(key => $"primary key {name} {KeyName(key.Name)}{List(key.Columns)}"),
                .. relation.UniqueKeys.Select(key => $"unique {name} {KeyName(key.Name)}{List(key.Columns)}"),
                .. relation.UniqueIndexes.Select(index =>
                    $"unique index {name} {index.Name} {List(index.Columns.Select(column => column ?? "?"))}"
                    + (index.Predicate is null ? "" : " partial")),
                .. relation.ForeignKeys.Select(key =>
                    $"foreign key {name} {KeyName(key.Name)}{List(key.Columns)} {TargetOf(key)}"),
            ],
            _ =>
            [
                $"{(relation.Kind == RelationKind.View ? "view" : "materialized view")} {name}{Comment(relation.Comment)}",
                .. relation.Columns.Select((column, i) =>
                    $"column {name} {i + 1} {column.Name} {(dialect == OnPostgres ? column.Type.Spelling : "")}".TrimEnd()),
            ],
        };
    }

    private static string Of(QualifiedName table, Column column, int index) =>
        $"column {table} {index + 1} {column.Name} {column.Type.Spelling}"
        + (column.IsNullable ? "" : " not null")
        + (column.Default is null ? "" : " default")
        + (column.Generation == Generation.None ? "" : $" {column.Generation}")
        + Comment(column.Comment);

    private static string Of(Routine routine)
    {
        var inputs = routine.Parameters.Where(input => input.Mode != ParameterMode.Out).Select(input => input.Type.Spelling);
        return $"routine {routine.Name}{List(inputs)} {(routine.ReturnsSet ? "setof " : "")}{routine.Returns.Spelling}"
            + (routine.MayWrite ? " writes" : "");
    }

    private static string Comment(string? text) => text is null ? "" : $" -- {text}";
}
