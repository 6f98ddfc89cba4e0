using Tablewright.Compiler.Dialects.Sqlite.Objects;
using Tablewright.Compiler.Dialects.Sqlite.Syntax;
using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Sqlite.Printing;

/// <summary>Writes SQLite's DDL. The engine checks the names in a view or foreign key only when it is used.</summary>
internal sealed class SqliteWriter(ObjectStore store) : DdlWriter(store, new(store, SqliteParser.Quote))
{
    public override string Quote(string name) => SqliteParser.Quote(name);

    public override int StageOf(DbObject item) => item is TriggerObject ? 1 : 0;

    protected override void Write(DbObject item)
    {
        var name = Quote(item.Name);
        switch (item)
        {
            case RelationObject { View: { } view }:
                var columns = view.Columns.Count == 0 ? null : NameList(view.Columns.Select(column => column.Text));
                Add("CREATE VIEW", name, columns, "AS", Spell(item.Definition!));
                break;
            case RelationObject { Module: not null }:
                Add("CREATE VIRTUAL TABLE", name, "USING", Spell(item.Definition!));
                break;
            case RelationObject table when !SqliteSession.IsInternal(Store, table):
                WriteTable(table);
                break;
            case ConstraintObject { IsIndexOnly: true } index:
                var owner = Quote(Store.Relation(index.Table).Name);
                Add("CREATE", index.IsUnique ? "UNIQUE" : null, "INDEX", name, "ON", owner, PartsOf(index), WhereClauseOf(index));
                break;
            case TriggerObject:
                Add("CREATE TRIGGER", name, Spell(item.Definition!));
                break;
        }
    }

    /// <summary>A column with the constraints that stand in its definition.</summary>
    public string DefinitionOf(RelationObject table, ColumnState column)
    {
        var constraints = Store.ConstraintsOf(table.Id).Where(key => key.IsInline && key.Parts[0].Column == column.Number);
        return Words([ColumnOf(column), .. constraints.Select(ConstraintOf)]);
    }

    private void WriteTable(RelationObject table)
    {
        var constraints = Store.ConstraintsOf(table.Id).Where(key => key is { IsIndexOnly: false, IsInline: false }).Select(ConstraintOf);
        var columns = table.Columns.Select(column => DefinitionOf(table, column));
        Add("CREATE TABLE", Quote(table.Name), Indented(columns.Concat(constraints)), string.Join(", ", table.Options.ClausesExcept()));
    }

    private string ColumnOf(ColumnState column)
    {
        var type = column.Type.Spelled;
        var isPlain = type.Name.Name.Split(' ').All(word => word is "" || Quote(word) == word);
        return Words(
            Quote(column.Name),
            isPlain ? type.Spelling : Quote(type.Spelling),
            column.Collation is null ? null : $"COLLATE {column.Collation}",
            column.NotNull is null ? null : Words("NOT NULL", column.Options.Clause("on conflict")),
            column.Expression is not { } value ? null : column.IsComputed ? $"AS ({Spell(value)})" : $"DEFAULT {Spell(value)}",
            column.Options.Clause("generated"));
    }

    private string ConstraintOf(ConstraintObject constraint)
    {
        var key = Words(KeywordsOf(constraint.Kind), constraint.IsInline ? null : PartsOf(constraint));
        var body = constraint switch
        {
            { Kind: ConstraintKind.Check } => $"CHECK ({Spell(constraint.Condition!)})",
            { Target: NamedTarget target } => Words(constraint.IsInline ? null : key, ReferenceTo(target)),
            _ => key,
        };
        return Words([NameClauseOf(constraint), body, .. constraint.Options.ClausesExcept()]);
    }
}
