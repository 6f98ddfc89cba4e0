using Tablewright.Compiler.Store;

namespace Tablewright.Compiler.Hazards;

/// <summary>A table that was there before the file, on both sides of one statement.</summary>
internal sealed record TableChange(ObjectStore Before, RelationObject Old, ObjectStore After, RelationObject New)
{
    public IEnumerable<ColumnState> Added => New.Columns.Where(column => Old.Find(column.Number) is null);

    public IEnumerable<ColumnState> Dropped => Old.Columns.Where(column => New.Find(column.Number) is null);

    public IEnumerable<(ColumnState Old, ColumnState New)> Kept =>
        from column in New.Columns
        let old = Old.Find(column.Number)
        where old is not null
        select (old, column);

    public string NameOf(ColumnState column) => $"'{Old.Name}.{column.Name}'";

    public override string ToString() => $"'{Old.Name}'";
}
