using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Diff;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Replay;

/// <summary>
/// Makes the public <see cref="Catalog"/> of a store: what C# is generated from, by name and comparable by value. It reports what the
/// engine accepts and cannot use, which only the end of all files can tell.
/// </summary>
internal abstract class CatalogSnapshot(Session session, SqlSpeller speller)
{
    protected ObjectStore Store { get; } = session.Store;

    protected ReplayLog Log { get; } = session.Log;

    /// <summary>The schema of unqualified names, or null where the engine has no schemas.</summary>
    protected virtual string? DefaultSchema => null;

    /// <summary>What a cast to text is written with.</summary>
    protected virtual string TextType => "text";

    /// <summary>Which names the engine takes for the same. It is always one object, so that catalogs compare as equal.</summary>
    protected virtual Spellings Spellings => Spellings.Exact;

    public Catalog Take(string dialect)
    {
        var all = Store.All.Where(item => item is RelationObject or TypeObject or RoutineObject)
            .Where(item => item is { IsDeclared: true, IsTemporary: false } && IsListed(item))
            .OrderBy(item => NameOf(item).Schema, StringComparer.Ordinal).ThenBy(item => item.Name, StringComparer.Ordinal)
            .ToList();
        var relations = all.OfType<RelationObject>().ToList();
        return new(dialect, DefaultSchema)
        {
            Relations = relations.Where(relation => relation.IsView || relation.Kind == ObjectKind.Table)
                .Select(RelationOf).NotNull().ToEquatableArray(),
            Enums = EnumsOf(all.OfType<TypeObject>()).ToEquatableArray(),
            Composites = relations.Where(relation => relation.Kind == ObjectKind.Type)
                .Select(type => new CompositeType(NameOf(type), ColumnsOf(type), type.Location) { Comment = type.Comment })
                .ToEquatableArray(),
            Sequences = relations.Where(relation => relation.Kind == ObjectKind.Sequence)
                .Select(item => new Sequence(NameOf(item), item.Owner is not null, item.Location) { Comment = item.Comment })
                .ToEquatableArray(),
            Routines = InOrder(all.OfType<RoutineObject>()).Select(RoutineOf).ToEquatableArray(),
            Spellings = Spellings,
        };
    }

    protected static EquatableArray<string> NamesOf(RelationObject table, IEnumerable<int> columns) =>
        columns.Select(number => table.Find(number)?.Name).NotNull().ToEquatableArray();

    /// <summary>Whether the object is the user's, and not one that the engine keeps for another.</summary>
    protected virtual bool IsListed(DbObject item) => true;

    protected virtual bool IsListedKey(RelationObject table, ConstraintObject key) => true;

    protected virtual DataType DataTypeOf(TypeRef type) => type.Spelled;

    protected virtual bool MayWrite(RoutineObject routine) => true;

    /// <summary>Orders the routines that are sorted by name already.</summary>
    protected virtual IEnumerable<RoutineObject> InOrder(IEnumerable<RoutineObject> routines) => routines;

    /// <summary>The table and the columns that a foreign key refers to.</summary>
    protected abstract (QualifiedName Table, EquatableArray<string> Columns) TargetOf(RelationObject table, ConstraintObject key);

    /// <summary>The columns of a table or composite type.</summary>
    protected virtual EquatableArray<Column> ColumnsOf(RelationObject table) => table.Columns.Select(ColumnOf).ToEquatableArray();

    /// <summary>The columns of a view. It throws if the engine could not read it.</summary>
    protected abstract IEnumerable<Column> ColumnsOfView(RelationObject view);

    /// <summary>The enums, which is asked after the columns of all relations.</summary>
    protected virtual IEnumerable<EnumType> EnumsOf(IEnumerable<TypeObject> types) =>
        from type in types
        where type.Kind == TypeKind.Enum
        let labels = type.Labels.Select(label => new EnumLabel(label.Text, label.FormerNames)).ToEquatableArray()
        select new EnumType(NameOf(type), labels, type.Location) { Comment = type.Comment, FormerNames = type.FormerNames };

