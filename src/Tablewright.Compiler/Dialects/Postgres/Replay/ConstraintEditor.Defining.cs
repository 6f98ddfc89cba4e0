using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Binding;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

// From the definition of a constraint or index to the object, and its name.
internal sealed partial class ConstraintEditor
{
    private ConstraintObject Define(RelationObject table, ConstraintDefinition definition) => ConstraintObject.Of(
        table,
        definition,
        value => definition.Kind == ConstraintKind.Exclusion && ReferenceEquals(value, definition.Condition)
            ? PostgresBinder.DefineQuietly(session, value, table)
            : PostgresBinder.Define(session, value, table));

    private ConstraintObject DefineCheck(RelationObject table, ConstraintDefinition definition)
    {
        var check = Define(table, definition);
        var read = check.Condition!.Uses.Where(use => use.Target == table.Id).Select(use => use.TargetColumn);
        var names = NamesOf(table, read).NotNull().ToList();
        return check with { NameParts = names.Count == 1 ? names : [] };
    }

    private ConstraintObject DefineIndex(RelationObject table, ConstraintDefinition definition)
    {
        List<string> parts = [];
        var words = definition.Elements.Select(element => ColumnNames.Of(element.Value) ?? "expr")
            .Concat(definition.Included.Select(name => name.Text));
        foreach (var word in words.Take(Identifiers.MaxBytes))
        {
            parts.Add(Enumerable.Range(0, parts.Count + 1).Select(n => n == 0 ? word : word + n).First(part => !parts.Contains(part)));
        }

        return Define(table, definition) with { NameParts = parts, OperatorClasses = OperatorClassesOf(table, definition) };
    }

    /// <summary>An element names its class, or takes the default of its column's type. That of an expression is not looked for.</summary>
    private IReadOnlyList<int> OperatorClassesOf(RelationObject table, ConstraintDefinition definition)
    {
        var method = definition.Options.Clause("using")?["USING ".Length..] ?? "btree";
        if (method == "btree" && definition.Elements.All(element => element.OperatorClass is null))
        {
            return [];
        }

        OperatorClassObject? ClassOf(KeyElement element)
        {
            if (element.OperatorClass is { } name)
            {
                return Store.Named<OperatorClassObject>(name).Find(named => named.Method == method);
            }

            var type = session.Types.BaseOf(element.Column is { } column ? table.Require(column).Type : default).Plain;
            type = type.Is("varchar") ? PgTypes.Named("text") : type;
            return Store.Mentioning<OperatorClassObject>(method).Find(known => type.Id != 0 && known.DefaultFor == type);
        }

        return [.. definition.Elements.Select(ClassOf).NotNull().Select(found => found.Id)];
    }

    private ConstraintObject TakeOverIndex(RelationObject table, Name name, ConstraintDefinition definition) =>
        session.RelationIn(table.SchemaId, name.Text) is ConstraintObject index && index.Table == table.Id
            ? index with
            {
                Kind = definition.Kind,
                IsIndexOnly = false,
                Parts = [.. index.Parts.Select(part => part with { Suffix = "" })],
                Options = index.Options.Apply(definition.Options.Append(new("using", null))),
            }
            : throw session.IndexNotFound(new(name));

    private ConstraintObject DefineForeignKey(RelationObject table, ConstraintDefinition definition)
    {
        var own = Define(table, definition);
        var target = session.RequireRelation(definition.Target!, SchemaRules.BrokenForeignKey);
        var given = definition.TargetColumns.Select(name => target.Require(name).Name).ToList();
        var key = WithInherited(target).Find(key => given.Count == 0
            ? key.Kind == ConstraintKind.PrimaryKey
            : key.IsKey && key.Parts.Count == given.Count && !NamesOf(key).Except(given).Any());
        if (key is null || key.Parts.Count != own.Parts.Count)
        {
            var problem = key is not null ? $"has {own.Parts.Count} columns, but the key of '{target.Name}' has {key.Parts.Count}"
                : given.Count == 0 ? $"refers to '{target.Name}', which has no primary key"
                : $"refers to ({string.Join(", ", given)}), which is not a primary or unique key of '{target.Name}'";
            throw new SchemaException(SchemaRules.BrokenForeignKey, $"This foreign key {problem}.", definition.Target!.Span)
            {
                MissingName = target.Name,
            };
        }

        var numbers = (given.Count > 0 ? given : NamesOf(key).NotNull()).Select(name => target.Require(new(name, definition.Span)).Number);
        return own with
        {
            NameParts = [.. definition.Columns.Select(name => name.Text)],
            Target = new BoundTarget(target.Id, [.. numbers], key.Id),
        };
    }

    private static IEnumerable<string?> NamesOf(RelationObject table, IEnumerable<int> columns) =>
        columns.Select(number => table.Find(number)?.Name);

    private IEnumerable<string?> NamesOf(ConstraintObject constraint) => NamesOf(Store.Relation(constraint.Table), constraint.Columns);

    private ConstraintObject Put(ConstraintObject constraint, Name? name, Span at)
    {
        var table = Store.Relation(constraint.Table);
        constraint = constraint with { Name = name?.Text ?? ChooseName(constraint, table), Location = session.Log.Locate(at) };
        if (name is not null)
        {
            session.RequireUnused(constraint, name);
            if (!constraint.IsIndexOnly && Find(table, name.Text) is { } other && other.Id != constraint.Id)
            {
                throw SchemaException.Duplicate("constraint", name, other.Location);
            }
        }

        return session.Put(constraint);
    }

    private string ChooseName(ConstraintObject constraint, RelationObject table)
    {
        var label = constraint.IsIndexOnly ? "idx" : constraint.Kind switch
        {
            ConstraintKind.PrimaryKey => "pkey",
            ConstraintKind.Unique => "key",
            ConstraintKind.Exclusion => "excl",
            ConstraintKind.ForeignKey => "fkey",
            _ => "check",
        };
        return Identifiers.Choose(table.Name, label == "pkey" ? [] : constraint.NameParts, label, name =>
            (constraint.HasIndex && session.RelationIn(table.SchemaId, name) is not null)
            || (!constraint.IsIndexOnly && session.HasConstraint(table.SchemaId, name)));
    }
}
