-- What SQLite's pragmas tell of a schema beyond Support/Facts.cs. The rest it keeps only as text, which SqliteEngine.cs reads.
WITH own AS (SELECT name, wr, strict FROM pragma_table_list WHERE schema = 'main' AND type = 'table' AND name NOT GLOB 'sqlite_*')
SELECT concat_ws(' ', 'table', name, wr, strict) FROM own
UNION ALL
SELECT concat_ws(' ', 'column', own.name, c.name, hidden, nullif(lower(dflt_value), 'null')) FROM own, pragma_table_xinfo(own.name, 'main') c
UNION ALL
SELECT concat_ws(' ', 'index', own.name, iif(origin = 'c', i.name, origin), i."unique",
  group_concat(concat_ws(' ', c.name, c."desc", lower(coll)), ',' ORDER BY seqno))
FROM own, pragma_index_list(own.name, 'main') i, pragma_index_xinfo(i.name, 'main') c WHERE key GROUP BY i.name
UNION ALL
SELECT concat_ws(' ', 'foreign key', own.name, "from", on_update, on_delete) FROM own, pragma_foreign_key_list(own.name, 'main')
