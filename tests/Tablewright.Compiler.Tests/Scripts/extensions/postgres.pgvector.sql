CREATE SCHEMA ext;
CREATE EXTENSION vector WITH SCHEMA ext;
SET search_path = public, ext;
CREATE TABLE item (id int PRIMARY KEY, v vector(3) NOT NULL, h halfvec(3), s sparsevec(3), b bit(3));
CREATE INDEX ON item USING hnsw (v vector_cosine_ops) WITH (m = 8);
CREATE VIEW near AS
SELECT v <-> '[1,2,3]' AS l2, 1 - (h <=> v) AS alike, s <#> s AS product, v OPERATOR(ext.<+>) v AS l1, b <~> b AS hamming, v + v AS twice,
       v || v AS joined, vector_dims(h), l2_normalize(v), subvector(h, 1, 2), binary_quantize(v), v::real[] AS items
FROM item;
CREATE VIEW centre AS SELECT avg(v), sum(h) FROM item;
