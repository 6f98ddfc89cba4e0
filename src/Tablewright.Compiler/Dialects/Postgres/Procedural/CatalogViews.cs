using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Procedural;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Procedural;

/// <summary>The views of pg_catalog and information_schema that guards ask, over the catalog being built.</summary>
internal sealed class CatalogViews(PostgresSession session)
{
    private const int ArrayOidOffset = 1 << 28;

    private ObjectStore Store => session.Store;

    /// <summary>The name of the database, which is known only to equal itself.</summary>
    public static Oid Database { get; } = new(0, Values.Hole);

    public CatalogView? Find(RelationObject view) => view.Id > 0 ? null : view.Name switch
    {
        "pg_namespace" => Of<SchemaObject>("oid nspname", schema => [new() { ["oid"] = OidOf(schema), ["nspname"] = schema.Name }]),
        "schemata" => Of<SchemaObject>("schema_name", schema => [new() { ["schema_name"] = schema.Name }]),
        "pg_extension" => Of<ExtensionObject>("extname", extension => [Identify(extension, "ext")]),
        "pg_class" => Of<DbObject>("oid relname", item => item.IsRelationOrIndex ? [ClassRow(item)] : []),
        "pg_type" => Of<DbObject>("oid typname", item => item.IsType ? [TypeRow(item)] : []),
        "pg_proc" => Of<RoutineObject>("oid proname", routine => [Identify(routine, "pro")]),
        "pg_enum" => Of<TypeObject>(
            "enumtypid", type => type.Labels.Select(label => new Row { ["enumtypid"] = OidOf(type), ["enumlabel"] = label.Text })),
        "pg_attribute" => Of<RelationObject>("attrelid", table => table.Columns.Select(column => AttributeRow(table, column))),
        "pg_constraint" => Of<RelationObject>("conrelid conname", table => ConstraintsOf(table).Select(item => ConstraintRow(table, item))),
        "pg_indexes" => Of<RelationObject>("tablename indexname", table => Store.ConstraintsOf(table.Id).Where(item => item.HasIndex)
            .Select(index => With(Listed(table, "schemaname", "tablename"), "indexname", index.Name))),
        "pg_index" => Of<RelationObject>("indrelid indexrelid", table =>
            Store.ConstraintsOf(table.Id).Where(item => item.HasIndex).Select(index => IndexRow(table, index))),
        "pg_inherits" => Of<RelationObject>("inhrelid", child => child.Parents.Select(Store.Relation)
            .Select(parent => new Row { ["inhrelid"] = OidOf(child), ["inhparent"] = OidOf(parent) })),
        "pg_tables" => Listing(ObjectKind.Table, "schemaname", "tablename"),
        "pg_views" => Listing(ObjectKind.View, "schemaname", "viewname"),
        "pg_matviews" => Listing(ObjectKind.MaterializedView, "schemaname", "matviewname"),
        "pg_sequences" => Listing(ObjectKind.Sequence, "schemaname", "sequencename"),
        "views" => Listing(ObjectKind.View, "table_schema", "table_name"),
        "sequences" => Listing(ObjectKind.Sequence, "sequence_schema", "sequence_name"),
        "routines" => Of<RoutineObject>("routine_name", routine => [Listed(routine, "routine_schema", "routine_name")]),
        "tables" => OfTables(table => [With(TableRow(table), "table_type", table.IsView ? "VIEW" : "BASE TABLE")]),
        "columns" => OfTables(table => table.Columns.Select(column => ColumnRow(table, column))),
        "table_constraints" => OfTables(table => ConstraintsOf(table).Select(constraint => StandardConstraintRow(table, constraint))),
        "constraint_column_usage" => OfTables(table => Store.DependentsOf<ConstraintObject>(table.Id, item => !item.IsIndexOnly)
            .SelectMany(constraint => ColumnsUsedBy(constraint, table).Select(number =>
                With(StandardConstraintRow(table, constraint), "column_name", table.Find(number)?.Name)))) with
        { Keys = ["table_name"] },
        "referential_constraints" => OfTables(table =>
            ConstraintsOf(table).Where(key => key.Kind == ConstraintKind.ForeignKey).Select(key => StandardConstraintRow(table, key))),
        "key_column_usage" => OfTables(table => ConstraintsOf(table).SelectMany(constraint => constraint.Columns.Select(number =>
            With(StandardConstraintRow(table, constraint), "column_name", table.Find(number)?.Name)))),
        _ => null,
    };

