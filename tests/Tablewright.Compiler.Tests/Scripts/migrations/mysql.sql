-- The cases are like those of postgres.sql.

-- case: renames
CREATE TABLE volume (id int AUTO_INCREMENT PRIMARY KEY, title varchar(20) CHECK (title <> ''));
CREATE TABLE copy (volume int, FOREIGN KEY (volume) REFERENCES volume (id) ON DELETE CASCADE);
CREATE VIEW titles AS SELECT title FROM volume;
INSERT INTO volume VALUES (4, 'Emma');
INSERT INTO copy VALUES (4);
-- to
CREATE TABLE book ( -- tablewright:renamed-from volume
    id int AUTO_INCREMENT PRIMARY KEY,
    name varchar(20) CHECK (name <> '') -- tablewright:renamed-from `title`
);
CREATE TABLE copy (volume int, FOREIGN KEY (volume) REFERENCES book (id) ON DELETE CASCADE);
CREATE VIEW titles AS SELECT name FROM book;
-- then nothing
SELECT 'wrong' FROM dual WHERE NOT EXISTS (SELECT * FROM titles, copy WHERE name = 'Emma');

-- case: a virtual column is written down, and nothing else in its row changes
CREATE TABLE tile (side int, area int AS (side * side), seen datetime DEFAULT now() ON UPDATE now(), KEY (area));
CREATE TRIGGER grow BEFORE UPDATE ON tile FOR EACH ROW SET new.side = new.side + 1;
INSERT INTO tile (side, seen) VALUES (3, '2020-01-01');
-- to the same with area int AS (side * side) as area int
-- then nothing
SELECT 'wrong' FROM tile WHERE NOT area <=> 9;

-- case: options, partitions and programs come
CREATE TABLE log (id int PRIMARY KEY, line varchar(9)) CHARSET latin1;
CREATE SEQUENCE counter;
INSERT INTO log VALUES (1, 'a');
-- to
CREATE TABLE log (id int PRIMARY KEY, line varchar(9)) ROW_FORMAT = COMPACT COMMENT 'lines' PARTITION BY HASH (id) PARTITIONS 2;
CREATE SEQUENCE counter INCREMENT BY 5 CYCLE;
CREATE FUNCTION half(n int) RETURNS int DETERMINISTIC BEGIN DECLARE h int; SET h = n DIV 2; RETURN h; END;
CREATE VIEW halves AS SELECT half(id) AS h FROM log;
CREATE EVENT tidy ON SCHEDULE EVERY 1 DAY DISABLE DO DELETE FROM log;
-- and back
