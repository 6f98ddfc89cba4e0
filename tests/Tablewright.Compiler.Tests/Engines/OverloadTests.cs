namespace Tablewright.Compiler.Tests.Engines;

/// <summary>Applies operators and functions to every pair of common types, and compares the result's type with the engine's.</summary>
public sealed class OverloadTests
{
    private const string Schema = """
        CREATE TYPE mood AS ENUM ('1');
        CREATE DOMAIN amount AS numeric(9, 2);
        CREATE DOMAIN word AS varchar(9);
        CREATE TABLE t (
          c01 int2, c02 int4, c03 int8, c04 numeric, c05 float4, c06 float8, c07 money, c08 text, c09 varchar, c10 bpchar, c11 name,
          c12 bool, c13 date, c14 time, c15 timestamp, c16 timestamptz, c17 interval, c18 jsonb, c19 json, c20 bytea, c21 inet, c22 int[],
          c23 text[], c24 int4range, c25 tsvector, c26 point, c27 varbit, c28 oid, c29 mood, c30 amount, c31 word);
        """;

    private const string Probe = """
        CREATE FUNCTION pg_temp.probe(forms text[]) RETURNS SETOF text LANGUAGE plpgsql AS $$
        DECLARE value text; type regtype; BEGIN
          FOR value IN
            WITH operands (x) AS (
              SELECT attname::text FROM pg_attribute WHERE attrelid = 't'::regclass AND attnum > 0 UNION VALUES ('NULL'))
            SELECT DISTINCT replace(replace(form, '_a', a.x), '_b', b.x) FROM unnest(forms) form, operands a, operands b
          LOOP
            BEGIN
              EXECUTE format('SELECT pg_typeof((SELECT %s FROM t))', value) INTO type;
              RETURN NEXT value || E'\t' || type;
            EXCEPTION WHEN syntax_error_or_access_rule_violation THEN
            END;
          END LOOP;
        END $$
        """;

    [Theory]
    [InlineData("_a + _b; _a - _b; _a * _b; _a / _b; _a % _b; _a ^ _b; - _a")]
    [InlineData("_a || _b; _a & _b; _a << _b; _a -> _b; _a ->> _b; _a @> _b; _a AT TIME ZONE _b")]
    [InlineData("coalesce(_a, _b); nullif(_a, _b); greatest(_a, _b); ARRAY[_a, _b]; CASE WHEN c12 THEN _a ELSE _b END")]
    [InlineData("round(_a, _b); power(_a, _b); mod(_a, _b); age(_a, _b); date_trunc(_a, _b); substring(_a, _b); array_append(_a, _b)")]
    [InlineData("sum(_a); avg(_a); max(_a); array_agg(_a); stddev(_a); abs(_a); ceil(_a); sqrt(_a); lower(_a); length(_a); unnest(_a); "
        + "to_jsonb(_a); extract(hour FROM _a); lag(_a) OVER (); text(_a); date(_a); string_agg(_a, _b); generate_series(_a, _b)")]
    public void The_overload_is_the_one_that_PostgreSQL_chooses(string forms)
    {
        using var engine = PostgresEngine.Open();
        engine.RunScript(Parse(OnPostgres, Schema + Probe));
        var expected = engine.Query($"SELECT pg_temp.probe(string_to_array('{forms}', '; '))");
        var values = expected.ConvertAll(line => line.Split('\t')[0]);

        var views = values.Select((value, i) => $"CREATE VIEW v{i:0000} AS SELECT {value} FROM t;");
        var types = Compile(OnPostgres, Schema + string.Concat(views)).Catalog.Relations.Skip(1)
            .Select(view => view.Columns[0].Type.Spelling);

        // pg_typeof spells types for the search path, and without a length.
        var actual = values.Zip(types, (value, type) => $"{value}\t{type}".Replace("public.", "", StringComparison.Ordinal)
            .Replace("bpchar", "character", StringComparison.Ordinal).Replace("\"bit\"", "bit", StringComparison.Ordinal));
        Assert.True(expected.Count > 100);
        Facts.AssertSame(expected, actual.Select(line => line.Replace("(9,2)", "", StringComparison.Ordinal)), forms);
    }
}
