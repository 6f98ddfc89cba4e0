namespace Tablewright.Engines;

/// <summary>Random programs of nested transactions, scopes, batches and streams, held against a model of what must be stored.</summary>
public sealed class TransactionJudgeTests : TestDatabase
{
    [Fact]
    public async Task What_is_stored_is_what_returned_normally_inside_all_that_returned_normally()
    {
        var pool = Open();
        var (kept, undone) = (0, 0);
        foreach (var seed in Seeds.Take(300))
        {
            await DeleteFrom(Account).AllRows().ExecuteAsync(Db);
            await Db.InsertAsync(Account, RandomProgram.Row(RandomProgram.TakenId));
            var program = new RandomProgram(new(seed));
            await using (var connection = NewConnection())
            {
                await (seed % 4 == 1 ? connection.OpenAsync() : Task.CompletedTask);
                await program.RunAsync(seed % 4 == 1 ? Join(connection, null) : pool, canDisconnect: seed % 4 != 1);
            }

            var stored = await RandomProgram.ReadAsync(Db);
            var faults = stored.SequenceEqual(program.MustBeStored.Order()) ? program.Faults : [.. program.Faults, "other rows are stored"];
            Assert.True(
                faults.Count == 0,
                $"Seed {seed}: {string.Join("; ", faults)}.\nExpected {string.Join(' ', program.MustBeStored.Take(40))}\n"
                + $"Stored {string.Join(' ', stored.Take(40))}\n{program.Trace}");
            (kept, undone) = (kept + Math.Min(1, stored.Count), undone + Math.Min(1, program.UndoneCount));
        }

        Assert.True(kept > undone / 2 && undone > kept / 4, $"{kept} programs kept rows, and {undone} had some undone.");
    }
}
