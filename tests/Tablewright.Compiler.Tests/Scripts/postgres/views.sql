-- # joins and sources
CREATE TABLE a (id int PRIMARY KEY, name varchar(9) NOT NULL, tags text[]);
CREATE TABLE b (id bigint PRIMARY KEY, a_id int, name text NOT NULL);
INSERT INTO a VALUES (1, 'x', '{p,NULL}'), (2, 'y', NULL);
INSERT INTO b VALUES (1, 1, 'x'), (3, NULL, 'z');
CREATE VIEW v1 (nn_id, nn_name, tags, a_id) AS SELECT * FROM a NATURAL FULL JOIN b;
CREATE VIEW v2 AS SELECT j.id AS nn, b.id, a.name FROM a RIGHT JOIN b USING (id) AS j;
CREATE VIEW v3 AS SELECT x.id AS nn, y.id, z.name FROM a x LEFT JOIN b y JOIN a z ON z.id = y.a_id ON y.id = x.id;
CREATE VIEW v4 AS SELECT j.* FROM (a CROSS JOIN b) j (nn1, nn2, c, nn3);
CREATE VIEW v5 AS SELECT a.id AS nn, t.*, l.* FROM a LEFT JOIN unnest(tags) WITH ORDINALITY t (tag, n) ON true, LATERAL (SELECT n + 1) l;
CREATE VIEW v6 AS SELECT * FROM ROWS FROM (generate_series(1, 3), json_to_record('{}') AS (k int), unnest(ARRAY['a'])) WITH ORDINALITY;
CREATE VIEW v7 AS SELECT public.a.id AS nn, a, (a).name, to_jsonb(a.*), a.ctid FROM ONLY public.a TABLESAMPLE system (100) REPEATABLE (1);
CREATE VIEW v8 AS SELECT * FROM jsonb_each('{"a":null}') e, current_date d, coalesce(1, 2), CAST(1 AS text) c;
CREATE VIEW v9 WITH (security_barrier) AS SELECT a_id AS nn FROM b WHERE a_id IS NOT NULL FOR UPDATE OF b WITH LOCAL CHECK OPTION;
CREATE VIEW v10 AS SELECT b.name, a_id FROM a LEFT JOIN b ON a_id = a.id WHERE b.id IS NOT NULL OR true;
CREATE VIEW v11 AS SELECT c.relname, c.oid::regclass, n.nspname, i.column_name, s.query FROM pg_class c, pg_namespace n,
  information_schema.columns i, pg_stat_activity s LIMIT 0;
CREATE VIEW v12 AS SELECT l.* FROM a LEFT JOIN LATERAL (SELECT a.id, 1 AS one WHERE false) l ON true;
CREATE /*!*/ VIEW bad AS SELECT id FROM a, b;
CREATE /*!*/ VIEW bad AS SELECT * FROM a, b;

-- # common tables and set operations
CREATE TABLE n (id int PRIMARY KEY, parent int, name varchar(5) NOT NULL);
INSERT INTO n VALUES (1, NULL, 'a'), (2, 1, 'b');
CREATE RECURSIVE VIEW v1 (nn) AS VALUES (1) UNION ALL SELECT nn + 1 FROM v1 WHERE nn < 3;
CREATE VIEW v2 AS WITH RECURSIVE r (nn, a, b) AS (SELECT 1, 1, 1 UNION ALL SELECT nn + 1, b, NULL FROM r WHERE nn < 4) TABLE r;
CREATE VIEW v3 AS WITH RECURSIVE r AS (SELECT id, name::text FROM n UNION ALL SELECT n.id, r.name || n.name FROM r JOIN n ON parent = r.id)
  CYCLE id SET looped TO 'y' DEFAULT 'n' USING path SELECT id AS nn, name, looped FROM r;
CREATE VIEW v4 AS WITH n AS NOT MATERIALIZED (SELECT parent AS id FROM n) SELECT id FROM n;
CREATE VIEW v5 AS SELECT id, name, 'x' AS c, NULL AS d FROM n UNION SELECT 1.5, name, name, 2 FROM n EXCEPT SELECT 1, 'a', 'b', 3;
CREATE VIEW v6 AS (SELECT parent FROM n ORDER BY 1 FETCH FIRST 1 ROW WITH TIES) UNION ALL (SELECT id FROM n) INTERSECT SELECT 1 OFFSET 0;
CREATE VIEW v7 AS SELECT ((SELECT 1) UNION (SELECT 1)) a, ((SELECT 1) + 1) nn, (VALUES (1)), (SELECT max(id) FROM n), ARRAY(TABLE v1);
CREATE VIEW v8 AS SELECT DISTINCT ON (parent) parent, id AS nn FROM n ORDER BY parent USING >, nn;
CREATE VIEW v9 AS SELECT (SELECT * FROM (SELECT name FROM n) s LIMIT 1)::text, (TABLE v4 LIMIT 1);

