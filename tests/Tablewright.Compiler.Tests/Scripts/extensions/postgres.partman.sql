CREATE SCHEMA partman;
CREATE EXTENSION pg_partman SCHEMA partman;
CREATE TABLE ping (id bigint NOT NULL, sent timestamptz NOT NULL) PARTITION BY RANGE (sent);
SELECT partman.create_parent('public.ping', 'sent', 'native', 'daily');
ALTER TABLE partman.template_public_ping ADD PRIMARY KEY (id);
CREATE INDEX ON ping_default (id);
CREATE TABLE "Pong" (id bigint NOT NULL) PARTITION BY RANGE (id);
CREATE TABLE pattern (LIKE "Pong");
SELECT partman.create_parent(
    p_template_table := 'public.pattern', p_parent_table := 'public.Pong', p_control := 'id', p_type := 'native', p_interval := '10');
ALTER TABLE "Pong" DETACH PARTITION "Pong_default";
DROP TABLE "Pong_default";
UPDATE partman.part_config SET retention = '30 days' WHERE parent_table = 'public.ping';
GRANT SELECT ON partman.part_config TO PUBLIC;
CREATE VIEW kept AS SELECT parent_table, premake, p.* FROM partman.part_config, partman.show_partitions(parent_table) p;
