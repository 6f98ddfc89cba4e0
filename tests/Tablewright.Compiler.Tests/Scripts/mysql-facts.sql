-- MariaDB's catalog in the form of Support/Facts.cs.
WITH own AS (SELECT BINARY table_name AS id, table_name AS name, table_type AS kind, table_comment FROM information_schema.tables
             WHERE table_schema = database() AND table_type <> 'TEMPORARY'
               -- A view that cannot be read has no columns.
               AND BINARY table_name IN (SELECT table_name FROM information_schema.columns WHERE table_schema = database()))
SELECT CASE kind WHEN 'VIEW' THEN concat('view ', name) WHEN 'SEQUENCE' THEN concat('sequence ', name)
  ELSE concat('table ', name, if(table_comment = '', '', concat(' -- ', table_comment))) END
FROM own
UNION ALL
SELECT concat('column ', name, ' ', ordinal_position, ' ', column_name, if(kind = 'VIEW', '', concat(
  ' ', if(column_type = 'longtext' AND collation_name = 'utf8mb4_bin', 'json', column_type),
  if(is_nullable = 'NO', ' not null', ''),
  -- The default that a computed column can be given has no effect. It is among the definitions.
  if(column_default <> 'NULL' AND is_generated = 'NEVER', ' default', ''),
  if(extra LIKE '%GENERATED%', ' Computed', ''),
  if(extra LIKE '%auto_increment%', ' ByDefault', ''),
  if(column_comment = '', '', concat(' -- ', column_comment)))))
FROM own JOIN information_schema.columns ON BINARY table_name = id WHERE table_schema = database() AND kind <> 'SEQUENCE'
UNION ALL
SELECT concat(
  CASE WHEN referenced_table_name IS NOT NULL THEN 'foreign key ' WHEN constraint_name = 'PRIMARY' THEN 'primary key ' ELSE 'unique ' END,
  table_name, ' ', constraint_name, ' (', group_concat(column_name ORDER BY ordinal_position), ')',
  ifnull(concat(' ', referenced_table_name, '(', group_concat(referenced_column_name ORDER BY ordinal_position), ')'), ''))
FROM information_schema.key_column_usage WHERE table_schema = database()
GROUP BY BINARY table_name, constraint_name, referenced_table_name
UNION ALL
SELECT concat('routine ', specific_name, '(', ifnull((
    SELECT group_concat(p.dtd_identifier ORDER BY ordinal_position) FROM information_schema.parameters p
    WHERE specific_schema = database() AND p.specific_name = r.specific_name AND p.routine_type = r.routine_type AND parameter_mode <> 'OUT'
  ), ''), ') ', ifnull(dtd_identifier, 'void'), if(sql_data_access IN ('NO SQL', 'READS SQL DATA'), '', ' writes'))
FROM information_schema.routines r WHERE routine_schema = database()
