-- # column options
CREATE TABLE t (
  a INTEGER CONSTRAINT k PRIMARY KEY ASC ON CONFLICT REPLACE AUTOINCREMENT, b UNSIGNED BIG INT NOT NULL ON CONFLICT IGNORE DEFAULT -1,
  c VARYING CHARACTER(255) COLLATE NOCASE UNIQUE DEFAULT "quoted", d DECIMAL(10, 5) DEFAULT (1 + 1) CHECK (d > 0) NULL,
  e DEFAULT CURRENT_TIMESTAMP, f BLOB DEFAULT x'00', g AS (a + 1), h TEXT GENERATED ALWAYS AS (c || 'x') STORED NOT NULL,
  i REFERENCES t ON DELETE SET NULL MATCH SIMPLE NOT DEFERRABLE INITIALLY IMMEDIATE, j BOOLEAN DEFAULT TRUE, k DEFAULT +1.5e3,
  l "my type", m INT CONSTRAINT unused, n DEFAULT NULL, o INT DEFAULT .5,
  CONSTRAINT u UNIQUE (b COLLATE BINARY DESC, c) ON CONFLICT FAIL CHECK (a <> 0) FOREIGN KEY (b, c) REFERENCES T (B, C)
);

-- # keywords and quotes as names
CREATE TABLE [a b] (key, `x``y`, 'text' TEXT, "q""r", end, replace, left, like, action, rowid, temp, if, Ünï, ünï, a$b, over,
  filter, window, true);
CREATE TABLE IF NOT EXISTS main.view (match, cast, begin, query, row, with, no, of, by, conflict, column);
CREATE VIEW v AS SELECT key, end, replace, [text], action, row, no FROM "a b", view;
ALTER TABLE view ADD COLUMN after INT;
ALTER TABLE view RENAME COLUMN column TO other;

-- # rowid aliases
CREATE TABLE a (id integer PRIMARY KEY);
CREATE TABLE b (id INT PRIMARY KEY);
CREATE TABLE c (id INTEGER PRIMARY KEY DESC);
CREATE TABLE d (id INTEGER, PRIMARY KEY (id DESC));
CREATE TABLE e (id INTEGER PRIMARY KEY, v ANY) STRICT, WITHOUT ROWID;
CREATE TABLE f (id INTEGER(8) PRIMARY KEY);
CREATE TABLE g (id "INTEGER", PRIMARY KEY ("ID" AUTOINCREMENT));
CREATE TABLE h (a INTEGER, b INTEGER, PRIMARY KEY (b, a));

-- # alterations and rebuilds
CREATE TABLE parent (id INTEGER PRIMARY KEY, code TEXT UNIQUE, spare);
CREATE TABLE child (id INTEGER PRIMARY KEY, p REFERENCES parent, code REFERENCES parent (code));
CREATE VIEW v AS SELECT parent.code, upper(parent.code), c.* FROM parent JOIN child c ON p = parent.id;
ALTER TABLE parent RENAME code TO label;
ALTER TABLE main.parent RENAME TO owner;
ALTER TABLE child ADD extra REFERENCES owner DEFAULT NULL;
ALTER TABLE child DROP COLUMN extra;
ALTER TABLE owner DROP spare;
ALTER /*!*/ TABLE owner DROP label;
CREATE UNIQUE INDEX IF NOT EXISTS main.i ON child (p DESC, code COLLATE NOCASE);
CREATE UNIQUE INDEX partial ON child (p) WHERE p > 0;
CREATE UNIQUE INDEX computed ON child (lower(code));
DROP INDEX i;
DROP VIEW v;
BEGIN IMMEDIATE TRANSACTION;
CREATE TABLE new_owner (id INTEGER PRIMARY KEY, label TEXT NOT NULL UNIQUE);
INSERT INTO new_owner SELECT * FROM owner;
ALTER TABLE child RENAME TO kid;
SAVEPOINT s;
DROP TABLE kid;
ROLLBACK TRANSACTION TO SAVEPOINT s;
END TRANSACTION;

-- # tables from queries
CREATE TABLE t (a BIGINT NOT NULL, b VARCHAR(3), c DATE, d DOUBLE, e BLOB, f);
CREATE VIEW v AS SELECT a, a + 1 AS sum, b || 'x' AS joined FROM t;
CREATE TABLE u AS SELECT *, a + 1, CAST(a AS TEXT) AS g, a, (SELECT d FROM t) AS h, rowid AS i FROM t;
CREATE TABLE w AS VALUES (1, 'a');
CREATE TABLE x AS SELECT * FROM v;
CREATE TABLE y AS SELECT n, b FROM (SELECT count(*) AS n, b FROM t);
CREATE TEMP TABLE t (z);
ALTER TABLE t ADD y;
DROP TABLE t;