-- # grouping and windows
CREATE TABLE t (g int NOT NULL, x int NOT NULL, y real, m money, d interval);
INSERT INTO t VALUES (1, 1, NULL), (2, 5, 1);
CREATE VIEW v1 AS SELECT g AS nn1, sum(x) AS nn2, count(y) AS nn3, sum(y), avg(d), stddev(x), max(x) FILTER (WHERE y > 0),
  array_agg(y ORDER BY x) AS nn4, percentile_cont(0.5) WITHIN GROUP (ORDER BY x), mode() WITHIN GROUP (ORDER BY m),
  percentile_disc(ARRAY[0.5]) WITHIN GROUP (ORDER BY d), rank(1) WITHIN GROUP (ORDER BY x), string_agg('a', NULL) FROM t GROUP BY g;
CREATE VIEW v2 AS SELECT sum(x), count(*) AS nn, coalesce(max(x), 0) AS nn2, array_agg(x), 1 AS nn3 FROM t WHERE false;
CREATE VIEW v3 AS SELECT g, x, sum(x), grouping(g, x) AS nn, count(*) AS nn2 FROM t GROUP BY DISTINCT ROLLUP (g), CUBE ((x, y));
CREATE VIEW v4 AS SELECT row_number() OVER w AS nn, lag(x) OVER w, lead(x, 1, 0.5) OVER w, nth_value(x, 2) OVER (w RANGE CURRENT ROW),
  sum(x) OVER (ORDER BY g ROWS BETWEEN 2 PRECEDING AND 1 PRECEDING EXCLUDE TIES), ntile(2) OVER () nn2 FROM t WINDOW w AS (ORDER BY g);
CREATE VIEW v5 AS SELECT (SELECT count(*) FROM t HAVING false) AS a, (SELECT count(*) FROM t u WHERE u.g = t.g) AS nn,
  (SELECT count(*) FROM t WHERE false GROUP BY g) AS b, (SELECT 1 LIMIT 0) AS c, (SELECT generate_series(1, 0)) AS d FROM t;
CREATE VIEW v6 AS SELECT x, generate_series(1, 2) AS a, generate_series(1, 3) AS b FROM t;
CREATE VIEW v7 AS SELECT (SELECT count(t.x) FROM t u WHERE false) AS a FROM t;
CREATE VIEW v8 AS SELECT g + 1 AS k, sum(x) FROM t GROUP BY GROUPING SETS ((1), ());
CREATE VIEW v9 AS SELECT sum(x) FROM t WHERE false GROUP BY ();

-- # expressions
CREATE DOMAIN code AS varchar(4);
CREATE TYPE pair AS (l int, r text);
CREATE TABLE t (
  i int2 NOT NULL, s varchar(9) NOT NULL, c char(2), z timestamptz NOT NULL, j jsonb NOT NULL, a int[] NOT NULL, k code, p pair);
INSERT INTO t VALUES (1, 'abc', NULL, 'infinity', '{"a":null}', '{}', NULL, NULL);
CREATE VIEW v1 AS SELECT -i AS nn1, i ^ 2 AS nn2, 2147483648 AS nn3, -2147483648 AS nn4, 1e3 AS nn5, B'1' AS nn6, X'f' AS nn7, N'a' AS n,
  |/ 4 AS root, @ i AS size, i OPERATOR(pg_catalog.+) 1 AS nn8, i::numeric(4, 1) AS nn9, date '2020-01-01' + 1 AS nn10, numeric(3) '1',
  interval(2) '1s', timestamp with time zone 'epoch', float8 '1', char 'ab', - 1::int8 AS negative, s COLLATE "C" FROM t;
