-- SQLite's catalog in the form of Support/Facts.cs.
WITH own AS (
  SELECT name, type = 'view' AS is_view, wr FROM pragma_table_list
  WHERE schema = 'main' AND type <> 'shadow' AND name NOT LIKE 'sqlite!_%' ESCAPE '!'),
fields AS (SELECT own.name AS owner, is_view, wr, c.* FROM own, pragma_table_xinfo(own.name, 'main') c WHERE hidden <> 1)
SELECT iif(is_view, 'view ', 'table ') || name FROM own
UNION ALL
SELECT 'column ' || owner || ' ' || row_number() OVER (PARTITION BY owner ORDER BY cid) || ' ' || name || iif(is_view, '',
  ' ' || replace(replace(lower(type), ', ', ','), ' (', '(')
  || iif("notnull" OR pk, ' not null', '')
  || iif(lower(dflt_value) <> 'null', ' default', '')
  || iif(hidden, ' Computed', '')
  || iif(pk AND NOT EXISTS (SELECT 1 FROM pragma_index_list(owner, 'main') WHERE origin = 'pk'), ' ByDefault', ''))
FROM fields
UNION ALL
SELECT 'primary key ' || owner || ' (' || group_concat(name, ',' ORDER BY pk) || ')' FROM fields WHERE pk GROUP BY owner
UNION ALL
SELECT iif(partial OR min(cid) < 0, 'unique index ' || own.name || ' ' || i.name, 'unique ' || own.name)
  || ' (' || group_concat(coalesce(c.name, '?'), ',' ORDER BY seqno) || ')' || iif(partial, ' partial', '')
FROM own, pragma_index_list(own.name, 'main') i, pragma_index_info(i.name, 'main') c
WHERE i."unique" AND origin <> 'pk' GROUP BY i.name
UNION ALL
SELECT 'foreign key ' || own.name || ' (' || group_concat("from", ',' ORDER BY seq) || ') '
  || lower("table" || '(' || coalesce(group_concat(
       coalesce("to", (SELECT name FROM pragma_table_xinfo("table", 'main') WHERE pk = seq + 1)), ',' ORDER BY seq), '') || ')')
FROM own, pragma_foreign_key_list(own.name, 'main') k GROUP BY own.name, id
