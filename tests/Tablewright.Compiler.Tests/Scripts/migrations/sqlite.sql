-- The cases are like those of postgres.sql.

-- case: renames reach through a star
CREATE TABLE volume (id integer PRIMARY KEY AUTOINCREMENT, title text);
CREATE TABLE copy (volume integer REFERENCES volume ON DELETE CASCADE);
CREATE VIEW everything AS SELECT * FROM volume;
CREATE VIEW titles AS SELECT title FROM everything;
INSERT INTO volume VALUES (4, 'Emma');
INSERT INTO copy VALUES (4);
-- to
CREATE TABLE book ( -- tablewright:renamed-from volume
    id integer PRIMARY KEY AUTOINCREMENT,
    name text NOT NULL -- tablewright:renamed-from title
);
CREATE TABLE copy (volume integer REFERENCES book ON DELETE CASCADE);
CREATE VIEW everything AS SELECT * FROM book;
CREATE VIEW titles AS SELECT name FROM everything;
-- then nothing
SELECT 'wrong' WHERE NOT EXISTS (SELECT * FROM titles, copy WHERE name = 'Emma');

-- case: a rebuild keeps the rowids that a full-text index goes by
CREATE TABLE note (body text);
CREATE VIRTUAL TABLE search USING fts5(body, content = note);
CREATE VIRTUAL TABLE own USING fts5(body);
CREATE VIRTUAL TABLE area USING rtree(id, low, high);
INSERT INTO note (rowid, body) VALUES (7, 'walking');
INSERT INTO own (rowid, body) VALUES (9, 'walking');
INSERT INTO area VALUES (3, 1, 2);
-- to
CREATE TABLE note (body text NOT NULL);
CREATE VIRTUAL TABLE search USING fts5(body, content = note, tokenize = porter);
CREATE VIRTUAL TABLE own USING fts5(body, tokenize = porter);
CREATE VIRTUAL TABLE area USING rtree(id, low, high, +name);
-- then nothing
SELECT 'wrong' WHERE (SELECT rowid FROM search('walk')) IS NOT 7 OR (SELECT rowid FROM own('walk')) IS NOT 9;

-- case: a check names its own table
CREATE TABLE stock (n integer);
INSERT INTO stock VALUES (1);
-- to
CREATE TABLE stock (n integer CHECK (stock.n > 0));
-- and back
