using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

/// <summary>Sequences, and the serial and identity columns that own them.</summary>
internal sealed class SequenceEditor(PostgresSession session)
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

    private ObjectStore Store => session.Store;

    /// <summary>The integer type that a serial type stands for.</summary>
    public static TypeRef? SerialTypeOf(TypeName? type) =>
        type is { Name.Parts: [var name], IsArray: false } && SerialTypes.Find(name.Text) is { } integer ? PgTypes.Named(integer) : null;

    public void Create(CreateSequence create)
    {
        var name = create.Sequence.Name;
        var schema = session.SchemaForNew(name, create.Sequence.IsTemporary);
        if (!create.Sequence.IfNotExists || session.RelationIn(schema, name.Last.Text) is null)
        {
            Put(name.Last, schema, OwnerOf(create.OwnedBy), create.Options);
        }
    }

    public void SetOwner(OwnSequence own)
    {
        if (session.FindRelation(own.Sequence) is { } found ? found.Kind == ObjectKind.Sequence : !own.IfExists)
        {
            var sequence = session.RequireRelation(own.Sequence);
            session.Put(sequence with { Owner = OwnerOf(own.OwnedBy), Options = sequence.Options.Apply(own.Options) });
        }
    }

    public void MakeSerial(RelationObject table, Name name)
    {
        var column = table.Require(name);
        var sequence = PutOwned(table, column, name, given: null, [new("as", $"AS {session.Types.Spell(column.Type)}")]);
        var literal = SqlSpeller.Literal(Identifiers.Quote(sequence.Name));
        var sql = StoredSql.Of($"nextval({literal})") with { Uses = [new(sequence.Id)] };
        var argument = new Span("nextval(".Length, sql.Span.End - 1);
        var mention = new RelationLiteral(argument, new(new Name(sequence.Name, argument)), sequence.Id);
        session.Put(table.Replace(column with { Expression = sql.With(mention) }));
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
                session.Put(PutOwned(table, column, name, identity.Sequence, identity.Options) with { IsIdentity = true });
            }

            session.Put(table.Replace(column with { Generation = identity.Generation }));
        }
        else if (column.IsIdentity)
        {
            session.Store = Store.IdentityOf(table, column) is { } sequence ? Store.Without(sequence.Id) : Store;
            session.Put(table.Replace(column with { Generation = Generation.None }));
        }
    }

    public void SetOptions(RelationObject table, SetIdentityOptions set)
    {
        if (Store.IdentityOf(table, table.Require(set.Column)) is { } sequence)
        {
            session.Put(sequence with { Options = sequence.Options.Apply(set.Options) });
        }
    }

    private ColumnId? OwnerOf(ObjectName? column)
    {
        if (column?.Qualifier is null)
        {
            return null;
        }

        var table = session.RequireRelation(column.WithoutLast());
        return new(table.Id, table.Require(column.Last).Number);
    }

    private RelationObject PutOwned(RelationObject table, ColumnState column, Name at, ObjectName? given, IReadOnlyList<Option> options)
    {
        var chosen = Identifiers.Choose(table.Name, [column.Name], "seq", name => session.RelationIn(table.SchemaId, name) is not null);
        return Put(given?.Last ?? at with { Text = chosen }, table.SchemaId, new(table.Id, column.Number), options);
    }

    private RelationObject Put(Name name, int schema, ColumnId? owner, IReadOnlyList<Option> options)
    {
        var sequence = new RelationObject(ObjectKind.Sequence)
        {
            Name = name.Text,
            SchemaId = schema,
            Location = session.Log.Locate(name.Span),
            Owner = owner,
            Options = options.Apply(),
        };
        session.RequireUnused(sequence, name);
        return session.Put(
            sequence.WithColumns(StateColumns.Select(column => new ColumnState(column.Name, PgTypes.Named(column.Type), default))));
    }
}
