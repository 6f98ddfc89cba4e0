-- All that MariaDB knows of a schema, in its own words, but for definers. A view that it cannot read has no columns, and is left out.
SELECT replace(definition, concat('`', database(), '`.'), '') FROM (
  SELECT concat_ws(' ', 'table', table_name, table_type, engine, table_collation, create_options) AS definition
  FROM information_schema.tables WHERE table_schema = database() AND table_type NOT IN ('TEMPORARY', 'VIEW')
  UNION ALL
  -- A nullable column has the default NULL, unless CREATE TABLE AS made it of an outer join. No other statement can tell the two apart.
  SELECT concat_ws(' ', 'column', table_name, column_name, collation_name, nullif(column_default, 'NULL'), extra, generation_expression)
  FROM information_schema.columns c WHERE table_schema = database()
    AND BINARY table_name NOT IN (SELECT table_name FROM information_schema.views WHERE table_schema = database())
  UNION ALL
  SELECT concat_ws(' ', 'index', table_name, index_name, seq_in_index, column_name, non_unique, sub_part, collation, index_type, index_comment)
  FROM information_schema.statistics WHERE table_schema = database()
  UNION ALL
  SELECT concat_ws(' ', 'check', table_name, if(level = 'Table', constraint_name, level), check_clause)
  FROM information_schema.check_constraints WHERE constraint_schema = database()
  UNION ALL
  SELECT concat_ws(' ', 'foreign key', table_name, constraint_name, update_rule, delete_rule)
  FROM information_schema.referential_constraints WHERE constraint_schema = database()
  UNION ALL
  SELECT concat_ws(' ', 'trigger', trigger_name, action_timing, event_manipulation, event_object_table, action_order, action_statement)
  FROM information_schema.triggers WHERE trigger_schema = database()
  UNION ALL
  SELECT concat_ws(' ', 'view', table_name, algorithm, security_type, check_option, view_definition)
  FROM information_schema.views WHERE table_schema = database()
    AND BINARY table_name IN (SELECT table_name FROM information_schema.columns WHERE table_schema = database())
  UNION ALL
  SELECT concat_ws(' ', 'routine', routine_type, routine_name, is_deterministic, sql_data_access, security_type, routine_comment,
    routine_definition)
  FROM information_schema.routines WHERE routine_schema = database()
  UNION ALL
  SELECT concat_ws(' ', 'parameter', specific_name, ordinal_position, parameter_mode, parameter_name, collation_name)
  FROM information_schema.parameters WHERE specific_schema = database()
  UNION ALL
  SELECT concat_ws(' ', 'event', event_name, interval_value, interval_field, status, event_definition)
  FROM information_schema.events WHERE event_schema = database()
  UNION ALL
  SELECT concat_ws(' ', 'partition', table_name, partition_name, partition_method, partition_expression, partition_description)
  FROM information_schema.partitions WHERE table_schema = database() AND partition_name IS NOT NULL
) definitions
