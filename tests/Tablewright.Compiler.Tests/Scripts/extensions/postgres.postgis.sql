CREATE EXTENSION postgis;
CREATE EXTENSION postgis_raster;
CREATE EXTENSION postgis_topology;
CREATE SCHEMA "Geo";
CREATE TABLE site (id int PRIMARY KEY, a geometry(POINT, 4326), b geography(point), c geometry(geometry), d geometry('polygonz', 0), r raster);
CREATE TABLE "Geo"."Road" (id int);
CREATE TABLE gone (id int);
SELECT AddGeometryColumn('site', 'e', 3857, 'MULTIPOLYGON', 2);
SELECT AddGeometryColumn('', 'site', 'f', '4326', 'LINESTRING', 3), public.AddGeometryColumn('public', 'site', 'g', -1, 'POINTM', 3);
SELECT AddGeometryColumn('', 'Geo', 'Road', 'Line', 4326, 'LINESTRING', 4, true);
SELECT AddGeometryColumn('Geo', 'Road', 'loose', 4326, 'POINT', 2, false);
SELECT AddGeometryColumn(table_name => 'site', new_dim => 2, column_name => 'h', new_type => 'GEOMETRY', new_srid => 4326);
SELECT AddGeometryColumn('site', 'i', 4326, 'POINT', 2, use_typmod := false);
DO $$ BEGIN PERFORM AddGeometryColumn('site', name, 4326, 'POINT', 2) FROM unnest(ARRAY['j', 'k']) AS name; END $$;
SELECT DropGeometryColumn('site', 'j'), DropGeometryTable('public', 'gone');
SELECT * FROM UpdateGeometrySRID('site', 'k', 3857);
SELECT topology.CreateTopology('net', 4326);
SELECT topology.AddTopoGeometryColumn('net', 'Geo', 'Road', 'shape', 'LINE');
CREATE INDEX ON site USING gist (a);
CREATE VIEW measured AS
SELECT ST_X(a) AS x, ST_Distance(b, 'POINT(1 2)') AS far, ST_DWithin(a, c, 5) AS near, a <-> c AS gap, a && c AS meets,
       ST_AsGeoJSON(a)::json AS doc, ST_AsText(b) AS wkt, ST_Buffer(b, 10) AS around, ST_SetSRID(ST_MakePoint(id, 2), 4326) AS made,
       (ST_Dump(e)).geom AS part, geography(a) AS round, ST_Value(r, a) AS height, (ST_SummaryStats(r)).mean, ST_NPoints(f)
FROM site;
CREATE VIEW gathered AS SELECT ST_Extent(a) AS box, ST_Union(a) AS whole, ST_Collect(c) AS parts, ST_AsMVT(site) AS tile FROM site;
CREATE VIEW points AS SELECT p.*, s.auth_srid FROM site, ST_DumpPoints(e) p JOIN spatial_ref_sys s ON s.srid = ST_SRID(p.geom);
