CREATE EXTENSION IF NOT EXISTS timescaledb;
CREATE TABLE gust (seen timestamptz, mast int, knots real);
SELECT create_hypertable('gust', 'seen', 'mast', 2, chunk_time_interval => INTERVAL '1 day');
DROP INDEX gust_seen_idx, gust_mast_seen_idx;
CREATE TABLE "Tick" (n bigint, at date, price numeric);
SELECT * FROM create_hypertable('"Tick"', by_range('n', 100), create_default_indexes => false);
SELECT add_dimension('"Tick"', by_hash('price', 2));
CREATE INDEX "Tick_n_idx" ON "Tick" (n);
CREATE TABLE rain (fell timestamp, mm float8);
SELECT public.create_hypertable(relation => 'public.rain'::regclass, time_column_name => 'fell');
CREATE TABLE sun (shone timestamptz, lux int) WITH (tsdb.hypertable, tsdb.partition_column = 'shone');
CREATE VIEW hourly AS
SELECT time_bucket('1 hour', seen) AS hour, time_bucket('1 day', seen, 'Europe/Oslo') AS day, first(mast, seen), last(knots, seen),
       histogram(knots, 0, 50, 5)
FROM gust GROUP BY 1, 2;
CREATE VIEW buckets AS
SELECT time_bucket(10, n) AS tens, time_bucket(INTERVAL '1 week', at, origin => '2024-01-01'::date) AS week,
       time_bucket('5 minutes', fell, "offset" => '1 minute') AS shifted
FROM "Tick", rain;
CREATE VIEW filled AS
SELECT time_bucket_gapfill('1 hour', fell, '2024-01-01', '2024-01-02') AS hour, locf(avg(mm)), interpolate(max(mm)) FROM rain GROUP BY 1;
CREATE VIEW sizes AS
SELECT hypertable_name, num_chunks, hypertable_size(format('%I.%I', hypertable_schema, hypertable_name)::regclass)
FROM timescaledb_information.hypertables;
