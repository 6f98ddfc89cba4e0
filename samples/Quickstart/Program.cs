// begin-snippet: quickstart
using Quickstart.Db;
using Tablewright;
using static Quickstart.Db.Tables;
using static Tablewright.Sql;

await using var db = new SqliteDatabase("Data Source=:memory:");
await Schema.CreateAsync(db);

AuthorRecord austen = await db.InsertAsync(Author, new AuthorInsert { Name = "Jane Austen" });
await db.InsertAsync(Book, new BookInsert { AuthorId = austen.Id, Title = "Emma", Pages = 474 });

List<(string Author, string Title)> longBooks = await Select(Author.Name, Book.Title)
    .From(Book)
    .Join(Author).On(Author.Id == Book.AuthorId)
    .Where(Book.Pages > 300)
    .OrderBy(Book.Title)
    .ToListAsync(db);
// end-snippet

foreach (var (author, title) in longBooks)
{
    Console.WriteLine($"{author} wrote {title}, which has over 300 pages.");
}

// begin-snippet: quickstart-checked
List<LongBooksRow> rows = await Queries.LongBooks(pages: 300).ToListAsync(db);    // string Author, string Title
// end-snippet

Console.WriteLine($"The query in queries.sql finds {rows[0].Title} too.");

// A transaction commits when its block returns, and rolls back if it throws.
await db.TransactAsync(async tx =>
{
    var shelley = await tx.InsertAsync(Author, new AuthorInsert { Name = "Mary Shelley" });
    await InsertInto(Book).Values(
        new BookInsert { AuthorId = shelley.Id, Title = "Frankenstein", Pages = 280 },
        new BookInsert { AuthorId = austen.Id, Title = "Persuasion", Pages = 249 }).ExecuteAsync(tx);
    await Update(Book).Set(Book.Pages, Book.Pages + 2).Where(Book.Title == "Emma").ExecuteAsync(tx);
});

// Each author with her books, in one statement.
var shelves = Select(Author.Name, Nested(SelectFrom(Book).Where(Book.AuthorId == Author.Id).OrderBy(Book.Title)))
    .From(Author)
    .OrderBy(Author.Name);

foreach (var (name, books) in await shelves.ToListAsync(db))
{
    Console.WriteLine($"{name}: {string.Join(", ", books.Select(book => $"{book.Title} ({book.Pages} pages)"))}");
}
