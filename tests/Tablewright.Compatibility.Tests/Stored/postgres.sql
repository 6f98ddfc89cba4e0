
CREATE SCHEMA audit;

CREATE TYPE public.address AS (
	street text,
	zip integer
);

CREATE DOMAIN public.cents AS bigint;

CREATE TYPE public.level AS ENUM (
    'new',
    'half-way',
    'A+'
);

CREATE FUNCTION public.twice(n integer) RETURNS integer
    LANGUAGE sql
    AS $$SELECT n * 2$$;

CREATE TABLE audit."Odd Names" (
    "2nd_holder" uuid NOT NULL,
    "QRTZ_LOCKS" boolean,
    "customerID" public.cents,
    equals date,
    voucher_no time without time zone,
    "voucherNo" timestamp without time zone,
    "a+" interval,
    doc jsonb,
    raw bytea,
    ratio real,
    key text
);

CREATE SEQUENCE public.badge
    START WITH 7
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

CREATE TABLE public.member (
    id integer NOT NULL,
    name text NOT NULL,
    level public.level DEFAULT 'new'::public.level NOT NULL,
    sponsor_id integer,
    home public.address,
    tags text[],
    version integer DEFAULT 1 NOT NULL
);

ALTER TABLE public.member ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.member_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE public.payment (
    member_id integer NOT NULL,
    line smallint NOT NULL,
    amount numeric(8,2) NOT NULL,
    paid_at timestamp with time zone NOT NULL
);

CREATE TABLE public.scratch_pad (
    n integer
);

CREATE TABLE public.tablewright_migrations (
    name character varying(500) NOT NULL,
    "position" integer NOT NULL,
    checksum character varying(64) NOT NULL,
    state character varying(16) NOT NULL,
    applied_at timestamp with time zone NOT NULL,
    format integer NOT NULL
);

CREATE VIEW public.total AS
 SELECT payment.member_id,
    sum(payment.amount) AS amount,
    count(*) AS payments
   FROM public.payment
  GROUP BY payment.member_id;

INSERT INTO public.member OVERRIDING SYSTEM VALUE VALUES (1, 'Ann', 'A+', NULL, '("1, ""High"" St",)', '{a,"b,c"}', 1);

INSERT INTO public.tablewright_migrations VALUES ('1_club.sql', 1, '11e6815a50362acffea031ee474c23eadbb20cdbe840912ccccf34349879aaa9', 'applied', '2026-12-18 20:12:59.757666+00', 1);

SELECT pg_catalog.setval('public.badge', 7, false);

SELECT pg_catalog.setval('public.member_id_seq', 1, true);

ALTER TABLE ONLY public.member
    ADD CONSTRAINT member_name_key UNIQUE (name);

ALTER TABLE ONLY public.member
    ADD CONSTRAINT member_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.payment
    ADD CONSTRAINT payment_pkey PRIMARY KEY (member_id, line);

ALTER TABLE ONLY public.tablewright_migrations
    ADD CONSTRAINT tablewright_migrations_pkey PRIMARY KEY (name);

ALTER TABLE ONLY public.member
    ADD CONSTRAINT member_sponsor_id_fkey FOREIGN KEY (sponsor_id) REFERENCES public.member(id);

ALTER TABLE ONLY public.payment
    ADD CONSTRAINT payment_member_id_fkey FOREIGN KEY (member_id) REFERENCES public.member(id);

