using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Postgres.Objects;
using Tablewright.Compiler.Postgres.Syntax;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Postgres.Replay;

/// <summary>Sequences, and the serial and identity columns that own them.</summary>
internal sealed class SequenceEditor(Session session)
{
    private static readonly Dictionary<string, string> SerialTypes = new()
    {
        ["smallserial"] = "int2",
        ["serial2"] = "int2",
        ["serial"] = "int4",
        ["serial4"] = "int4",
        ["bigserial"] = "int8",
        ["serial8"] = "int8",
    };

    private static readonly (string Name, string Type)[] StateColumns =
        [("last_value", "int8"), ("log_cnt", "int8"), ("is_called", "bool")];

    private readonly ObjectStore _store = session.Store;

    /// <summary>The integer type that a serial type stands for.</summary>
    public static PgType? SerialTypeOf(TypeName? type) =>
        type is { Name.Parts: [var name], IsArray: false } && SerialTypes.Find(name.Text) is { } integer ? PgType.Named(integer) : null;

    public void Create(CreateSequence create)
    {
        var name = create.Sequence.Name;
        var schema = session.SchemaForNew(name, create.Sequence.IsTemporary);
        if (!create.Sequence.IfNotExists || session.RelationIn(schema, name.Last.Text) is null)
        {
            Put(name.Last, schema, OwnerOf(create.OwnedBy));
        }
    }

    public void SetOwner(OwnSequence own)
    {
        if (session.FindRelation(own.Sequence) is { } found ? found.Kind == ObjectKind.Sequence : !own.IfExists)
        {
            _store.Put(session.RequireRelation(own.Sequence) with { Uses = OwnerOf(own.OwnedBy) });
        }
    }

    public void MakeSerial(RelationObject table, Name name)
    {
        var column = table.Require(name);
        var sequence = PutOwned(table, column, name, given: null);
        var sql = $"nextval('{Identifiers.Quote(sequence.Name).Replace("'", "''")}')";
        _store.Put(table.Replace(column with { Expression = new(sql, [new(sequence.Id)]) }));
    }

    public void Alter(RelationObject table, SetIdentity set)
    {
        var column = table.Require(set.Column);
        var problem = set switch
        {
            { IsNew: true } when column.IsIdentity || column.Expression is not null => "already has a default or is generated",
            { IsNew: true } when column.NotNull is null => "must be NOT NULL before it can be an identity",
            { IsNew: false, Identity: not null } when !column.IsIdentity => "is not an identity",
            _ => null,
        };
        if (problem is not null)
        {
            throw SchemaException.Rejected($"Column '{set.Column}' {problem}.", set.Column.Span, "object_not_in_prerequisite_state");
        }

        SetIdentity(table, set.Column, set.Identity);
    }

    /// <summary>Adds or changes the identity of a column, or drops it and its sequence.</summary>
    public void SetIdentity(RelationObject table, Name name, Identity? identity)
    {
        var column = table.Require(name);
        if (identity is not null)
        {
            if (!column.IsIdentity)
            {
                PutOwned(table, column, name, identity.Sequence);
            }

            _store.Put(table.Replace(column with { Generation = identity.Generation }));
        }
        else if (column.IsIdentity)
        {
            var owner = OwnerOf(table, column);
            _store.DependentsOf<RelationObject>(table.Id, item => item.Uses.SequenceEqual(owner))
                .ForEach(sequence => _store.Remove(sequence.Id));
            _store.Put(table.Replace(column with { Generation = Generation.None }));
        }
    }

    private static List<Dependency> OwnerOf(RelationObject table, ColumnState column) =>
        [new(table.Id, column.Number) { IsAutomatic = true }];

    private List<Dependency> OwnerOf(ObjectName? column)
    {
        if (column?.Qualifier is null)
        {
            return [];
        }

        var table = session.RequireRelation(column.WithoutLast());
        return OwnerOf(table, table.Require(column.Last));
    }

    private RelationObject PutOwned(RelationObject table, ColumnState column, Name at, ObjectName? given)
    {
        var chosen = Identifiers.Choose(table.Name, [column.Name], "seq", name => session.RelationIn(table.SchemaId, name) is not null);
        return Put(given?.Last ?? at with { Text = chosen }, table.SchemaId, OwnerOf(table, column));
    }

    private RelationObject Put(Name name, int schema, List<Dependency> owner)
    {
        var sequence = new RelationObject(ObjectKind.Sequence)
        {
            Name = name.Text,
            SchemaId = schema,
            Location = session.Log.Locate(name.Span),
            Uses = owner,
        };
        session.RequireUnused(sequence, name);
        return _store.Put(
            sequence.WithColumns(StateColumns.Select(column => new ColumnState(column.Name, PgType.Named(column.Type), default))));
    }
}