CREATE VIEW v2 AS SELECT extract(month FROM z), date_part('day', z), to_char(z, 'YYYY'), z::time, z AT TIME ZONE 'UTC' AS nn1,
  substring(s FROM 'x'), substring(s FOR 2) AS nn2, substring(s SIMILAR 'x' ESCAPE '#') AS found, trim(BOTH 'a' FROM s),
  trim(LEADING FROM s), overlay(s PLACING 'x' FROM 1), position('b' IN s), normalize(s, NFC), collation for (s), (z, z) OVERLAPS (z, z),
  to_timestamp('', ''), to_number('', ''), current_time(1), localtimestamp, user, current_schema, z::date AS nn3 FROM t;
CREATE VIEW v3 AS SELECT j -> 'a' AS a1, j ->> 'a' AS a2, j #> '{b}' AS a3, j['x'], j @? '$.a' AS a4, jsonb_typeof(j), j - 'a' AS a5,
  a[1], a[1:2] AS slice, a || 1 AS longer, array_length(a, 1), cardinality(a), 1 = ANY (a) AS has, ARRAY[[i, 1.5]], a::text[] AS texts,
  json_object('{a,b}'), jsonb_path_query_first(j, '$.b'), row_to_json(t), (p).l, (p).r, ROW(1, 'a')::pair, '{}'::jsonb || j FROM t;
CREATE VIEW v4 AS SELECT CASE WHEN i > 1 THEN s END, CASE i WHEN 1 THEN s ELSE c END, nullif(s, 'abc'), nullif(i, 1.5) AS other,
  coalesce(k, k), coalesce(k, 'x') AS nn1, greatest(c, s) AS nn2, least(i, NULL, 2::int8) AS nn3, i IN (2, NULL) AS maybe, k || c AS joined,
  c IS NULL AS nn4, i NOT BETWEEN SYMMETRIC 1 AND 2 AS nn5, s NOT ILIKE ALL (ARRAY[c]) AS unlike, s SIMILAR TO 'a' ESCAPE '' AS alike,
  (i, c) = (1, 'a') AS same, EXISTS (SELECT), i NOT IN (SELECT NULL::int) AS absent, c ISNULL AS nn6, concat_ws(c, s), concat(c) AS nn7,
  format('%s', c), i > 0 IS NOT UNKNOWN AS nn8, s IS NORMALIZED, i is_alias, s name, i value, lower(int4range(NULL, 1)) FROM t;
CREATE VIEW v5 AS SELECT make_interval(days => i), round(i), round(i, 1) AS rounded, int8(i), text(i), date(z), nextval('t'), pg_typeof(i),
  setweight(to_tsvector('english', s), 'A') @@ 'a' AS matches, regexp_match(s, 'x'), string_to_array(s, ','), length(c), md5(k),
  concat(VARIADIC a), date_trunc('day', current_date), now() - '1 day'::interval AS before, sum(i) OVER () / 2 AS half FROM t WHERE false;

-- # views follow their tables
CREATE TABLE t (a int NOT NULL, b int);
CREATE TABLE child () INHERITS (t);
CREATE VIEW v AS SELECT *, b AS nn FROM t;
CREATE VIEW w AS SELECT a + 1 AS next FROM v;
ALTER TABLE t ADD c int;
ALTER TABLE t RENAME a TO first;
ALTER TABLE t ALTER first DROP NOT NULL, ALTER b SET NOT NULL;
INSERT INTO child VALUES (NULL, 1);
ALTER VIEW w RENAME COLUMN next TO following;
ALTER VIEW w ALTER following SET DEFAULT 1;
ALTER VIEW w SET (security_invoker = true);
CREATE OR REPLACE VIEW w AS SELECT 1 AS following, NULL::date AS more;
CREATE /*!*/ OR REPLACE VIEW w AS SELECT 1 AS following;
ALTER /*!*/ TABLE t ALTER b TYPE bigint;
ALTER /*!*/ TABLE t DROP b;
CREATE MATERIALIZED VIEW IF NOT EXISTS m (x) USING heap AS SELECT b FROM t;
CREATE UNIQUE INDEX ON m (x);
ALTER MATERIALIZED VIEW m RENAME x TO nn;
COMMENT ON MATERIALIZED VIEW m IS 'kept';

-- # a materialized view keeps the nulls that it was made with
CREATE TABLE t (a int);
INSERT INTO t VALUES (NULL);
CREATE VIEW v AS SELECT a AS nn FROM t;
CREATE MATERIALIZED VIEW m (a) AS TABLE v;
UPDATE t SET a = 1;
ALTER TABLE t ALTER a SET NOT NULL;

