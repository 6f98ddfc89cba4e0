SELECT rowid, oid FROM book WHERE id = ?1 OR pages = ?1 OR title = :title OR note = @note OR note = $note
SELECT id FROM book WHERE id IN () OR (id, title) IN shelf
SELECT id FROM book WHERE id IN shelf
SELECT id FROM book WHERE id IN (SELECT value FROM json_each(?))
SELECT * FROM json_each('[1]') e, book b
SELECT value FROM json_eech('[1]')
SELECT json_extract(data, ?), data ->> '$.a', datetime(?, 'unixepoch'), strftime('%s', at), date() FROM event
SELECT json_each.json FROM json_each('[1]')
SELECT body, rank, bm25(found), snippet(found, 0, '[', ']', '...', 5) FROM found WHERE found MATCH ? ORDER BY rank
SELECT name FROM sqlite_master WHERE type = ?
SELECT name FROM pragma_table_info(?)
SELECT name FROM pragma_database_list
SELECT max(id, pages), min(1, 2, 3), substr(title, 1), printf('%d', id), group_concat(title, ?), total(pages) FROM book
SELECT coalesce(id) FROM book
SELECT count(id, title) FROM book
SELECT count() FROM book
SELECT count(*) FILTER (WHERE sold), lower(title) FILTER (WHERE sold) FROM book
SELECT title FROM book ORDER BY title COLLATE NOCASE LIMIT ?, ?
SELECT title AS t FROM book UNION SELECT name FROM author ORDER BY name COLLATE NOCASE
SELECT id FROM book ORDER BY count(*)
SELECT id FROM book HAVING id > 1
SELECT b.title FROM book b WHERE EXISTS (SELECT 1 FROM author b WHERE b.pages > 1)
SELECT id FROM book FOR UPDATE
SELECT id FROM book INDEXED BY nope
SELECT CAST(? AS boolean), CAST(? AS integer), CAST(title AS real) FROM book
SELECT 1 FROM author a LEFT JOIN book b ON b.id = stars JOIN review r ON r.id = a.id
INSERT INTO shelf VALUES (1, 'a') ON CONFLICT (id, id) DO NOTHING
VALUES (1, 'a'), (2, NULL)
INSERT INTO book VALUES (9, 1, NULL, 'a', NULL, 1, 2, true)
INSERT INTO book (id, author_id, title, twice) VALUES (9, 1, 'a', 2)
INSERT OR REPLACE INTO author (id, name) VALUES (?, ?) RETURNING id, born
INSERT INTO author (rowid, name) VALUES (?, ?)
INSERT INTO author (id, name) VALUES (1, 'z') ON CONFLICT (id) DO UPDATE SET name = name || excluded.name WHERE born < ?
INSERT INTO author (id, name) VALUES (1, 'z') ON CONFLICT DO UPDATE SET name = 'x'
INSERT INTO author (id, name) VALUES (1, 'z') ON CONFLICT (born) DO NOTHING
INSERT INTO edited (id) VALUES (1)
INSERT INTO found (found) VALUES ('rebuild')
UPDATE book SET (title, pages) = (?, ?) WHERE id = ? RETURNING *
UPDATE book SET twice = 1
UPDATE book AS b SET note = a.name FROM author a WHERE a.id = b.author_id RETURNING id, note
UPDATE book SET note = a.name FROM author a WHERE a.id = author_id RETURNING a.name
UPDATE book AS b SET note = 'a' RETURNING book.id
UPDATE book AS b SET note = 'a' RETURNING b.id
WITH w AS (SELECT 1 AS id) DELETE FROM book WHERE id IN w