    /// <summary>The objects that can give rows with this value in a key column, or all that the files made if there is no value.</summary>
    public IEnumerable<DbObject> Candidates(object? key)
    {
        var found = key switch
        {
            string name => Store.Named<DbObject>(name),
            Oid oid => new[] { Store.Find(oid.Id) }.NotNull(),
            _ => null,
        };
        return found?.SelectMany(item => item is ConstraintObject constraint ? [item, Store.Relation(constraint.Table)] : new[] { item })
            .GroupBy(item => item.Id, (_, same) => same.First()) ?? Store.All.Where(item => item.Id != ObjectStore.TemporarySchema);
    }

    public bool IsVisible(DbObject item) =>
        item is SchemaObject || session.FindAll<DbObject>(new(new Name(item.Name, default))).Any(other => other.Id == item.Id);

    public Oid OidOf(DbObject item) =>
        new(item.Id, (IsVisible(item) ? "" : $"{Identifiers.Quote(Store.SchemaNameOf(item))}.") + Identifiers.Quote(item.Name));

    public Oid OidOf(TypeRef type) =>
        new(type.Id + (type.IsArray ? ArrayOidOffset : 0), type.Id < 0 ? session.Types.Spell(type.Plain) : Values.Hole) { Type = type };

    private static CatalogView Of<T>(string keys, Func<T, IEnumerable<Row>> rowsOf)
        where T : DbObject => new(keys.Split(' '), item => item is T typed ? rowsOf(typed) : []);

    private static CatalogView OfTables(Func<RelationObject, IEnumerable<Row>> rowsOf) =>
        Of<RelationObject>("table_name constraint_name", table => table.Kind is ObjectKind.Table or ObjectKind.View ? rowsOf(table) : []);

    /// <summary>A foreign key uses the columns that it refers to, not its own.</summary>
    private static IEnumerable<int> ColumnsUsedBy(ConstraintObject constraint, RelationObject table) => constraint.Kind switch
    {
        ConstraintKind.ForeignKey => constraint.Target is BoundTarget target && target.Table == table.Id ? target.Columns : [],
        ConstraintKind.Check => constraint.Condition!.Uses.Where(use => use.Target == table.Id).Select(use => use.TargetColumn),
        _ => constraint.IsKey && constraint.Table == table.Id ? constraint.Columns : [],
    };

    private static object?[] NumbersOf(IEnumerable<int> columns) => [.. columns.Select(number => (object?)(decimal)number)];

    private static Row With(Row row, string column, object? value)
    {
        row[column] = value;
        return row;
    }

    private CatalogView Listing(ObjectKind kind, string schemaColumn, string nameColumn) =>
        Of<RelationObject>(nameColumn, relation => relation.Kind == kind ? [Listed(relation, schemaColumn, nameColumn)] : []);

    private Row Listed(DbObject item, string schemaColumn, string nameColumn) =>
        new() { [schemaColumn] = Store.SchemaNameOf(item), [nameColumn] = item.Name };

    private Row TableRow(RelationObject table) => With(Listed(table, "table_schema", "table_name"), "table_catalog", Database);

    private Row IndexRow(RelationObject table, ConstraintObject index) => new()
    {
        ["indexrelid"] = OidOf(index),
        ["indrelid"] = OidOf(table),
        ["indkey"] = NumbersOf(index.Columns),
        ["indisprimary"] = index.Kind == ConstraintKind.PrimaryKey,
        ["indisunique"] = index.IsUnique,
        ["indisvalid"] = true,
    };

