-- When a column changes its type, the engine keeps the casts of the old one in checks and indexes, so those are compared without casts.
CREATE FUNCTION facts.without_casts(sql text) RETURNS text LANGUAGE sql AS $$
  SELECT regexp_replace(sql, '::("[^"]*"|character varying|\w+\.("[^"]*"|\w+)|\w+)(\[\])?|[()'']', '', 'g')
$$;

-- All that PostgreSQL knows of a schema, in its own words, but for owners and privileges. The copies of indexes, constraints and triggers
-- that partitions get from their parents are left out, since the engine names them as it goes.
CREATE FUNCTION facts.definitions() RETURNS SETOF text LANGUAGE plpgsql SET search_path = '' AS $$ BEGIN RETURN QUERY
  WITH spaces AS (SELECT oid AS space, nspname FROM pg_namespace WHERE nspname !~ '^pg_|^(information_schema|facts)$'),
  built_in AS (SELECT objid FROM pg_depend WHERE objid > 16383 AND deptype = 'e'),
  own AS (
    SELECT c.*, c.oid::regclass::text AS name FROM pg_class c JOIN spaces ON space = relnamespace
    WHERE c.oid > 16383 AND c.oid NOT IN (TABLE built_in))
  SELECT 'schema ' || nspname FROM spaces
  UNION ALL
  SELECT concat_ws(' ', 'extension', extname, extnamespace::regnamespace) FROM pg_extension
  UNION ALL
  SELECT concat_ws(' ', 'relation', name, relkind, relpersistence, relreplident, relrowsecurity, relforcerowsecurity,
    ARRAY(SELECT unnest(reloptions) ORDER BY 1), nullif(reloftype, 0)::regtype, pg_get_partkeydef(oid), pg_get_expr(relpartbound, oid),
    ARRAY(SELECT inhparent::regclass FROM pg_inherits WHERE inhrelid = own.oid ORDER BY inhseqno),
    (SELECT ftoptions FROM pg_foreign_table WHERE ftrelid = own.oid))
  FROM own WHERE relkind IN ('r', 'p', 'f', 'v', 'm')
  UNION ALL
  SELECT concat_ws(' ', 'column', name, attname, format_type(atttypid, atttypmod), attnotnull, nullif(attcollation, 0)::regcollation,
    attgenerated, attstorage, attcompression, nullif(attstattarget, -1), attfdwoptions, pg_get_expr(adbin, adrelid),
    -- Some builds of the server stamp each column with a counter of their own, which no two databases share.
    ARRAY(SELECT option FROM unnest(attoptions) option WHERE option !~ '^pg_attver='))
  FROM own JOIN pg_attribute ON attrelid = own.oid LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
  WHERE attnum > 0 AND NOT attisdropped AND relkind IN ('r', 'p', 'f', 'v', 'c')
  UNION ALL
  SELECT concat_ws(' ', 'index', facts.without_casts(pg_get_indexdef(oid)), indisclustered, indisreplident)
  FROM own JOIN pg_index ON indexrelid = own.oid WHERE NOT relispartition
  UNION ALL
  SELECT concat_ws(' ', 'constraint', nullif(conrelid, 0)::regclass, nullif(contypid, 0)::regtype, conname,
    -- A child that comes later has no rows, so the check that it inherits is valid for it.
    facts.without_casts(replace(pg_get_constraintdef(oid), CASE WHEN coninhcount > 0 THEN ' NOT VALID' ELSE '' END, '')))
  FROM pg_constraint JOIN spaces ON space = connamespace
  WHERE oid > 16383 AND contype <> 'n' AND conparentid = 0 AND contypid NOT IN (TABLE built_in)
  UNION ALL
  SELECT concat_ws(' ', 'trigger', pg_get_triggerdef(oid), tgenabled) FROM pg_trigger WHERE NOT tgisinternal AND tgparentid = 0
  UNION ALL
  SELECT concat_ws(' ', 'policy', polrelid::regclass, polname, polcmd, polpermissive, polroles::regrole[],
    'using', pg_get_expr(polqual, polrelid), 'check', pg_get_expr(polwithcheck, polrelid))
  FROM pg_policy
  UNION ALL
  SELECT concat_ws(' ', CASE rulename WHEN '_RETURN' THEN 'view' ELSE 'rule' END, name,
    -- A natural join without shared columns is a cross join, which has two spellings.
    regexp_replace(regexp_replace(pg_get_ruledef(r.oid), 'CROSS (?=JOIN)| ON \(true\)', '', 'g'), '\s+', ' ', 'g'))
  FROM own JOIN pg_rewrite r ON ev_class = own.oid
  UNION ALL
  SELECT concat_ws(' ', 'sequence', name, relpersistence, seqstart, seqincrement, seqmin, seqmax, seqcache, seqcycle,
    (SELECT string_agg(pg_describe_object(refclassid, refobjid, refobjsubid), ',') FROM pg_depend WHERE objid = oid AND refobjsubid > 0))
  FROM own JOIN pg_sequence ON seqrelid = own.oid
  UNION ALL
  SELECT concat_ws(' ', 'type', oid::regtype, typtype, format_type(nullif(typbasetype, 0), typtypmod), typnotnull,
    nullif(typcollation, 0)::regcollation, pg_get_expr(typdefaultbin, 0), (SELECT rngsubtype::regtype FROM pg_range WHERE rngtypid = oid))
  FROM pg_type JOIN spaces ON space = typnamespace WHERE oid > 16383 AND typcategory NOT IN ('A', 'C') AND oid NOT IN (TABLE built_in)
  UNION ALL
  SELECT 'routine ' || CASE WHEN prokind <> 'a' THEN pg_get_functiondef(oid) ELSE concat_ws(' ', oid::regprocedure, (
    SELECT (aggkind, aggtransfn, aggfinalfn, aggtranstype::regtype, agginitval) FROM pg_aggregate WHERE aggfnoid = oid)) END
  FROM pg_proc JOIN spaces ON space = pronamespace WHERE oid > 16383 AND oid NOT IN (TABLE built_in)
  UNION ALL
  SELECT concat_ws(' ', 'operator', oid::regoperator, oprcode) FROM pg_operator WHERE oid > 16383 AND oid NOT IN (TABLE built_in)
  UNION ALL
  SELECT concat_ws(' ', 'cast', castsource::regtype, casttarget::regtype, castfunc::regproc, castcontext)
  FROM pg_cast WHERE oid > 16383 AND oid NOT IN (TABLE built_in)
  UNION ALL
  SELECT concat_ws(' ', 'collation', oid::regcollation, collprovider, collcollate) FROM pg_collation WHERE oid > 16383
  UNION ALL
  SELECT 'statistics ' || pg_get_statisticsobjdef(oid) FROM pg_statistic_ext
  UNION ALL
  SELECT concat_ws(' ', 'comment', pg_describe_object(classoid, objoid, objsubid), description)
  FROM pg_description WHERE objoid > 16383 AND objoid NOT IN (TABLE built_in);
END $$;
