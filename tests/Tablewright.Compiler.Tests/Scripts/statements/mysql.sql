SELECT id FROM book WHERE id IN ()
SELECT * FROM (SELECT id FROM book)
SELECT 1 FROM dual WHERE ? > 1
SELECT @@version, @n := 1, @n + 1
SELECT id INTO @found FROM book LIMIT 1
SELECT date_add(at, INTERVAL ? DAY), at - INTERVAL 1 HOUR, timestampdiff(SECOND, at, ?), date_format(at, ?), now(3) FROM event
SELECT id FROM event WHERE mood = ? AND json_extract(data, ?) = 1 AND at BETWEEN ? AND ?
SELECT group_concat(DISTINCT title ORDER BY id SEPARATOR ','), trim(LEADING 'a' FROM 'ab'), char(65), count(DISTINCT id, title) FROM book
SELECT count(id, title) FROM book
SELECT json_object('a', id, 'b') FROM book
SELECT if(sold, 1), 1 FROM book
SELECT convert(title, char), cast(? AS unsigned), field(id, ?, ?), find_in_set(title, ?), last_insert_id(), uuid() FROM book
SELECT * FROM json_table('[1]', '$[*]' COLUMNS (n int PATH '$')) j
SELECT table_name FROM information_schema.tables WHERE table_schema = 'none'
SELECT title, count(*) FROM book GROUP BY title WITH ROLLUP
SELECT b.id FROM book b, author a HAVING id > 1
SELECT b.id FROM book b, author a ORDER BY id + 1
SELECT title FROM book HAVING book.title > 'a'
SELECT count(*) FROM book GROUP BY pages HAVING pages > 1 AND max(id) > 1
SELECT id AS n, (SELECT n + 1) FROM book
SELECT id FROM book b FORCE INDEX (PRIMARY) LIMIT ?, ? FOR UPDATE
SELECT a.name FROM book b JOIN shelf s LEFT JOIN author a ON a.id = b.editor_id
SELECT a.name, b.title FROM book b JOIN review r RIGHT JOIN author a ON a.id = b.id + 5
(SELECT id FROM book LIMIT 1) UNION (SELECT id FROM author) ORDER BY id DESC LIMIT ?
SELECT id FROM book JOIN author USING (id, id)
SELECT id FROM book WHERE id IN (SELECT max(pages) FROM review)
SELECT count(*) AS id FROM book b, author a HAVING max(id) > 1
SELECT sum(pages) AS pages, b.title AS t FROM book b GROUP BY b.title HAVING pages > 1 AND title > '' AND sum(pages) > 1
INSERT INTO author (b.id, name) VALUES (9, 'z')
INSERT INTO author SET id = ?, name = ?
INSERT INTO author (id, name) VALUES (9, concat('a', id))
INSERT IGNORE INTO event () VALUES ()
INSERT INTO author (id, name) VALUES (1, ?) ON DUPLICATE KEY UPDATE name = VALUES(name), born = ?
INSERT INTO author (id, name) VALUES (1, ?) ON DUPLICATE KEY UPDATE name = VALUES(nam)
INSERT INTO author (id, name) VALUES (1, ?) ON DUPLICATE KEY UPDATE name = excluded.name
INSERT INTO author (id, name) SELECT b.id, b.title FROM book b ON DUPLICATE KEY UPDATE name = b.note
INSERT INTO book (id, author_id, title, twice) VALUES (9, 1, 'a', 2)
REPLACE INTO author (id, name) VALUES (?, ?)
UPDATE book b JOIN author a ON a.id = b.author_id SET b.note = a.name, born = ? WHERE a.id = ?
UPDATE book b JOIN author a ON a.id = b.author_id SET id = 1
UPDATE book b SET b.title = ? ORDER BY id LIMIT ?
UPDATE book b SET a.title = ?
DELETE b FROM book b JOIN author a ON a.id = b.author_id WHERE a.name = ?
DELETE x FROM book b JOIN author a ON a.id = b.author_id
DELETE FROM book ORDER BY id LIMIT ?
