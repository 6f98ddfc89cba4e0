-- # joins and names
CREATE TABLE a (id INTEGER PRIMARY KEY, name TEXT NOT NULL, size REAL);
CREATE TABLE b (id INTEGER PRIMARY KEY, a_id INTEGER, name TEXT NOT NULL);
INSERT INTO a VALUES (1, 'x', 1.5), (2, 'y', NULL);
INSERT INTO b VALUES (1, 1, 'x'), (3, NULL, 'z');
CREATE VIEW v1 AS SELECT * FROM a, b;
CREATE VIEW v2 (nn1, nn2, size, a_id, other) AS SELECT * FROM a LEFT OUTER JOIN b USING (id);
CREATE VIEW v3 AS SELECT * FROM a NATURAL FULL JOIN b;
CREATE VIEW v4 AS SELECT a.ID, (a.name), b.name COLLATE NOCASE, a.id+ 1, 'x' 'y', count( * ), a.rowid
  FROM a NOT INDEXED RIGHT JOIN b ON a_id = a.id;
CREATE VIEW v5 AS SELECT x.*, y.id AS nn FROM (SELECT id, id, 1 FROM a) x JOIN (b y, a z) WHERE nn > 0;
CREATE VIEW v6 AS SELECT j.type, j.fullkey FROM a, json_each('[1]') AS j;
CREATE VIEW v7 AS SELECT a.id AS nn FROM a JOIN b ON b.id = later.id JOIN a later ON 1;
CREATE VIEW v8 AS SELECT name, type FROM pragma_table_info('a');
CREATE VIEW v9 AS SELECT main.a.name AS nn FROM main.a WHERE id IN (SELECT id FROM b) LIMIT 1, 2;
CREATE VIEW v10 AS SELECT a.*, b.a_id FROM a RIGHT JOIN b USING (id);
CREATE VIEW v12 AS SELECT id AS nn, 1 /* one */ + 2, name -- last
  FROM a;
CREATE VIEW v11 AS SELECT a.name FROM a LEFT NATURAL JOIN b OUTER LEFT JOIN b c ON 0;

-- # expressions
CREATE TABLE t (i INTEGER NOT NULL, r REAL NOT NULL, s TEXT NOT NULL, b BLOB NOT NULL, n INTEGER);
INSERT INTO t VALUES (0, 9e999, 'abc', x'00ff', NULL), (7, -9e999, '', x'', 1);
CREATE VIEW v1 AS SELECT i + 1 AS nn1, 1 / i, i % 0, i / 2 AS nn2, i % 0.5, i * 1.5 AS nn3, s || n, -i AS nn4, ~i AS nn5, s + 1,
  i << 1, i % 2.5,
  0x10 AS nn6, 9223372036854775808 AS nn7, i IS n AS nn8, i IN (n), i NOT IN (), n NOTNULL AS nn9, s LIKE 'a' AS nn10, i BETWEEN n
    AND 9 FROM t;
CREATE VIEW v2 AS SELECT length(s) AS nn1, substr(b, 1), substr(s, 2), unicode(s), date(s), nullif(i, 0), ifnull(n, 0) AS nn2,
  max(i, n), abs(s),
  iif(n, 'a', 'b') AS nn3, CASE WHEN n THEN 1 ELSE 2.5 END AS nn4, CAST(s AS INTEGER) AS nn5, CAST(n AS TEXT), sqrt(-1), sign(s),
    hex(n), round(r),
  printf('%d', n), instr(s, 'z'), replace(s, 'a', 'b') AS nn6, trim(s) AS nn7, replace(i, '', 'x'), typeof(n), '{}' -> 'a',
    unixepoch('now'),
  ceil(i), lower(b), char(n), zeroblob(n), CAST(i AS BLOB), json_quote(i) FROM t;
CREATE VIEW v3 AS SELECT i, sum(i), total(n) AS nn1, count(*) AS nn2, group_concat(s), avg(i) FROM t WHERE 0;
CREATE VIEW v4 AS SELECT i AS nn1, sum(i) AS nn2, min(n), max(s) AS nn3, sum(i) FILTER (WHERE 0), row_number() OVER w AS nn4, lag(i) OVER w
  FROM t GROUP BY i WINDOW w AS (ORDER BY i);
CREATE VIEW v5 AS WITH r (nn, x) AS (VALUES (1, 1) UNION ALL SELECT nn + 1, x / 2.0 FROM r WHERE nn < 3) SELECT * FROM r;
CREATE VIEW v6 AS SELECT i, s FROM t UNION SELECT n, NULL FROM t ORDER BY 1;
CREATE VIEW v7 AS SELECT (SELECT i FROM t WHERE 0), (SELECT count(*) FROM t) AS nn, EXISTS (SELECT 1), (i, n) = (0, 1) FROM t;
CREATE VIEW v8 AS SELECT *, max(i) FROM t WHERE 0;
CREATE VIEW v9 AS SELECT s, i FROM t WHERE 0 ORDER BY 1;


-- # a numbered name is numbered anew
CREATE TABLE t (c int, "c:1" int);
CREATE VIEW v AS SELECT t.*, "c:1" FROM t;
