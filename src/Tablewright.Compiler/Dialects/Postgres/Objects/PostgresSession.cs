using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Objects;

/// <summary>A connection to the database being built: its objects, as the search path finds them by name.</summary>
internal sealed class PostgresSession : Session
{
    public PostgresSession(ReplayLog log, Checkpoint start)
        : base(log, start.Store)
    {
        Types = new(this);
        Path = new(((Settings)start.Settings!).SearchPath);
    }

    public static Checkpoint Start { get; } = new(EmptyStore(), new Settings(SearchPath.Standard), Findings.None);

    public override SessionSettings LastingSettings => new Settings(Path.NextDefault);

    public override bool FoldsNames => true;

    public TypeSystem Types { get; }

    public SearchPath Path { get; }

    /// <summary>Whether the procedural code that is running has a variable of a name.</summary>
    public Func<string, bool> HasVariable { get; set; } = _ => false;

    /// <summary>The schema that unqualified names are created in, if the search path has one that exists.</summary>
    public SchemaObject? CurrentSchema => Path.Schemas.Select(FindSchema).NotNull().FirstOrDefault();

    public SchemaObject? FindSchema(string name) => Store.Named<SchemaObject>(name) is [var schema, ..] ? schema : null;

    /// <summary>The objects that the name can mean, the nearest in the search path first.</summary>
    public IEnumerable<T> FindAll<T>(ObjectName name)
        where T : DbObject
    {
        var named = Store.Named<T>(name.Last.Text);
        return named switch
        {
            [] => named,
            [var only] when name.Qualifier is null && only.SchemaId == BuiltInCatalog.SchemaId => named,
            [var only] => SchemasFor(name).Contains(only.SchemaId) ? named : [],
            _ => SchemasFor(name).SelectMany(schema => named.Where(item => item.SchemaId == schema)),
        };
    }

    public DbObject? FindRelationOrIndex(ObjectName name) => FindAll<DbObject>(name).FirstOrDefault(item => item.IsRelationOrIndex);

    public override RelationObject? FindRelation(ObjectName name) => FindAll<RelationObject>(name).FirstOrDefault();

    public RelationObject RequireRelation(ObjectName name, SchemaRule? rule = null) => FindRelation(name)
        ?? throw NotFound(rule ?? SchemaRules.UnknownRelation, "Table or view", name, item => item is RelationObject, "undefined_table");

    public DbObject? FindType(ObjectName name) => FindAll<DbObject>(name).FirstOrDefault(item => item.IsType);

    public T? FindOverload<T>(ObjectReference reference)
        where T : Overload
    {
        var overloads = FindAll<T>(reference.Name);
        if (reference.Arguments is null)
        {
            return overloads.OrderBy(overload => !overload.IsDeclared).FirstOrDefault();
        }

        var types = reference.Arguments.Select(type => Types.Find(type)?.Plain ?? default).ToList();
        return overloads.FirstOrDefault(overload =>
            overload.InputTypes.SequenceEqual(types) || overload.Parameters.Select(parameter => parameter.Type).SequenceEqual(types));
    }

    public SchemaException TypeNotFound(ObjectName name) => NotFound(SchemaRules.UnknownType, "Type", name, item => item.IsType);

    public SchemaException IndexNotFound(ObjectName name) =>
        NotFound(SchemaRules.UnknownObject, "Index", name, item => item is ConstraintObject);

    public DbObject? RelationIn(int schema, string name) =>
        Store.Named<DbObject>(name).FirstOrDefault(item => item.SchemaId == schema && item.IsRelationOrIndex);

    public DbObject? TypeIn(int schema, string name) =>
        Store.Named<DbObject>(name).FirstOrDefault(item => item.SchemaId == schema && item.IsType);

    /// <summary>Whether a constraint in the schema has that name, which default names avoid.</summary>
    public bool HasConstraint(int schema, string name) =>
        Store.Named<ConstraintObject>(name).Exists(constraint => constraint.SchemaId == schema && !constraint.IsIndexOnly)
        || Store.Mentioning<RelationObject>(name).Exists(table => table.SchemaId == schema);

    /// <summary>Requires that the object, under a new name or in a new schema, meets no other that it must differ from.</summary>
    public void RequireUnused(DbObject item, Name name)
    {
        var relation = item.IsRelationOrIndex ? RelationIn(item.SchemaId, item.Name) : null;
        if ((relation ?? (item.IsType ? TypeIn(item.SchemaId, item.Name) : null)) is { } other && other.Id != item.Id)
        {
            var condition = relation is null || item is RelationObject { Kind: ObjectKind.Type } ? "duplicate_object" : "duplicate_table";
            throw SchemaException.Duplicate(other.Noun, name with { Text = item.Name }, other.Location, condition);
        }
    }

