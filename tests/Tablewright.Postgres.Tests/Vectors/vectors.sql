CREATE SCHEMA ext;
CREATE EXTENSION vector WITH SCHEMA ext;
CREATE TABLE passage (id int PRIMARY KEY, body text, embedding ext.vector(3));
CREATE INDEX ON passage USING hnsw (embedding ext.vector_l2_ops);
