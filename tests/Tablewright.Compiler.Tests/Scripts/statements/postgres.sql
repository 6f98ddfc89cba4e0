-- Parameters
SELECT $1
SELECT $1 + 1, $2 || 'a', -$3::int
SELECT $1 + $2
SELECT $1 = $2
SELECT $1 IS NULL
SELECT $1::int IS NULL OR id = $1 FROM book
SELECT $2::int
SELECT id FROM book WHERE id = $1 AND title = $1
SELECT id FROM book WHERE title = $1 OR note = $1
SELECT id FROM book WHERE title IN ($1, $2) OR title IN ($3)
SELECT id FROM book WHERE $1 IN (id, pages)
SELECT id FROM book WHERE $1 BETWEEN id AND pages
SELECT id FROM book WHERE id = ANY($1) AND title <> ALL($2) AND title LIKE ANY($3)
SELECT id FROM book WHERE id = ANY(ARRAY[$1, $2])
SELECT id FROM book WHERE id = ANY(ARRAY[$1, $2]::int[])
SELECT id FROM book WHERE id = ANY(pages)
SELECT id FROM book WHERE id = ANY('{1,2}')
SELECT id FROM book WHERE id = ANY((SELECT array_agg(id) FROM author)::int[])
SELECT id FROM book WHERE $1 LIMIT $2 OFFSET $3
SELECT id FROM book FETCH FIRST $1 ROWS ONLY
SELECT id FROM book ORDER BY $1, CASE WHEN $2 THEN title END
SELECT CASE $1 WHEN 'a' THEN 1 END, CASE WHEN true THEN $2 ELSE 1.5 END
SELECT CASE $1 WHEN 1 THEN 1 END
SELECT $1 UNION SELECT 1
SELECT * FROM (VALUES ($1, 1), ('a', $2)) v
WITH w AS (SELECT $1 AS x UNION ALL SELECT id FROM book) SELECT x FROM w
SELECT concat($1, 'a')
SELECT json_build_object('a', $1::int), to_jsonb($2::text)
SELECT to_json($1)
SELECT unnest($1)
SELECT * FROM unnest($1::int[], $2::text[]) AS u (a, b)
SELECT * FROM generate_series(1, $1) WITH ORDINALITY
SELECT * FROM generate_series($1, $2)
SELECT array_length($1, 1)
SELECT array_append(tags, $1), tags || $2, tags && $3, $4 = ANY(tags), tags[$5], tags[1:$6] FROM event
SELECT data -> $1, data ->> 0, data @> $2, data #>> $3, data ? $4, data[$5], jsonb_set(data, $6, $7) FROM event
SELECT id FROM event WHERE at > now() - $1 AND at < $2 AND at + $3 > now() AND at > now() - $4 * interval '1 day'
SELECT id FROM event WHERE at > now() - $1::interval AND at::date = $2 AND during @> $3::timestamptz AND during && $4
SELECT id FROM event WHERE mood = $1 AND mail = $2 AND key = $3 AND mood IN ($4, $5) AND mood = ANY($6)
SELECT date_trunc($1, at), extract(year FROM at), at AT TIME ZONE $2, to_char(at, $3), make_interval(days => $4) FROM event
SELECT date($1), text($2)
SELECT int4($1)
SELECT nullif($1, ''), nullif($2, 0), greatest($3, 1), coalesce($4, $5)
SELECT substring(title FROM $1 FOR 2), position($2 IN title), trim($3), left(title, $4), title COLLATE "C" = $5 FROM book
SELECT title SIMILAR TO $1, title ~* $2, title ILIKE '%' || $3 || '%', title LIKE $4 ESCAPE $5 FROM book
SELECT (at, at) OVERLAPS ($1, $2) FROM event
SELECT ($1, $2)::pair, ROW(1, 'a') = place, (place).x, (place).* FROM event
SELECT sum(pages) OVER (ORDER BY id ROWS $1 PRECEDING), ntile($2) OVER (), lag(title, $3, $4) OVER () FROM book
SELECT sum(pages) OVER (ORDER BY id RANGE $1 PRECEDING) FROM book
SELECT count(*) FILTER (WHERE $1), string_agg(title, $2 ORDER BY id), percentile_cont($3::float8) WITHIN GROUP (ORDER BY pages) FROM book
SELECT touch($1, hard => $2), * FROM longer_than($3)
SELECT id FROM book TABLESAMPLE SYSTEM ($1)
SELECT to_tsvector($1, title) @@ websearch_to_tsquery('english', $2) FROM book
SELECT json_object('a': $1::int), json_value(data, '$.a'), data IS JSON, json_exists(data, $2) FROM event -- since 17.0
SELECT pg_advisory_xact_lock($1), nextval($2), current_setting($3, true)
SELECT id FROM event WHERE ($1::mood IS NULL OR mood = $1) AND (cardinality($2::uuid[]) = 0 OR key = ANY($2))
SELECT id FROM event WHERE mood IS DISTINCT FROM $1 AND (at, id) < ($2, $3) AND $4 = ANY(tags) AND data ->> 'a' = ANY($5)
SELECT id FROM event WHERE at > now() - ($1 || ' days')::interval AND at BETWEEN $2 AND $3::date + 1 AND NOT $4
SELECT id FROM event WHERE mood IN ('sad', 'ok') AND mood > 'sad' AND mail LIKE $1 AND mail IN ($2, $3) AND tags = '{}' AND tags @> ARRAY[$4]
SELECT coalesce(mail, $1), coalesce(mail, mail), nullif(mail, $2), CASE WHEN true THEN mood ELSE $3 END, coalesce(tags, '{}') FROM event
SELECT coalesce(json_agg(json_build_object('a', id)) FILTER (WHERE id > 0), '[]'), array_remove(array_agg(key), NULL) FROM event
SELECT e.key, e.value, t.* FROM event, jsonb_each_text(data) e, LATERAL jsonb_array_elements($1) WITH ORDINALITY t (item, n)
SELECT * FROM jsonb_to_recordset($1) AS r (a int, b text), jsonb_populate_record(NULL::author, $2) a
SELECT round(avg(pages), $1), $2 * 1.5, $3 / count(*), sum(price)::float8, power(2, $4), (count(*) * 100.0) / nullif(sum(id), 0) FROM book
SELECT enum_range(NULL::mood), array_position(ARRAY['ok']::mood[], mood), max(mood) OVER (), tstzrange($1, $2, '[]') FROM event
SELECT format($1, 1), regexp_replace(title, $2, $3, 'g'), string_to_array($4, ','), md5($5), length($6), lower($7) FROM book
SELECT encode(sha256($1), 'hex'), gen_random_uuid(), $2::bytea || '\x00', B'1' & $3, inet '::1' << $4, current_date - $5::int
SELECT mode() WITHIN GROUP (ORDER BY title), rank($1) WITHIN GROUP (ORDER BY pages), bool_or(sold), every($2) FROM book
SELECT xmax = 0, ctid, tableoid::regclass, b IS NULL, to_jsonb(b) - $1, (b).title FROM book b
SELECT ($1::pair).x, (ARRAY[1, 2])[$2], (SELECT $3), EXISTS (SELECT $4), $5::text::int, - $6::numeric, $7::varchar(3)
WITH RECURSIVE t AS (SELECT id, ARRAY[id] AS path FROM book UNION ALL SELECT b.id, path || b.id FROM book b JOIN t ON b.id > t.id) TABLE t
WITH RECURSIVE t AS (SELECT title FROM book UNION SELECT title || 'a' FROM t WHERE false) TABLE t
-- Types
SELECT id FROM book WHERE title = 1
SELECT id FROM book WHERE id = 'x'
SELECT id FROM book WHERE id = '99999999999'
SELECT id FROM book WHERE id LIKE '1%'
SELECT id FROM book WHERE id
SELECT id FROM book WHERE sold AND pages
SELECT id FROM book WHERE id IN ()
SELECT id FROM book WHERE id IN (1, title)
SELECT id FROM book WHERE id IS TRUE
SELECT id FROM book WHERE id IS UNKNOWN
SELECT id FROM book LIMIT 'x'
SELECT id FROM book LIMIT true
SELECT id FROM book LIMIT 1.5
SELECT id FROM event WHERE mood = 'happy'
SELECT id FROM event WHERE mood = 'ok'::text
SELECT id FROM event WHERE key = 'x'
SELECT id FROM event WHERE at > 'soon'
SELECT id FROM event WHERE data = '{'
SELECT id FROM event WHERE raw = raw
SELECT DISTINCT raw FROM event
SELECT raw FROM event UNION ALL SELECT raw FROM event
SELECT raw FROM event UNION SELECT raw FROM event
SELECT key::int FROM event
SELECT key::text::mood, data::int, raw::jsonb, at::date, true::int, tags::mood[], tags::text FROM event
SELECT id::uuid FROM event
SELECT id::nope FROM event
SELECT id[1] FROM event
SELECT ARRAY[]
SELECT ARRAY[]::int[], ARRAY[[1], [2]], ARRAY(SELECT title FROM book)
SELECT ARRAY[1, 'a'::text]
SELECT coalesce(id, title) FROM book
SELECT CASE WHEN sold THEN 1 ELSE title END FROM book
SELECT id FROM book UNION SELECT name FROM author
SELECT * FROM book JOIN (SELECT 'a'::text AS id) q USING (id)
SELECT id COLLATE "C" FROM book
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1.5 FROM n) SELECT i FROM n
SELECT count()
SELECT restock(1, 2)
SELECT touch('a'::text)
SELECT lower(DISTINCT title) FROM book
SELECT percentile_cont(0.5, pages) FROM book
SELECT id FROM book WHERE generate_series(1, 2) = 1
SELECT * FROM json_to_record('{}')
SELECT * FROM json_to_record('{}') AS r (a int)
-- Groups
SELECT b, row_to_json(b.*) FROM book b GROUP BY b.id
SELECT b FROM book b GROUP BY b.title
SELECT json_agg(a ORDER BY a.id), json_arrayagg(a.id) FROM author a -- since 16.0
SELECT * FROM book GROUP BY title
SELECT * FROM book GROUP BY id
SELECT name FROM (SELECT * FROM author) a GROUP BY id
SELECT b.title FROM book b JOIN review USING (id) GROUP BY id
SELECT title, grouping(title), count(*) FROM book GROUP BY ROLLUP (title)
SELECT title FROM book GROUP BY ROLLUP (id)
SELECT pages + 1 FROM book GROUP BY pages + 2
SELECT pages / $1 FROM book GROUP BY pages / $1
SELECT id FROM book HAVING true
SELECT count(*) FROM book ORDER BY id
SELECT DISTINCT ON (title) id FROM book ORDER BY title, id
SELECT DISTINCT ON (title) id FROM book ORDER BY id
SELECT DISTINCT ON (title, note) id FROM book ORDER BY note
SELECT DISTINCT lower(title) FROM book b ORDER BY lower(b.title)
SELECT id FROM book b FOR UPDATE OF b SKIP LOCKED
SELECT id FROM book b FOR UPDATE OF book
SELECT count(*) FROM book FOR UPDATE
(SELECT id FROM book) ORDER BY title LIMIT $1
SELECT a.id, q.* FROM author a LEFT JOIN LATERAL (SELECT title FROM book WHERE author_id = a.id LIMIT 1) q ON true
SELECT public.book.id, public.book.* FROM public.book
SELECT relname FROM pg_class WHERE oid = $1::regclass
TABLE author
VALUES (1, $1)
SELECT date_trunc('day', at) AS day, count(*) FROM event GROUP BY day ORDER BY date_trunc('day', at)
SELECT date_trunc($1, at), count(*) FROM event GROUP BY date_trunc($2, at)
SELECT at::date, count(*) FROM event GROUP BY CAST(at AS date) HAVING max(id) > $1 ORDER BY count(*)
SELECT CASE WHEN sold THEN 'a' END, count(*) FROM book GROUP BY 1
SELECT title::text FROM book GROUP BY title
SELECT title FROM book GROUP BY title::text
SELECT (SELECT name FROM author WHERE id = b.author_id) FROM book b GROUP BY title
SELECT rank() OVER (ORDER BY pages) FROM book GROUP BY title
SELECT * FROM book JOIN author USING (id, id)
-- Writes
INSERT INTO event (mood, mail, tags, data, key) VALUES ($1, $2, $3, $4, $5) RETURNING id, at, mood
INSERT INTO event (id) VALUES (1)
INSERT INTO event (id) VALUES (DEFAULT)
INSERT INTO event (id) OVERRIDING SYSTEM VALUE VALUES ($1)
INSERT INTO event (mood) VALUES ($1::text)
INSERT INTO event (mood) SELECT DISTINCT $1
INSERT INTO event (tags[1], place.x) VALUES ($1, $2)
INSERT INTO book (id, author_id, title, note) VALUES (9, 1, $1, $1)
INSERT INTO book (id, author_id, title) VALUES (9.5, 1::bigint, 5)
INSERT INTO book (id, author_id, title, twice) VALUES (9, 1, 'a', 2)
INSERT INTO author (id, name) VALUES (id, 'z')
INSERT INTO author AS a (id, name) VALUES (1, $1) ON CONFLICT (id) DO UPDATE SET name = a.name || excluded.name WHERE a.born < $2
INSERT INTO author (id, name) VALUES (1, 'z') ON CONFLICT (id) DO UPDATE SET name = name || 'x'
INSERT INTO author (id, name) VALUES (1, 'z') ON CONFLICT DO UPDATE SET name = 'x'
INSERT INTO author (id, name) VALUES (1, 'z') ON CONFLICT (born) DO NOTHING
INSERT INTO author (id, name) VALUES (1, 'z') ON CONFLICT ON CONSTRAINT author_name_key DO NOTHING
INSERT INTO author (id, name) VALUES (1, 'z') ON CONFLICT ON CONSTRAINT nope DO NOTHING
INSERT INTO author (id, name) VALUES (9, 'z') RETURNING excluded.id
UPDATE book SET (title, pages) = ($1, $2), (note, sold) = (SELECT name, true FROM author WHERE id = 1)
UPDATE book SET (title, pages) = ($1, $2, $3)
UPDATE book SET (title) = ROW($1)
UPDATE book SET pages = DEFAULT, twice = DEFAULT
UPDATE book SET pages = DEFAULT + 1
UPDATE book SET sold = 1
UPDATE book b SET b.title = 'a'
UPDATE book b SET note = a.name FROM author a WHERE a.id = b.author_id RETURNING *
UPDATE book SET note = NULL WHERE note IS NOT NULL RETURNING note
UPDATE book SET pages = 1 RETURNING old.pages, new.title -- since 18.0
DELETE FROM book USING author WHERE author.id = author_id RETURNING id
WITH gone AS (DELETE FROM review RETURNING *) SELECT * FROM gone
WITH gone AS (DELETE FROM review) SELECT * FROM gone
SELECT * FROM (WITH gone AS (DELETE FROM review RETURNING id) SELECT id FROM gone) q
MERGE INTO shelf s USING author a ON s.id = a.id WHEN MATCHED AND $1 THEN UPDATE SET label = $2 WHEN NOT MATCHED THEN INSERT VALUES (a.id, $3)
MERGE INTO shelf s USING author a ON s.id = a.id WHEN NOT MATCHED THEN INSERT VALUES (s.id, 'a')