    /// <summary>The id of the schema that an object of this name is created in.</summary>
    public int SchemaForNew(ObjectName name, bool isTemporary = false)
    {
        if (isTemporary)
        {
            return ObjectStore.TemporarySchema;
        }

        var schema = name.Qualifier?.Text ?? CurrentSchema?.Name ?? Path.Schemas.FirstOrDefault(schema => schema is not ("" or "$user"))
            ?? throw SchemaException.Rejected($"The search path is empty, so '{name}' needs a schema: write 'public.{name}'.", name.Span);
        return RequireSchema(name.Qualifier ?? new(schema, name.Span)).Id;
    }

    /// <summary>Finds a schema. Migration tools and hosts create some outside the files, so one that is no typo is assumed.</summary>
    public SchemaObject RequireSchema(Name name)
    {
        if (FindSchema(name.Text) is { } schema)
        {
            return schema;
        }

        RejectMisspelledSchema(name);
        var message = $"Schema '{name}' is not created by these files, and is assumed to exist. Add CREATE SCHEMA IF NOT EXISTS.";
        Log.Report(SchemaRules.AssumedObject, message, name.Span);
        return Put(new SchemaObject { Name = name.Text });
    }

    /// <summary>The error for a name that was not found, with the name that may have been meant.</summary>
    public SchemaException NotFound(
        SchemaRule rule, string noun, ObjectName name, Func<DbObject, bool> isOfKind, string condition = "undefined_object")
    {
        if (name.Qualifier is { } schema && FindSchema(schema.Text) is null)
        {
            RejectMisspelledSchema(schema);
            var message = $"'{name}' is in a schema that these files do not create, so what needs it is left out. Add its definition.";
            return new(SchemaRules.AssumedObject, message, name.Span) { Condition = "invalid_schema_name" };
        }

        if (name.Qualifier is { } own && Store.Find(FindSchema(own.Text)!.ExtensionId) is { } extension)
        {
            var message = $"'{name}' is not among the known objects of the extension {extension.Name}, so what needs it is left out.";
            return new(SchemaRules.AssumedObject, message, name.Span) { Condition = condition };
        }

        var problem = $"{noun} '{name}' does not exist";
        var others = Store.All.Where(isOfKind).ToList();
        var meant = Store.Named<DbObject>(name.Last.Text).FirstOrDefault(isOfKind) is { } elsewhere
            ? $"{Store.SchemaNameOf(elsewhere)}.{elsewhere.Name}"
            : others.Find(item => item.FormerNames.Any(former => former.Name == name.Last.Text))?.Name;
        if (meant is not null)
        {
            return new(rule, $"{problem}. Did you mean '{meant}'?", name.Span) { MissingName = name.Last.Text, Condition = condition };
        }

        var known = others.Select(item => item.Name).Concat(rule == SchemaRules.UnknownType ? BuiltInCatalog.TypeSpellings : []);
        return SchemaException.NotFound(rule, problem, name.Last with { Span = name.Span }, known, condition);
    }

    private static ObjectStore EmptyStore()
    {
        var store = ObjectStore.Create(StringComparer.Ordinal, "pg_temp", BuiltInCatalog.Objects);
        return store.With(new SchemaObject { Id = store.NextId, Name = SearchPath.DefaultSchema });
    }

    private void RejectMisspelledSchema(Name name)
    {
        var known = Store.All.OfType<SchemaObject>().Select(schema => schema.Name).ToList();
        if (Suggestions.Nearest(name.Text, known) is not null)
        {
            throw SchemaException.NotFound(
                SchemaRules.UnknownObject, $"Schema '{name}' does not exist", name, known, "invalid_schema_name");
        }
    }

    private List<int> SchemasFor(ObjectName name)
    {
        if (name.Qualifier is { } qualifier)
        {
            return FindSchema(qualifier.Text) is { } schema ? [schema.Id] : [];
        }

        List<int> path = [];
        foreach (var listed in Path.Schemas)
        {
            if (FindSchema(listed) is { } schema && !path.Contains(schema.Id))
            {
                path.Add(schema.Id);
            }
        }

        // These two come first, unless the path gives them a place.
        PutFirst(BuiltInCatalog.SchemaId);
        PutFirst(ObjectStore.TemporarySchema);
        return path;

        void PutFirst(int schema)
        {
            if (!path.Contains(schema))
            {
                path.Insert(0, schema);
            }
        }
    }

    private sealed record Settings(IReadOnlyList<string> SearchPath) : SessionSettings;
}
