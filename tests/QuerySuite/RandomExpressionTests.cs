using CsCheck;

namespace QuerySuite;

/// <summary>Holds random expressions against the same expressions worked out in C#, with SQL's rules for NULL.</summary>
public sealed class RandomExpressionTests : LibraryTest
{
    private const int Depth = 4;

    private static readonly int[] Numbers = [-7, -2, -1, 0, 1, 2, 5];
    private static readonly string[] Texts = ["", " a ", "a", "A", "%", "_", "a'b", "\\", "--", "$1", "é😀", "ab"];

    public static TheoryData<int> Seeds => [1, 2, 3];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task The_engine_agrees_with_an_independent_evaluation(int seed)
    {
        var random = new Terms(new PCG(1, (ulong)seed));
        var rows = await InsertInto(Sample).Values(Enumerable.Range(0, 30).Select(id => new SampleInsert
        {
            Id = id,
            A = random.Pick(Numbers),
            B = id % 3 == 0 ? null : random.Pick(Numbers),
            S = random.Pick(Texts),
            T = id % 4 == 0 ? null : random.Pick(Texts),
            Flag = id % 5 == 0 ? null : id % 2 == 0,
        })).Returning(Sample).ToListAsync(Db);

        for (var i = 0; i < 150; i++)
        {
            var (sure, number, text, test) = (random.SureNumber(Depth), random.Number(Depth), random.Text(Depth), random.Test(Depth));
            var query = Select(sure.Sql, number.Sql, text.Sql, test.Sql.OrNull()).From(Sample).OrderBy(Sample.Id);
            var expected = rows.Select(row => (sure.Value(row), number.Value(row), text.Value(row), test.Value(row)));
            var shown = query.ToSql(Db);
            Assert.True(expected.SequenceEqual(await query.ToListAsync(Db)), $"{shown.Text} with {string.Join(", ", shown.Values)}");
            await AssertRows(
                Select(Sample.Id).From(Sample).Where(test.Sql).OrderBy(Sample.Id),
                [.. rows.Where(row => test.Value(row) == true).Select(row => row.Id)]);
        }
    }

    private sealed record Term<TSql, T>(TSql Sql, Func<SampleRecord, T> Value);

    /// <summary>Products are taken modulo 100, so that nothing overflows.</summary>
    private sealed class Terms(PCG random)
    {
        public T Pick<T>(params T[] choices) => choices[random.Next((uint)choices.Length)];

        public Term<Expr<int>, int> SureNumber(int depth)
        {
            var constant = Pick(Numbers);
            if (depth == 0)
            {
                return Pick<Term<Expr<int>, int>>(new(Sample.A, row => row.A), new(constant, _ => constant));
            }

            var (a, b, divisor) = (SureNumber(Less(depth)), SureNumber(Less(depth)), constant == 0 ? 3 : constant);
            var (number, test) = (Number(Less(depth)), Test(Less(depth)));
            return Pick<Term<Expr<int>, int>>(
                new(a.Sql + b.Sql, row => a.Value(row) + b.Value(row)),
                new(a.Sql - b.Sql, row => a.Value(row) - b.Value(row)),
                new(a.Sql * b.Sql % 100, row => a.Value(row) * b.Value(row) % 100),
                new(a.Sql / divisor, row => a.Value(row) / divisor),
                new(-a.Sql, row => -a.Value(row)),
                new(Abs(a.Sql), row => Math.Abs(a.Value(row))),
                new(Coalesce(number.Sql, b.Sql), row => number.Value(row) ?? b.Value(row)),
                new(Case(test.Sql, a.Sql).Else(b.Sql), row => test.Value(row) == true ? a.Value(row) : b.Value(row)));
        }

