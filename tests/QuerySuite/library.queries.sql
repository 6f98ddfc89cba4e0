-- name: LongBooks
-- The books over a size, with their editors.
SELECT b.title, e.name AS editor FROM book b LEFT JOIN editor e ON e.id = b.editor_id WHERE b.pages > @pages ORDER BY b.title;

-- name: GetAuthor :one
SELECT * FROM author WHERE id = sqlc.arg(id);

-- name: MentorOf
SELECT m.* FROM author a LEFT JOIN author m ON m.id = a.mentor_id WHERE a.id = @id;

-- name: count_books
SELECT count(*) FROM book;

-- name: TitlesOf :many
SELECT title FROM book WHERE id IN ( /* ) */ @ids /* ) */ ) ORDER BY title;

-- name: IdsBut :many
SELECT id FROM book WHERE title NOT IN (sqlc.slice(titles)) AND pages >= @least ORDER BY id;

-- name: AuthorsFrom
SELECT name FROM author WHERE @country IS NULL OR country = @country ORDER BY name LIMIT @most;

-- name: BooksWithEditors
SELECT sqlc.embed(b), b.pages * 2 AS sides, sqlc.embed(e) FROM book b LEFT JOIN editor e ON e.id = b.editor_id WHERE b.id <= 2 ORDER BY b.id;

-- name: TwoNames
SELECT a.name, m.name FROM author a JOIN author m ON m.id = a.mentor_id ORDER BY a.id;

-- name: Rating
SELECT rating AS "stars!" FROM book WHERE id = @book_id;

-- name: Marks
-- Nothing in quotes or comments is a parameter: </summary> & "@a".
SELECT '@a $1 ? ; --' AS marks /* @b */ FROM author WHERE id = @id; -- @c

-- name: Retitle :exec
UPDATE book SET title = @title WHERE id = @id;

-- name: SetRating
UPDATE book SET rating = @rating WHERE id = @id;

-- name: AddEditor
INSERT INTO editor (name) VALUES (@name) RETURNING *;

-- name: RemoveBooksOf
DELETE FROM book WHERE author_id = @author_id RETURNING title;

-- name: AddWallet
INSERT INTO wallet (id, funds, active, owner) VALUES (@id, @funds, @active, @owner);

-- name: WalletsOf
SELECT funds, active, owner FROM wallet WHERE owner IN (@owners) AND funds > @least ORDER BY id;

-- name: AddSample
INSERT INTO sample (id, a, s, exact, bytes, token, day, moment) VALUES (@id, 0, '', @exact, @bytes, @token, @day, @moment);

-- name: SamplesByExact
SELECT exact AS amount, token, day, moment FROM sample WHERE bytes IN (@bytes) ORDER BY amount;

-- name: EitherSample
SELECT exact, token, flag FROM sample WHERE id = 1 UNION SELECT exact, token, flag FROM sample WHERE id = 2 ORDER BY 1;

-- name: AllSamples
SELECT * FROM sample ORDER BY exact;
