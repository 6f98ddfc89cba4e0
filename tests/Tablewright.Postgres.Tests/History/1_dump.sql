SELECT pg_catalog.set_config('search_path', '', false);
SET statement_timeout = 77000;
CREATE SCHEMA archive;
CREATE TYPE archive.state AS ENUM ('old');
CREATE TABLE archive.note (id integer, body text, state archive.state);
COPY archive.note (id, body) FROM stdin;
1	a\tb; é
2	\N
\.
