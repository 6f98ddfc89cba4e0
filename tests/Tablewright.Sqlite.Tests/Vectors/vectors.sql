CREATE VIRTUAL TABLE passage USING vec0(id integer primary key, embedding float[3], +body text);
CREATE TABLE well (id INTEGER PRIMARY KEY);
SELECT AddGeometryColumn('well', 'head', 4326, 'POINT');
