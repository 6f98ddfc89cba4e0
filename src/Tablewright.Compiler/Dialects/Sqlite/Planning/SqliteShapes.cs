using Tablewright.Compiler.Dialects.Sqlite.Objects;
using Tablewright.Compiler.Dialects.Sqlite.Printing;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Planning;

/// <summary>The keys and forms of SQLite's objects. The constraints of a table are a part of it, and their names do not count.</summary>
internal sealed class SqliteShapes(ObjectStore store, NormalForm forms) : Shapes(store)
{
    public SqliteWriter Writer { get; } = new(store);

    public override bool Counts(DbObject item) => base.Counts(item) && item switch
    {
        RelationObject relation => !relation.IsAuxiliary && !SqliteSession.IsInternal(Store, relation),
        ConstraintObject index => index.IsIndexOnly && Counts(Store.Relation(index.Table)),
        _ => item is TriggerObject,
    };

    public override string KeyOf(DbObject item) => $"{item.Noun} {Ascii.ToLower(item.Name)}";

    public override string FormOf(DbObject item) => item switch
    {
        RelationObject { Definition: null } table => Join(
            Sorted(table.Options.ClausesExcept()),
            Sorted(Store.ConstraintsOf(table.Id).Where(key => !key.IsIndexOnly).Select(FormOf).Distinct())),
        ConstraintObject constraint => FormOfConstraint(constraint),
        RelationObject { View: { } view } => Join([.. view.Columns.Select(column => Ascii.ToLower(column.Text)), WordsOf(item.Definition)]),
        _ => WordsOf(item.Definition).Replace("for each row ", ""),
    };

    public override string FormOf(RelationObject relation, ColumnState column) => Join(
        forms.OfWords(column.Type.Spelled.Spelling),
        forms.OfWords(column.Collation) is not ("" or "binary") and var collation ? $"collate {collation}" : null,
        column.NotNull is null ? null : "not null",
        column.Expression is not { } value ? null : column.IsComputed ? $"as {WordsOf(value)}" : $"default {DefaultOf(value)}",
        Sorted(OptionsOf(column.Options)));

    /// <summary>Whether the column is another name for the number of its row.</summary>
    public bool IsRowId(RelationObject table, ColumnState column) =>
        HasRowIds(table) && column.Type.Spelled.Spelling == "integer" && Store.PrimaryKeyOf(table.Id) is { Parts: [var part] } key
        && part.Column == column.Number && key.Options.Clause("direction") != "DESC";

    public static bool HasRowIds(RelationObject table) => table.Options.Clause("without rowid") is null;

    public bool CountsUp(RelationObject table) => Store.PrimaryKeyOf(table.Id) is { } key
        && (key.Options.Clause("autoincrement") is not null || key.Parts.Any(part => forms.WordsOf(part.Suffix).Contains("autoincrement")));

    /// <summary>False for a foreign key whose parent has no key of its columns.</summary>
    public bool IsSound(ConstraintObject key)
    {
        bool HasKey(RelationObject parent, NamedTarget target) => Store.ConstraintsOf(parent.Id).Exists(unique => unique.IsKey
            && unique.Parts.Count == key.Parts.Count
            && ColumnsOf(target).Select(name => parent.Find(name)?.Number ?? 0).Intersect(unique.Columns).Count() == key.Parts.Count);

        return key.Target is not NamedTarget named || Store.Named<RelationObject>(named.Table).TrueForAll(parent => HasKey(parent, named));
    }

    private static IEnumerable<string> OptionsOf(IReadOnlyList<Option> options) => options.Apply(options)
        .ClausesExcept("direction", "autoincrement")
        .Where(sql => sql is not ("ON CONFLICT ABORT" or "ON DELETE NO ACTION" or "ON UPDATE NO ACTION"));

    /// <summary>A name in the place of a default is a string, whose letter case counts.</summary>
    private string DefaultOf(StoredSql value) => Writer.Spell(value) is ['"', ..] quoted ? quoted : WordsOf(value);

    /// <summary>The engine keeps its SQL as text, so only the outermost parentheses are spare.</summary>
    private string WordsOf(StoredSql? sql)
    {
        var words = sql is null ? [] : forms.WordsOf(Writer.Spell(sql));
        var spare = 0;
        while (words.Count > spare * 2 && words[spare] == "(" && ClosesLast(words.GetRange(spare, words.Count - (spare * 2))))
        {
            spare++;
        }

        return string.Join(" ", words.Skip(spare).Take(words.Count - (spare * 2))).Replace("main . ", "");
    }

    private static bool ClosesLast(List<string> words)
    {
        var depth = 0;
        return words.FindIndex(word => (depth += word switch { "(" => 1, ")" => -1, _ => 0 }) == 0) == words.Count - 1;
    }

    private string FormOfConstraint(ConstraintObject constraint)
    {
        var table = Store.Relation(constraint.Table);
        string PartOf(KeyPart part) => Join([
            part.Expression is null ? Ascii.ToLower(table.Find(part.Column)?.Name ?? "") : WordsOf(part.Expression),
            .. forms.WordsOf(Join(part.Suffix, constraint.Options.Clause("direction")))
            .Where(word => word is not ("asc" or "autoincrement"))]);

        var isPrimary = constraint.Kind == ConstraintKind.PrimaryKey;
        return Join(
            $"{constraint.Kind}",
            constraint.IsIndexOnly ? $"on {Ascii.ToLower(table.Name)}" : null,
            constraint.Kind == ConstraintKind.Check ? null : DdlWriter.Parenthesized(constraint.Parts.Select(PartOf)),
            constraint.Target is NamedTarget target ? Ascii.ToLower($"to {target.Table} ({string.Join(", ", ColumnsOf(target))})") : null,
            WordsOf(constraint.Condition),
            isPrimary && table.Columns.Any(column => IsRowId(table, column)) ? "rowid" : null,
            isPrimary && CountsUp(table) ? "autoincrement" : null,
            Sorted(OptionsOf(constraint.Options)));
    }

    /// <summary>Without columns, a foreign key means the primary key of its table.</summary>
    private IEnumerable<string> ColumnsOf(NamedTarget target) =>
        target.Columns.Count == 0 && Store.Named<RelationObject>(target.Table).Find(table => !table.IsTemporary) is { } parent
            ? Store.PrimaryKeyOf(parent.Id)?.Columns.Select(parent.Find).NotNull().Select(column => column.Name) ?? []
            : target.Columns;
}