-- # views as applications write them
CREATE TYPE state AS ENUM ('new', 'done');
CREATE TABLE account (id serial PRIMARY KEY, name text NOT NULL, meta jsonb, address inet, made timestamp NOT NULL DEFAULT now());
CREATE TABLE job (id bigserial PRIMARY KEY, account_id int NOT NULL REFERENCES account, state state NOT NULL, cost numeric(9, 2),
  took interval);
INSERT INTO account (name) VALUES ('a');
CREATE FUNCTION jobs_of(account) RETURNS SETOF job LANGUAGE sql AS 'SELECT * FROM job WHERE account_id = $1.id';
CREATE FUNCTION label(a account) RETURNS text LANGUAGE sql AS 'SELECT a.name';
CREATE FUNCTION anything() RETURNS SETOF record LANGUAGE sql AS 'SELECT 1, 2';
CREATE VIEW v1 AS SELECT a.*, a.label, count(j.*) AS nn, coalesce(json_agg(j.* ORDER BY j.id) FILTER (WHERE j.id IS NOT NULL), '[]') AS nn2,
  round(100.0 * count(*) FILTER (WHERE state = 'done') / nullif(count(*), 0), 1), max(state), extract(epoch FROM sum(took))::int,
  array_remove(array_agg(DISTINCT state), NULL), (array_agg(j ORDER BY j.id))[1].cost, bool_or(cost > 0) IS TRUE AS nn3
  FROM account a LEFT JOIN job j ON j.account_id = a.id GROUP BY a.id HAVING count(*) > 0 ORDER BY nn DESC NULLS LAST, 1;
CREATE VIEW v2 AS SELECT day::date, j.*, x.* FROM generate_series(now() - interval '1 week', now(), '1 day') day
  CROSS JOIN account a LEFT JOIN LATERAL jobs_of(a) j ON true, anything() AS x (l int, r int);
CREATE VIEW v3 AS SELECT e.key, e.value ->> 'a' AS a, el, el.value, r.*, (jsonb_populate_record(NULL::job, meta)).state, m[1], host(address)
  FROM account, jsonb_each(meta) e, jsonb_array_elements_text(meta) el, jsonb_to_recordset(meta) r (x date), regexp_matches(name, 'a') m;
CREATE VIEW v4 AS SELECT (SELECT row_to_json(s) FROM (SELECT id, name) s), (SELECT array_agg(j) FROM job j), id / 2.0 AS half,
  made::date - current_date AS days, id * interval '1 day' AS span, 'a' || id || made AS joined, (meta ->> 'n')::numeric, name ~* 'a' AS nn,
  CASE WHEN id > 1 THEN 'new'::state ELSE 'done' END, ARRAY['new']::state[], id::text::char(3) AS code, TRUE, NULL::uuid,
    tsrange(made, NULL)
  FROM account;
CREATE VIEW v5 AS SELECT (x).*, tableoid::regclass FROM (SELECT jsonb_each(meta) AS x, tableoid FROM account) s;
CREATE VIEW v6 AS SELECT * FROM (VALUES (1, 'a', NULL), (2.5, NULL, current_date)) v, unnest(ARRAY[1], ARRAY['a']) u (p, q),
  pg_timezone_names
  LIMIT 0;
CREATE VIEW v7 AS SELECT j FROM job j UNION ALL SELECT NULL;
CREATE VIEW v8 AS SELECT id AS "Mixed Case", name "limit", id year_of, 1 AS from, made::timestamp(0) without time zone at FROM account;
CREATE VIEW v9 AS SELECT job.* FROM unnest(ARRAY(SELECT j FROM job j)) job;
CREATE VIEW v10 AS SELECT a.name AS nn FROM (account a JOIN (SELECT 1 AS id) b USING (id)) WHERE (a.id, a.name) IN (VALUES (1, 'a'));

-- # a view that groups by a primary key needs it
CREATE TABLE t (id int PRIMARY KEY, name text);
CREATE VIEW needs AS SELECT t.*, count(*) FROM t GROUP BY t.id;
CREATE VIEW by_both AS SELECT id, name FROM t GROUP BY id, 2;
CREATE VIEW by_key AS SELECT id, max(name) FROM t GROUP BY id;
ALTER /*!*/ TABLE t DROP CONSTRAINT t_pkey;
ALTER TABLE t DROP CONSTRAINT t_pkey CASCADE;
