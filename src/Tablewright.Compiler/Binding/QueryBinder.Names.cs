using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

// Resolving the names of columns and sources through the scopes.
internal abstract partial class QueryBinder<TType>
{
    /// <summary>The text that a name in the query has now, where the engine rewrites queries on a rename.</summary>
    protected virtual string Spell(Name name) => name.Text;

    /// <summary>Told of each column that the query reads.</summary>
    protected virtual void NoteUse(BoundColumn<TType> column)
    {
    }

    /// <summary>The value of the column that the name refers to, or null if it is no column's.</summary>
    protected Bound<TType>? BindColumn(ObjectName name, Scope<TType> scope)
    {
        if (FindColumn(name, scope) is not ({ } column, { } owner))
        {
            return null;
        }

        NoteUse(column);
        Mentions.Add(new ColumnMention(name.Last.Span, column.Use, name.Qualifier is null ? ColumnRole.Bare : ColumnRole.Qualified));
        if (IsChecking)
        {
            _references[name.Span] = (column, owner);
            NoteColumnName(name.Last, column);
        }

        var read = Read(column, owner);
        return new(read.Type, read.Nulls);
    }

    /// <summary>Whether the name is the alias of a selected column, other than the one that it stands in.</summary>
    protected bool NamesSelectedColumn(ObjectName name, Scope<TType> scope) => name.Qualifier is null
        && scope.Outward().SelectMany(level => level.Select?.Items ?? [])
            .Where(item => name.Span.Start < item.Value.Span.Start || name.Span.Start >= item.Value.Span.End)
            .Select(item => item.Alias?.Text).NotNull().Contains(name.Last.Text, names);

    protected (Source<TType>? Source, Scope<TType>? Owner) FindSource(ObjectName name, Scope<TType> scope)
    {
        foreach (var level in scope.Outward())
        {
            var source = level.Visible.Sources.FirstOrDefault(source => source.Name is not null
                && names.Equals(source.Name, Spell(name.Last))
                && (name.Qualifier is not { } schema || source.Schema is null || names.Equals(source.Schema, schema.Text)));
            if (source is not null)
            {
                if (source is { Relation: > 0, IsAliased: false })
                {
                    Mentions.Add(new QualifierMention(name, source.Relation));
                }

                return (source, level);
            }
        }

        return default;
    }

    protected (Source<TType> Source, Scope<TType> Owner) RequireSource(ObjectName name, Scope<TType> scope)
    {
        if (FindSource(name, scope) is ({ } source, { } owner))
        {
            return (source, owner);
        }

        var known = scope.Outward().SelectMany(level => level.Visible.Sources).Select(other => other.Name).NotNull();
        var message = $"'{name}' is not a table or alias in FROM.{Suggestions.For(name.Last.Text, known)}";
        throw new SchemaException(SchemaRules.UnknownRelation, message, name.Span) { MissingName = IsChecking ? name.Last.Text : null };
    }

    protected SchemaException ColumnNotFound(ObjectName name, Scope<TType> scope)
    {
        var source = name.Qualifier is null ? null : RequireSource(name.WithoutLast(), scope).Source;
        var known = source?.Columns ?? scope.Outward().SelectMany(level => level.Visible.Columns);
        var problem = source is null ? $"Column '{name}' does not exist" : $"'{source.Name}' has no column '{name.Last}'";
        return SchemaException.NoColumn(problem, name.Last, known.Select(column => column.Name));
    }

    private static BoundColumn<TType> Read(BoundColumn<TType> column, Scope<TType> owner)
    {
        owner.References++;
        var nulls = owner.NotNullSlots.Contains(column.Slot) ? Nullness.Never : column.Nulls;
        return column with { Nulls = owner.HasRow is { } hasRow ? nulls.And(Nullness.Of(hasRow)) : nulls };
    }

    private (BoundColumn<TType>? Column, Scope<TType>? Owner) FindColumn(ObjectName name, Scope<TType> scope)
    {
        if (name.Qualifier is not null)
        {
            var (source, owner) = FindSource(name.WithoutLast(), scope);
            if (IsChecking && Rules.SearchesAllNamesakes && FindInNamesakes(name, scope) is { Column: not null } found)
            {
                return found;
            }

            return (source is null ? null : FindAmong(source.Columns, name.Last) ?? UnknownColumnOf([source], name.Last), owner);
        }

        return scope.Outward()
            .Select(level =>
                (Column: FindAmong(level.Visible.Columns, name.Last) ?? UnknownColumnOf(level.Visible.Sources, name.Last), level))
            .FirstOrDefault(found => found.Column is not null);
    }

    private (BoundColumn<TType>? Column, Scope<TType>? Owner) FindInNamesakes(ObjectName name, Scope<TType> scope) => (
        from level in scope.Outward()
        let namesakes = level.Visible.Sources.Where(source => source.Name is not null && names.Equals(source.Name, name.Qualifier!.Text))
        select (Column: FindAmong(namesakes.SelectMany(source => source.Columns), name.Last), level))
        .FirstOrDefault(found => found.Column is not null);

    private BoundColumn<TType>? UnknownColumnOf(IEnumerable<Source<TType>> sources, Name name) =>
        IsChecking && sources.Any(source => source.IsOpen) ? new(name.Text, UnknownType, Nullness.Maybe) : null;

    private BoundColumn<TType>? FindAmong(IEnumerable<BoundColumn<TType>> columns, Name name)
    {
        var text = Spell(name);
        var matches = columns.Where(column => names.Equals(column.Name, text)).OrderBy(column => column.IsHidden).Take(2).ToList();
        return matches is [_, { IsHidden: false }]
            ? throw new SchemaException(
                RuleFor(QueryRules.Ambiguous), $"Column '{text}' is ambiguous. Put its table or alias before it.", name.Span)
            : matches.FirstOrDefault();
    }

    private List<BoundColumn<TType>> ExpandStar(Star star, Scope<TType> scope)
    {
        var (source, owner) = star.Table is null ? (null, scope) : RequireSource(star.Table, scope);
        List<BoundColumn<TType>> columns = [.. (source?.Columns ?? scope.Visible.Columns).Where(column => !column.IsHidden)];
        columns.ForEach(NoteUse);
        if (IsChecking)
        {
            SpellOut(star, source, columns, scope);
        }

        Mentions.Add(new StarMention(star.Span, columns.ConvertAll(column => column.Use)));
        return [.. columns.Select(column => Read(column, owner))];
    }
}
