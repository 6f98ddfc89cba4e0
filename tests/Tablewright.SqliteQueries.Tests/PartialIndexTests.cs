namespace QuerySuite;

/// <summary>Shared with PostgreSQL, the other engine that has partial indexes.</summary>
public sealed class PartialIndexTests : LibraryTest
{
    private const string Open = @"it's \ open";

    [Fact]
    public async Task An_upsert_finds_its_index_every_time()
    {
        var open = InsertInto(Basket).Values(new BasketInsert { Owner = "a", State = Open })
            .OnConflict(Basket.Owner).Where(Basket.State == Open);
        var big = InsertInto(Basket).Values(new BasketInsert { Owner = "b", State = "", Size = 9 })
            .OnConflict(Basket.Owner, Basket.State).Where(Basket.Size.In(8, 9) && Basket.Touches > 0);
        for (var call = 0; call < 30; call++)
        {
            await open.DoUpdate().Set(Basket.Touches, Basket.Touches + 1).ExecuteAsync(Db);
            await big.DoNothing().ExecuteAsync(Db);
        }

        await AssertRows(Select(Basket.Owner, Basket.Touches).From(Basket).OrderBy(Basket.Owner), ("a", 30), ("b", 1));
    }

    [Fact]
    public void Its_condition_cannot_be_an_argument()
    {
        var upsert = Compile((Expr<string> state) =>
            InsertInto(Basket).Set(Basket.Owner, "a").Set(Basket.State, state)
                .OnConflict(Basket.Owner).Where(Basket.State == state).DoNothing());
        AssertInvalid("cannot depend on an argument", upsert.With(Open));
    }
}
