using Tablewright.Compiler;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;

namespace Tablewright.Check.Project;

/// <summary>A schema that strings are checked against.</summary>
/// <param name="Source">Its objects and renames.</param>
internal sealed record CheckedSchema(SchemaSource Source)
{
    public IReadOnlyList<SchemaDiagnostic> Errors { get; init; } = [];

    /// <summary>The texts of its files that have a statement whose effect is not known.</summary>
    public IReadOnlyList<string> UnfollowedFiles { get; init; } = [];

    public string Dialect => Source.Dialect;

    public Catalog Catalog => Source.Compilation.Catalog;

    public Relation? TableOf(TableColumn column) => Catalog.Relations.FirstOrDefault(relation => relation.Name == column.Table);

    public Column? Find(TableColumn column) => TableOf(column)?.Columns.FirstOrDefault(each => each.Name == column.Column);

    /// <summary>The names of its tables, routines and types.</summary>
    public IEnumerable<QualifiedName> Names => Catalog.Relations.Select(each => each.Name).Concat(Catalog.Routines.Select(each => each.Name))
        .Concat(Catalog.Enums.Select(each => each.Name)).Concat(Catalog.Composites.Select(each => each.Name))
        .Concat(Catalog.Sequences.Select(each => each.Name));
}