    protected QualifiedName NameOf(DbObject item) => new(DefaultSchema is null ? null : Store.SchemaNameOf(item), item.Name);

    protected Column ColumnOf(ColumnState column)
    {
        var sql = column.Expression is null ? null : speller.Spell(column.Expression);
        return new(column.Name, DataTypeOf(column.Type), IsNullable: column.NotNull is null, column.Location)
        {
            Default = column.IsComputed ? null : sql,
            Computation = column.IsComputed ? sql : null,
            Generation = column.Generation,
            Comment = column.Comment,
            FormerNames = column.FormerNames,
        };
    }

    /// <summary>Returns the column, after a warning if it has no type.</summary>
    protected Column Checked(RelationObject relation, Column column)
    {
        if (column.Type.Kind == TypeKind.Unknown)
        {
            Log.ReportNotInferred(relation.Name, column.Name, column.Location, TextType);
        }

        return column;
    }

    protected void ReportBrokenKey(RelationObject table, ConstraintObject key, string target)
    {
        if (!Log.Diagnostics.HasErrorIn(key.Location.Path))
        {
            var message = $"Writes to '{table.Name}' will fail: its foreign key refers to {target}";
            Log.Diagnostics.Add(SchemaRules.FailsWhenUsed, message, key.Location);
        }
    }

    private Relation? RelationOf(RelationObject relation)
    {
        EquatableArray<Column> columns;
        try
        {
            columns = relation.IsView ? ColumnsOfView(relation).ToEquatableArray() : ColumnsOf(relation);
        }
        catch (SchemaException error)
        {
            Log.ReportUnreadableView(relation.Name, error, relation.Definition!.Source);
            return null;
        }

        var kind = relation.Kind switch
        {
            ObjectKind.View => RelationKind.View,
            ObjectKind.MaterializedView => RelationKind.MaterializedView,
            _ => relation.IsPartition ? RelationKind.Partition : RelationKind.Table,
        };
        var keys = Store.ConstraintsOf(relation.Id).Where(key => IsListedKey(relation, key)).ToLookup(key => key.Kind);
        string? NameOrNull(ConstraintObject key) => key.Name.Length == 0 ? null : key.Name;
        UniqueKey KeyOf(ConstraintObject key) => new(NameOrNull(key), NamesOf(relation, key.Columns));
        var foreignKeys =
            from key in keys[ConstraintKind.ForeignKey]
            let target = TargetOf(relation, key)
            select new ForeignKey(NameOrNull(key), NamesOf(relation, key.Columns), target.Table, target.Columns);
        var uniqueIndexes =
            from index in keys[ConstraintKind.Unique]
            where !index.IsKey
            let names = index.Columns.Select(number => relation.Find(number)?.Name).ToEquatableArray()
            select new UniqueIndex(index.Name, names, index.Condition is null ? null : speller.Spell(index.Condition));
        return new(NameOf(relation), kind, columns, relation.Location)
        {
            PrimaryKey = keys[ConstraintKind.PrimaryKey].Select(KeyOf).FirstOrDefault(),
            UniqueKeys = keys[ConstraintKind.Unique].Where(key => key.IsKey).Select(KeyOf).ToEquatableArray(),
            UniqueIndexes = uniqueIndexes.ToEquatableArray(),
            ForeignKeys = foreignKeys.ToEquatableArray(),
            Comment = relation.Comment,
            FormerNames = relation.FormerNames,
        };
    }

    private Routine RoutineOf(RoutineObject routine)
    {
        var parameters = routine.Parameters.Select(item => new Parameter(item.Name, DataTypeOf(item.Type), item.Mode, item.HasDefault));
        var returns = DataTypeOf(routine.Returns);
        return new(NameOf(routine), routine.Kind, parameters.ToEquatableArray(), returns, routine.ReturnsSet, routine.Location)
        {
            Comment = routine.Comment,
            MayWrite = MayWrite(routine),
        };
    }
}