-- # virtual tables and triggers
CREATE TABLE doc (id INTEGER PRIMARY KEY, body TEXT);
CREATE VIRTUAL TABLE IF NOT EXISTS search USING fts5(body, "the title" UNINDEXED, content='doc', content_rowid=id, tokenize = 'porter');
CREATE VIRTUAL TABLE words USING fts5vocab(search, 'col');
CREATE VIRTUAL TABLE old USING fts4(a TEXT, b, tokenize=porter);
CREATE VIRTUAL TABLE box USING rtree(id, x0, x1, +label);
CREATE TRIGGER keep AFTER UPDATE OF body ON doc WHEN CASE WHEN new.id THEN 1 END BEGIN
  SELECT CASE WHEN new.id < 0 THEN RAISE(ABORT, 'no; end') END;
  INSERT INTO search (rowid, body) VALUES (new.id, new.body);
END;
CREATE VIEW hits AS SELECT rowid AS nn, body, highlight(search, 0, '[', ']') AS shown FROM search('a') ORDER BY rank;
ALTER TABLE old RENAME TO older;
DROP TABLE box;

-- # statements that the engine rejects
CREATE TABLE t (a, b);
CREATE INDEX i ON t (a);
CREATE /*!*/ TABLE T (a);
CREATE /*!*/ TABLE i (a);
CREATE /*!*/ INDEX t ON t (a);
CREATE /*!*/ TABLE u (a, A);
CREATE /*!*/ TABLE u (a DATE) STRICT;
CREATE /*!*/ TABLE u (a) WITHOUT ROWID;
CREATE /*!*/ TABLE u (a INT PRIMARY KEY AUTOINCREMENT);
CREATE /*!*/ TABLE u (a INTEGER AUTOINCREMENT);
CREATE /*!*/ TABLE u (a DEFAULT now());
CREATE /*!*/ TABLE u (a CHECK (b > 0));
CREATE /*!*/ TABLE u (a, b AS (c));
CREATE /*!*/ TABLE u (a, PRIMARY KEY (b));
CREATE /*!*/ TABLE u ();
ALTER /*!*/ TABLE t ADD c UNIQUE;
ALTER /*!*/ TABLE t ADD c, ADD d;
ALTER /*!*/ TABLE t DROP a;

-- # a rebuild under views and foreign keys
PRAGMA foreign_keys = OFF;
CREATE TABLE t (id INTEGER PRIMARY KEY, a TEXT CHECK (t.a <> '' AND main.t.id > 0), b AS (a) VIRTUAL, c CHECK (c IS NOT TRUE));
CREATE TABLE u (t_id REFERENCES t);
CREATE TABLE temp_t AS SELECT * FROM t;
ALTER TABLE t RENAME TO old_t;
CREATE TABLE t (id INTEGER PRIMARY KEY);
PRAGMA legacy_alter_table = 1;
ALTER TABLE u RENAME TO v;
CREATE INDEX [by id] ON t (id) WHERE id IN (1, 2);
REINDEX t;
WITH one AS (SELECT 1) INSERT OR IGNORE INTO t SELECT * FROM one;
ATTACH ':memory:' AS side;
CREATE /*?*/ TABLE side.t (other);
CREATE /*?*/ INDEX side.i ON t (other);
CREATE /*?*/ INDEX i ON temp_t (a);
DETACH side;

-- # the empty name
CREATE TABLE "" (id INTEGER PRIMARY KEY, "" TEXT);
CREATE TABLE child (parent INT REFERENCES "");
CREATE VIEW v AS SELECT id FROM "";
CREATE /*!*/ TABLE "" (a);
ALTER TABLE "" RENAME TO parent;
CREATE INDEX "" ON parent (id);
DROP INDEX "";

-- # unique indexes that are no keys
CREATE TABLE t (a int, b text);
CREATE UNIQUE INDEX partial ON t (a, b) WHERE a > 0;
CREATE UNIQUE INDEX computed ON t (lower(b), a);
ALTER TABLE t RENAME a TO c;
DROP INDEX partial;
