-- # joins and sources
CREATE TABLE a (id INT PRIMARY KEY, name VARCHAR(9) NOT NULL, kind ENUM('x', 'y') NOT NULL, note TEXT, KEY by_name (name));
CREATE TABLE b (id INT PRIMARY KEY, a_id INT, price DECIMAL(6, 2) NOT NULL, made DATE NOT NULL);
INSERT INTO a VALUES (1, 'one', 'x', NULL), (2, 'two', 'y', 'n');
INSERT INTO b VALUES (1, 1, 1.5, '2020-01-01'), (3, NULL, 2, '2021-01-01');
CREATE ALGORITHM = MERGE DEFINER = CURRENT_USER() SQL SECURITY INVOKER VIEW plain (nn_id, nn_kind) AS SELECT id, kind FROM a
    WITH CHECK OPTION;
CREATE VIEW lefts AS SELECT DISTINCTROW SQL_NO_CACHE a.NAME, price 'the price' FROM a USE INDEX (by_name) LEFT OUTER JOIN b ON a_id = a.id;
CREATE VIEW loose AS SELECT a.id nn_a, b.id nn_b, c.id c FROM (a, b) LEFT JOIN a c ON c.id = b.id JOIN plain
    CROSS JOIN b d ON 1 STRAIGHT_JOIN b e;
CREATE VIEW merged AS SELECT * FROM a RIGHT JOIN b USING (id) LIMIT 1, 5;
CREATE VIEW grouped AS SELECT kind, count(*) nn_count, sum(price) total FROM a JOIN b GROUP BY kind DESC WITH ROLLUP HAVING total > 0;
CREATE VIEW summed AS SELECT sum(id) nn_sum, avg(id) nn_avg, max(kind) nn_max, group_concat(DISTINCT name ORDER BY id SEPARATOR '; ') nn_all
  FROM a GROUP BY id;
CREATE VIEW nothing AS SELECT name, max(id) top, count(*) nn_count FROM a WHERE id < 0;
CREATE VIEW united AS (SELECT id nn_id, kind, made FROM a NATURAL JOIN b) UNION ALL (SELECT 1.5, name, now() FROM a) ORDER BY 1;
CREATE VIEW common AS WITH RECURSIVE n (i) AS (SELECT 1 FROM DUAL UNION SELECT i + 1 FROM n WHERE i < 3)
  SELECT i, row_number() OVER w nn_row, lag(i) OVER (ORDER BY i) earlier, (SELECT kind FROM a WHERE id = i) kind FROM n WINDOW w AS ();
CREATE VIEW parsed AS SELECT j.* FROM JSON_TABLE('[{"a":1}]', '$[*]' COLUMNS (n FOR ORDINALITY, a INT PATH '$.a' DEFAULT '0' ON EMPTY,
  NESTED PATH '$.b[*]' COLUMNS (b VARCHAR(9) PATH '$'))) j;
CREATE /*!*/ VIEW bad AS SELECT missing FROM a;
CREATE /*!*/ VIEW bad AS SELECT a.id, b.id FROM a, b;
CREATE /*!*/ VIEW bad (x) AS SELECT 1, 2;

-- # expressions
CREATE TABLE t (i INT NOT NULL, u INT UNSIGNED NOT NULL, big BIGINT UNSIGNED, d DECIMAL(5, 2) NOT NULL, f FLOAT, s VARCHAR(9) NOT NULL,
  y BLOB, day DATE NOT NULL, at DATETIME, ts TIMESTAMP NULL, tm TIME, j JSON, flag BOOL NOT NULL);
INSERT INTO t VALUES (0, 1, NULL, 0, NULL, '', NULL, '0000-00-00', NULL, NULL, NULL, NULL, 0);
CREATE VIEW numbers AS SELECT i + 1 nn1, i + u nn2, -u nn3, i / 2 nn4, 1 / i a, u DIV 2 nn5, i MOD u b, d * i nn6, f + d c, s + 1 nn7,
  i | 1 nn8, ~i nn9, 1e3 nn10, 99999999999 nn11, round(d) nn12, floor(f) e, abs(i) nn13, pow(i, 2) g, coalesce(big, i) nn14,
  if(flag, u, i) nn15, CAST(s AS SIGNED) nn16, CONVERT(i, UNSIGNED INTEGER) nn17, CAST(i AS DECIMAL(4, 1)) nn18, length(s) nn19,
  ifnull(f, 0) nn20, nullif(i, 0) h, greatest(i, d) nn21, unix_timestamp(at) k, position('a' IN s) nn22, mod(u, 2) l FROM t;
CREATE VIEW tests AS SELECT i = 1 nn1, big <=> 1 nn2, !flag nn3, flag && i || u XOR 1 nn4, s NOT REGEXP 'a' nn5, i IN (1, 2) nn6,
  i BETWEEN 1 AND 2 nn7, big IS NOT UNKNOWN nn8, big > ALL (SELECT 1) a, s SOUNDS LIKE 'x' b, EXISTS (SELECT 1) nn9, (i, u) = (1,
    big) c FROM t;
CREATE VIEW texts AS SELECT concat(s, i) nn1, concat(s, y) a, concat_ws(',', big) nn2, trim(LEADING 'x' FROM s) nn3,
    substring(s FROM 1 FOR 2) nn4,
  LEFT(s, 1) nn5, CONVERT(s USING latin1) nn6, BINARY s nn7, char(65) b, char(65 USING ascii) nn8, s COLLATE utf8mb4_bin nn9, hex(y) c,
  CASE WHEN flag THEN i ELSE s END nn10, N'a' "b" nn11, x'41' nn12, json_extract(j, '$.a') e, json_value(j, '$.a') g,
    date_format(day, '%W') h
  FROM t;
CREATE VIEW dates AS SELECT day + INTERVAL 1 DAY a, day - INTERVAL (i + 1) HOUR b, INTERVAL 1 YEAR + ts c, date_add(tm,
    INTERVAL '1:1' HOUR_MINUTE) e,
  adddate(day, 1) g, timestampadd(MONTH, 1, day) h, timestampdiff(DAY, day, at) k, extract(YEAR_MONTH FROM day) l, year(day) m, date(at) n,
  CURRENT_TIMESTAMP nn1, DATE '2020-01-01' nn2, str_to_date(s, '%Y-%m-%d') o, str_to_date(s, '%H:%i') p, CAST(s AS DATETIME) q,
  coalesce(at, day) nn3, from_unixtime(i) r, INTERVAL(i, 1, 2) v FROM t;
CREATE VIEW unnamed AS SELECT i+1, (u * 2), 'text', 7, TRUE, (s), count( * ), count( * ),
  concat(s, 'a name that is longer than the sixty-four characters that one may have') FROM t;

-- # views follow their tables
CREATE TABLE t (a INT NOT NULL, b INT);
CREATE TABLE u (c INT);
INSERT INTO u VALUES (1);
CREATE VIEW everything AS SELECT * FROM t;
CREATE VIEW second AS SELECT a, c FROM everything, u;
ALTER TABLE t ADD z INT FIRST, MODIFY a DATE;
ALTER TABLE u ADD a INT;
INSERT INTO t () VALUES ();
RENAME TABLE second TO third;
CREATE VIEW replaced AS SELECT 1 AS a;
ALTER VIEW replaced AS SELECT b FROM t;
DROP /*!*/ TABLE replaced;
CREATE /*!*/ VIEW t AS SELECT 1;
DROP VIEW IF EXISTS replaced, missing CASCADE;
