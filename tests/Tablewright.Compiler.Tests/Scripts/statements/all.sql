-- Names
SELECT titel FROM book
SELECT id FROM book, author
SELECT x.id FROM book b
SELECT book.id FROM book b
SELECT * FROM books
SELECT * FROM book b, author b WHERE b.id = 1
SELECT b.*, a.name FROM book b JOIN author a ON a.id = b.author_id
SELECT * FROM book JOIN author USING (id)
SELECT * FROM book NATURAL LEFT JOIN author
SELECT * FROM book JOIN author USING (title)
SELECT * FROM (SELECT id, count(*) FROM book GROUP BY id) q
SELECT * FROM (SELECT b.id, a.id FROM book b, author a) q
SELECT*FROM book
SELECT *
SELECT title AS t FROM book WHERE t = 'a'
SELECT title AS t, t FROM book
SELECT title AS t FROM book ORDER BY t
SELECT title AS t FROM book ORDER BY lower(t)
SELECT title AS t FROM book GROUP BY t
SELECT count(*) AS n FROM book GROUP BY title HAVING n > 1
SELECT count(*) AS n FROM book WHERE n > 1
SELECT count(*) FROM book GROUP BY title HAVING pages > 1
SELECT b.id FROM book b, author a ORDER BY id
SELECT b.id FROM book b, author a GROUP BY id
SELECT b.id, a.id FROM book b, author a ORDER BY id
SELECT id, id FROM book ORDER BY id
SELECT id FROM book ORDER BY 2
SELECT id FROM book GROUP BY 0
SELECT id FROM book UNION SELECT id FROM author ORDER BY id
SELECT id FROM book UNION SELECT id FROM author ORDER BY title
SELECT id FROM book UNION SELECT id FROM author ORDER BY id + 1
SELECT id FROM book UNION SELECT id, name FROM author
SELECT a.id FROM author a JOIN book b ON b.id = r.id JOIN review r ON r.id = 1
SELECT a.id FROM author a, (SELECT a.name) q
SELECT id FROM book LIMIT id
WITH w AS (SELECT 1 AS x), w AS (SELECT 2) SELECT x FROM w
WITH w (a, b) AS (SELECT 1) SELECT a FROM w
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?) SELECT i FROM n
SELECT rank() OVER w FROM book WINDOW w AS (ORDER BY id)
SELECT rank() OVER v FROM book WINDOW w AS (ORDER BY id)
-- Counts
SELECT (SELECT id, title FROM book)
SELECT id FROM book WHERE id IN (SELECT id, name FROM author)
SELECT id FROM book WHERE (id, title) IN (SELECT id, name FROM author)
SELECT id FROM book WHERE (id, title) IN ((1, 'a'), (?, ?))
SELECT id FROM book WHERE (id, title) = (SELECT id, name FROM author WHERE id = 1)
SELECT id FROM book WHERE (id, title) = (1, 'a', 2)
SELECT id FROM book WHERE (id, title) = 1
SELECT id FROM book WHERE EXISTS (SELECT 1, 2)
SELECT lower(title, note) FROM book
SELECT lower() FROM book
SELECT lowr(title) FROM book
SELECT sum(*) FROM book
SELECT lower(*) FROM book
SELECT count(DISTINCT title) FROM book
-- Groups
SELECT title, count(*) FROM book
SELECT title FROM book GROUP BY id
SELECT id FROM book GROUP BY id HAVING pages > 1
SELECT id FROM book WHERE count(*) > 1
SELECT id FROM book b JOIN author a ON max(a.id) = 1
SELECT max(count(*)) FROM book GROUP BY title
SELECT count(*) FROM book GROUP BY count(*)
SELECT count(*) FROM book GROUP BY 1
SELECT rank() FROM book
SELECT lower(title) OVER () FROM book
SELECT id FROM book WHERE rank() OVER () = 1
SELECT sum(count(*)) OVER () FROM book GROUP BY title
SELECT lower(title), count(*) FROM book b GROUP BY lower(b.title)
SELECT title, (SELECT count(*) FROM review WHERE book_id = b.id) FROM book b GROUP BY title
SELECT DISTINCT title FROM book ORDER BY pages
-- Nulls
SELECT a.name, a.born FROM book b LEFT JOIN author a ON a.id = b.editor_id WHERE a.id > 0
SELECT a.name FROM book b LEFT JOIN author a ON a.id = b.editor_id WHERE a.id > 0 OR b.id > 0
SELECT a.name FROM book b LEFT JOIN author a ON a.id = b.editor_id WHERE a.id NOT IN (SELECT id FROM shelf)
SELECT a.name FROM book b LEFT JOIN author a ON a.id = b.editor_id WHERE a.born IS NULL
SELECT b.note, a.name FROM book b LEFT JOIN author a ON a.name = b.note
SELECT max(id), count(*), min(title) FROM book WHERE id < 0
SELECT (SELECT id FROM shelf), EXISTS (SELECT 1 FROM shelf), editor FROM edited
SELECT coalesce(?, pages), coalesce(?, id) FROM book
SELECT lag(id) OVER (ORDER BY id), row_number() OVER () FROM book
SELECT id IN (SELECT editor_id FROM book) FROM author
-- Writes
INSERT INTO author (id, name) VALUES (?, ?), (?, ?)
INSERT INTO author (id, name) VALUES (?)
INSERT INTO author (id, name) VALUES (?, ?), (?)
INSERT INTO author (id) VALUES (?, ?)
INSERT INTO author (id, id, name) VALUES (8, 9, 'z')
INSERT INTO author VALUES (?, ?)
INSERT INTO author VALUES (?, ?, ?) RETURNING *
INSERT INTO author (id, nam) VALUES (?, ?)
INSERT INTO author (id, name) SELECT ?, ?
INSERT INTO author (id, name) SELECT id FROM book
INSERT INTO author (id, name) VALUES (9, DEFAULT)
INSERT INTO author (id, name) VALUES (9, max(1))
INSERT INTO book (id) VALUES (9)
INSERT INTO author (id, name) VALUES (9, 'z') RETURNING count(*)
UPDATE book SET title = ?, pages = pages + ? WHERE id = ?
UPDATE book SET titel = ?
UPDATE book SET title = 'a', title = 'b'
UPDATE book SET pages = max(pages)
DELETE FROM book WHERE idd = ?
DELETE FROM book WHERE id = ? RETURNING title, note