    private Row Identify(DbObject item, string prefix) => new()
    {
        ["oid"] = OidOf(item),
        [$"{prefix}name"] = item.Name,
        [$"{prefix}namespace"] = new Oid(item.SchemaId, Store.SchemaNameOf(item)),
    };

    private IEnumerable<ConstraintObject> ConstraintsOf(RelationObject table) =>
        Store.ConstraintsOf(table.Id).Where(item => !item.IsIndexOnly);

    private Row ClassRow(DbObject item)
    {
        var relation = item as RelationObject;
        var kind = relation?.Kind switch
        {
            ObjectKind.Table => relation.IsPartitioned ? "p" : "r",
            ObjectKind.View => "v",
            ObjectKind.MaterializedView => "m",
            ObjectKind.Sequence => "S",
            ObjectKind.Type => "c",
            _ => "i",
        };
        return With(With(Identify(item, "rel"), "relkind", kind), "relispartition", relation?.IsPartition == true);
    }

    private Row TypeRow(DbObject type) => With(Identify(type, "typ"), "typtype", (type as TypeObject)?.Kind switch
    {
        TypeKind.Enum => "e",
        TypeKind.Domain => "d",
        TypeKind.Range => "r",
        TypeKind.Multirange => "m",
        null => "c",
        _ => "b",
    });

    private Row AttributeRow(RelationObject table, ColumnState column) => new()
    {
        ["attrelid"] = OidOf(table),
        ["attname"] = column.Name,
        ["attnum"] = (decimal)column.Number,
        ["atttypid"] = OidOf(column.Type),
        ["atttypmod"] = column.Type,
        ["attnotnull"] = column.NotNull is not null,
        ["atthasdef"] = column.Expression is not null,
        ["attisdropped"] = false,
    };

    private Row ConstraintRow(RelationObject table, ConstraintObject constraint)
    {
        var row = With(Identify(constraint, "con"), "conrelid", OidOf(table));
        row["conkey"] = constraint.Kind == ConstraintKind.Check ? Values.Unknown : NumbersOf(constraint.Columns);
        row["confrelid"] = constraint.Target is BoundTarget target ? OidOf(Store.Relation(target.Table)) : new(0, "-");
        row["contype"] = constraint.Kind switch
        {
            ConstraintKind.PrimaryKey => "p",
            ConstraintKind.Unique => "u",
            ConstraintKind.ForeignKey => "f",
            ConstraintKind.Exclusion => "x",
            _ => "c",
        };
        return row;
    }

    private Row StandardConstraintRow(RelationObject table, ConstraintObject constraint)
    {
        var row = With(With(TableRow(table), "constraint_schema", Store.SchemaNameOf(table)), "constraint_name", constraint.Name);
        return With(row, "constraint_type", constraint.Kind switch
        {
            ConstraintKind.PrimaryKey => "PRIMARY KEY",
            ConstraintKind.Unique => "UNIQUE",
            ConstraintKind.ForeignKey => "FOREIGN KEY",
            _ => "CHECK",
        });
    }

    private Row ColumnRow(RelationObject table, ColumnState column)
    {
        var type = session.Types.BaseOf(column.Type);
        var name = Store.Find(type.Id)?.Name ?? Values.Hole;
        var row = With(TableRow(table), "column_name", column.Name);
        row["data_type"] = type.IsArray ? "ARRAY"
            : type.Id > 0 ? "USER-DEFINED"
            : name == "bpchar" ? "character"
            : session.Types.Spell(type.Plain);
        row["udt_name"] = type.IsArray ? $"_{name}" : name;
        row["is_nullable"] = column.NotNull is null ? "YES" : "NO";
        row["is_identity"] = column.IsIdentity ? "YES" : "NO";
        row["column_default"] = column.Expression is null || column.IsComputed ? null : Values.Hole;
        row["character_maximum_length"] = name is "varchar" or "bpchar" && decimal.TryParse(type.Modifier?.Trim('(', ')'), out var length)
            ? length
            : null;
        return row;
    }
}