        public Term<Expr<int?>, int?> Number(int depth)
        {
            if (depth == 0)
            {
                var constant = Pick<int?>(null, -1, 0, 3);
                return Pick<Term<Expr<int?>, int?>>(
                    new(Sample.B, row => row.B), new(Sample.A.OrNull(), row => row.A), new(Value(constant), _ => constant));
            }

            var (a, b, sure, text) = (Number(Less(depth)), Number(Less(depth)), SureNumber(Less(depth)), Text(Less(depth)));
            return Pick<Term<Expr<int?>, int?>>(
                new(a.Sql + sure.Sql, row => a.Value(row) + sure.Value(row)),
                new(sure.Sql - b.Sql, row => sure.Value(row) - b.Value(row)),
                new(a.Sql * b.Sql % 100, row => a.Value(row) * b.Value(row) % 100),
                new(a.Sql / NullIf(b.Sql, 0), row => b.Value(row) == 0 ? null : a.Value(row) / b.Value(row)),
                new(-a.Sql, row => -a.Value(row)),
                new(Coalesce(a.Sql, b.Sql), row => a.Value(row) ?? b.Value(row)),
                new(Greatest(a.Sql, b.Sql), row => new[] { a.Value(row), b.Value(row) }.Max()),
                new(Length(text.Sql), row => text.Value(row)?.EnumerateRunes().Count()));
        }

        public Term<Expr<string?>, string?> Text(int depth)
        {
            var constant = Pick(Texts);
            if (depth == 0)
            {
                return Pick<Term<Expr<string?>, string?>>(
                    new(Sample.T, row => row.T), new(Sample.S.OrNull(), row => row.S), new(constant, _ => constant));
            }

            var (a, b) = (Text(Less(depth)), Text(Less(depth)));
            return Pick<Term<Expr<string?>, string?>>(
                new(a.Sql + b.Sql, row => a.Value(row) is { } left && b.Value(row) is { } right ? left + right : null),
                new(Trim(a.Sql), row => a.Value(row)?.Trim(' ')),
                new(Replace(a.Sql, "a", constant), row => a.Value(row)?.Replace("a", constant, StringComparison.Ordinal)),
                new(Coalesce(a.Sql, b.Sql), row => a.Value(row) ?? b.Value(row)),
                new(NullIf(a.Sql, constant), row => a.Value(row) == constant ? null : a.Value(row)));
        }

        public Term<Condition, bool?> Test(int depth)
        {
            if (depth == 0)
            {
                return new(Sample.Flag, row => row.Flag);
            }

            var (p, q) = (Test(Less(depth)), Test(Less(depth)));
            var (a, sure, text, part) = (Number(Less(depth)), SureNumber(Less(depth)), Text(Less(depth)), Pick(Texts));
            bool? OfNumber(SampleRecord row, Func<int, bool> test) => a.Value(row) is { } value ? test(value) : null;
            return Pick<Term<Condition, bool?>>(
                new(p.Sql && q.Sql, row => p.Value(row) & q.Value(row)),
                new(p.Sql || q.Sql, row => p.Value(row) | q.Value(row)),
                new(!p.Sql, row => !p.Value(row)),
                new(p.Sql.IsTrue() == q.Sql.IsTrue(), row => (p.Value(row) == true) == (q.Value(row) == true)),
                new(a.Sql < sure.Sql, row => OfNumber(row, value => value < sure.Value(row))),
                new(sure.Sql + 0 != a.Sql + 0, row => OfNumber(row, value => value != sure.Value(row))),
                new(a.Sql.Between(-2, 2), row => OfNumber(row, value => value is >= -2 and <= 2)),
                new(a.Sql.IsNull(), row => a.Value(row) is null),
                new(a.Sql.IsDistinctFrom(sure.Sql), row => a.Value(row) != sure.Value(row)),
                new(a.Sql.In(-1, 2), row => OfNumber(row, value => value is -1 or 2)),
                new(a.Sql.NotIn(0, null), row => a.Value(row) is not (0 or null)),
                new(text.Sql == part, row => text.Value(row)?.Equals(part, StringComparison.Ordinal)),
                new(text.Sql.Contains(part), row => text.Value(row)?.Contains(part, StringComparison.Ordinal)),
                new(text.Sql.StartsWith(part), row => text.Value(row)?.StartsWith(part, StringComparison.Ordinal)),
                new(text.Sql.EndsWith(part), row => text.Value(row)?.EndsWith(part, StringComparison.Ordinal)));
        }

        private int Less(int depth) => (int)random.Next((uint)depth);
    }
}
