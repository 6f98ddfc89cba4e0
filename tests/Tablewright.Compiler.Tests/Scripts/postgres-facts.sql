-- PostgreSQL's catalog in the form of Support/Facts.cs.
CREATE SCHEMA facts;

CREATE FUNCTION facts.names(relation oid, numbers int2[]) RETURNS text LANGUAGE sql AS $$
  SELECT '(' || string_agg(coalesce(attname, '?'), ',' ORDER BY place) || ')'
  FROM unnest(numbers) WITH ORDINALITY u (number, place) LEFT JOIN pg_attribute ON attrelid = relation AND attnum = number
$$;

CREATE FUNCTION facts.list() RETURNS SETOF text LANGUAGE plpgsql SET search_path = '' AS $$ BEGIN RETURN QUERY
  WITH spaces AS (SELECT oid AS space, nspname FROM pg_namespace WHERE nspname !~ '^pg_|^(information_schema|facts)$'),
  built_in AS (SELECT objid FROM pg_depend WHERE objid > 16383 AND (deptype = 'e' OR (deptype = 'i' AND classid = 'pg_proc'::regclass))),
  own AS (
    SELECT c.oid, relkind, relispartition, nspname || '.' || relname AS name, relkind IN ('r', 'p', 'f') AND NOT relispartition AS is_table
    FROM pg_class c JOIN spaces ON space = relnamespace
    WHERE c.oid > 16383 AND relkind NOT IN ('i', 'I') AND c.oid NOT IN (TABLE built_in))
  SELECT CASE
      WHEN relispartition THEN 'partition ' || name
      WHEN relkind = 'c' THEN 'composite ' || name
      WHEN relkind = 'S' THEN 'sequence ' || name
        || CASE WHEN EXISTS (SELECT FROM pg_depend WHERE objid = own.oid AND refobjsubid > 0) THEN ' owned' ELSE '' END
      ELSE concat(CASE relkind WHEN 'v' THEN 'view ' WHEN 'm' THEN 'materialized view ' ELSE 'table ' END, name,
        ' -- ' || obj_description(own.oid, 'pg_class')) END
  FROM own
  UNION ALL
  SELECT concat_ws(' ', 'column', name, row_number() OVER (PARTITION BY own.oid ORDER BY attnum), attname, format_type(atttypid, atttypmod),
    CASE WHEN attnotnull THEN 'not null' END,
    CASE WHEN atthasdef AND attgenerated = '' AND is_table THEN 'default' END,
    CASE WHEN attgenerated <> '' THEN 'Computed' WHEN attidentity = 'a' THEN 'Always' WHEN attidentity = 'd' THEN 'ByDefault' END,
    CASE WHEN relkind NOT IN ('v', 'm') THEN '-- ' || col_description(own.oid, attnum) END)
  FROM own JOIN pg_attribute ON attrelid = own.oid
  WHERE attnum > 0 AND NOT attisdropped AND relkind <> 'S' AND NOT relispartition
  UNION ALL
  SELECT concat_ws(' ', CASE WHEN indisprimary THEN 'primary key' WHEN indpred IS NULL AND indexprs IS NULL THEN 'unique' ELSE 'unique index' END,
    name, i.relname, facts.names(own.oid, (indkey::int2[])[0:indnkeyatts - 1]), CASE WHEN indpred IS NOT NULL THEN 'partial' END)
  FROM own JOIN pg_index ON indrelid = own.oid JOIN pg_class i ON i.oid = indexrelid
  WHERE is_table AND indisunique
  UNION ALL
  SELECT concat_ws(' ', 'foreign key', own.name, conname, facts.names(conrelid, conkey),
    target.name || facts.names(confrelid, confkey))
  FROM own JOIN pg_constraint ON conrelid = own.oid JOIN own target ON target.oid = confrelid
  WHERE own.is_table AND conparentid = 0
  UNION ALL
  SELECT format('enum %s.%s (%s)', nspname, typname, (SELECT string_agg(enumlabel, ',' ORDER BY enumsortorder) FROM pg_enum
    WHERE enumtypid = t.oid))
  FROM pg_type t JOIN spaces ON space = typnamespace WHERE t.oid > 16383 AND typtype = 'e'
  UNION ALL
  SELECT format('routine %s.%s(%s) %s%s%s', nspname, proname, (SELECT string_agg(format_type(t, NULL), ',') FROM unnest(proargtypes) t),
    CASE WHEN proretset THEN 'setof ' END, format_type(prorettype, NULL), CASE WHEN provolatile = 'v' THEN ' writes' END)
  FROM pg_proc p JOIN spaces ON space = pronamespace WHERE p.oid > 16383 AND p.oid NOT IN (TABLE built_in);
END $$;
