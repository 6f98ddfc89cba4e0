-- Prints the rows of one section of builtins.tsv: the objects of the extension :'extension', or else of the engine itself.
-- A type is written as its pg_type name, and an array as its element's name followed by [].
set search_path = pg_catalog;

create temp view own as
select d.classid, d.objid from pg_depend d join pg_extension e on e.oid = d.refobjid
where d.deptype = 'e' and e.extname = :'extension'
union all
select o.tableoid, o.oid
from (select tableoid, oid from pg_type union all select tableoid, oid from pg_proc union all select tableoid, oid from pg_operator
      union all select tableoid, oid from pg_cast union all select tableoid, oid from pg_class) o
where :'extension' = 'pg_catalog' and o.oid < 16384;

create temp view home as select extnamespace as id from pg_extension where extname = :'extension';

create function pg_temp.spell(type oid) returns text language sql as $$
    select coalesce((select e.typname || '[]' from pg_type e where e.typarray = nullif(type, 0)), (select typname from pg_type where oid = type), '')
$$;

-- type: name, kind, category, preferred, and the base, subtype or range that it is made from
select 'type', t.typname, t.typtype, t.typcategory, t.typispreferred,
       pg_temp.spell(coalesce(nullif(t.typbasetype, 0), (select rngsubtype from pg_range where rngtypid = t.oid),
                              (select rngtypid from pg_range where rngmultitypid = t.oid),
                              case when t.typcategory = 'A' then t.typelem end))
from pg_type t join own on (classid, objid) = (t.tableoid, t.oid)
where t.typtype <> 'c' and not exists (select from pg_type e where e.typarray = t.oid)
order by t.typtype in ('d', 'r', 'm'), t.typtype = 'm', t.typcategory = 'A', t.typname;

-- relation: name, schema (empty for that of its extension), kind, and columns as name:type
select 'relation', c.relname, case when c.relnamespace in (select id from home) then '' else c.relnamespace::regnamespace::text end, c.relkind,
       (select string_agg(attname || ':' || pg_temp.spell(atttypid), ',' order by attnum)
        from pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped)
from pg_class c
where c.relkind in ('r', 'v', 'c') and c.relname !~ '^_' and c.relnamespace::regnamespace::text !~ '^_'
  and exists (select from own where (classid, objid) in ((c.tableoid, c.oid), ('pg_type'::regclass, c.reltype)))
order by 3, 2;

-- function: name, kind, result, returns a set, number of defaults, and parameters as mode:name:type
select 'function', p.proname, p.prokind, pg_temp.spell(p.prorettype), p.proretset, p.pronargdefaults,
       coalesce((select string_agg(coalesce(p.proargmodes[n], 'i')::text || ':' || coalesce(p.proargnames[n], '') || ':' || pg_temp.spell(type),
                                   ',' order by n)
                 from unnest(coalesce(p.proallargtypes, p.proargtypes::oid[])) with ordinality a(type, n)), '')
from pg_proc p join own on (classid, objid) = (p.tableoid, p.oid)
where p.pronamespace in (select id from home union all select 'pg_catalog'::regnamespace)
  and not (p.proargtypes::oid[] || p.prorettype) && array['internal', 'cstring', 'cstring[]', 'trigger']::regtype[]::oid[]
order by 2, 7;

-- operator: name, left (empty for a prefix operator), right, result
select 'operator', o.oprname, pg_temp.spell(o.oprleft), pg_temp.spell(o.oprright), pg_temp.spell(o.oprresult)
from pg_operator o join own on (classid, objid) = (o.tableoid, o.oid)
order by 2, 3, 4;

-- class: an extension's operator class, its kind of index, and the type that it is the default for
select 'class', c.opcname, a.amname, case when c.opcdefault then pg_temp.spell(c.opcintype) end
from pg_opclass c join own on (classid, objid) = (c.tableoid, c.oid) join pg_am a on a.oid = c.opcmethod
order by 2, 3;

-- cast: source, target. Only implicit casts take part in choosing a function, an operator or a common type.
select 'cast', pg_temp.spell(c.castsource), pg_temp.spell(c.casttarget)
from pg_cast c join own on (classid, objid) = (c.tableoid, c.oid)
where c.castcontext = 'i' and c.castsource <> c.casttarget
order by 2, 3;

-- The engine's other casts have a third field: a if storing a value applies them, and e if they must be written.
select 'cast', pg_temp.spell(c.castsource), pg_temp.spell(c.casttarget), c.castcontext
from pg_cast c join own on (classid, objid) = (c.tableoid, c.oid)
where c.castcontext <> 'i' and c.castsource <> c.casttarget and :'extension' = 'pg_catalog'
order by 2, 3;
