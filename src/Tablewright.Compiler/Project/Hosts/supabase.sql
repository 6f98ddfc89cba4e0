-- What a new Supabase database has, as far as projects build on it. Columns of its enum types are left out.
CREATE SCHEMA auth;
CREATE SCHEMA storage;
CREATE SCHEMA extensions;
CREATE SCHEMA realtime;
CREATE SCHEMA vault;
CREATE SCHEMA graphql;
CREATE SCHEMA graphql_public;
CREATE SCHEMA supabase_functions;
ALTER DATABASE postgres SET search_path = "$user", public, extensions;

CREATE EXTENSION pgcrypto SCHEMA extensions;
CREATE EXTENSION "uuid-ossp" SCHEMA extensions;

CREATE TABLE auth.users (
    instance_id uuid, id uuid PRIMARY KEY, aud varchar(255), role varchar(255), email varchar(255), encrypted_password varchar(255),
    email_confirmed_at timestamptz, invited_at timestamptz, confirmation_token varchar(255), confirmation_sent_at timestamptz,
    recovery_token varchar(255), recovery_sent_at timestamptz, email_change_token_new varchar(255), email_change varchar(255),
    email_change_sent_at timestamptz, last_sign_in_at timestamptz, raw_app_meta_data jsonb, raw_user_meta_data jsonb,
    is_super_admin boolean, created_at timestamptz, updated_at timestamptz, phone text UNIQUE, phone_confirmed_at timestamptz,
    phone_change text, phone_change_token varchar(255), phone_change_sent_at timestamptz, confirmed_at timestamptz,
    email_change_token_current varchar(255), email_change_confirm_status smallint, banned_until timestamptz,
    reauthentication_token varchar(255), reauthentication_sent_at timestamptz, is_sso_user boolean NOT NULL, deleted_at timestamptz,
    is_anonymous boolean NOT NULL);
CREATE TABLE auth.identities (
    provider_id text NOT NULL, user_id uuid NOT NULL, identity_data jsonb NOT NULL, provider text NOT NULL, last_sign_in_at timestamptz,
    created_at timestamptz, updated_at timestamptz, email text, id uuid PRIMARY KEY);
CREATE TABLE auth.sessions (
    id uuid PRIMARY KEY, user_id uuid NOT NULL, created_at timestamptz, updated_at timestamptz, factor_id uuid, not_after timestamptz,
    refreshed_at timestamp, user_agent text, ip inet, tag text);
CREATE TABLE auth.refresh_tokens (
    instance_id uuid, id bigint PRIMARY KEY, token varchar(255) UNIQUE, user_id varchar(255), revoked boolean, created_at timestamptz,
    updated_at timestamptz, parent varchar(255), session_id uuid);
CREATE TABLE auth.mfa_factors (
    id uuid PRIMARY KEY, user_id uuid NOT NULL, friendly_name text, created_at timestamptz NOT NULL, updated_at timestamptz NOT NULL,
    secret text, phone text, last_challenged_at timestamptz);
CREATE TABLE auth.audit_log_entries (
    instance_id uuid, id uuid PRIMARY KEY, payload json, created_at timestamptz, ip_address varchar(64) NOT NULL);
CREATE TABLE auth.sso_providers (id uuid PRIMARY KEY, resource_id text, created_at timestamptz, updated_at timestamptz);
CREATE FUNCTION auth.uid() RETURNS uuid LANGUAGE c STABLE AS '';
CREATE FUNCTION auth.role() RETURNS text LANGUAGE c STABLE AS '';
CREATE FUNCTION auth.email() RETURNS text LANGUAGE c STABLE AS '';
CREATE FUNCTION auth.jwt() RETURNS jsonb LANGUAGE c STABLE AS '';

CREATE TABLE storage.buckets (
    id text PRIMARY KEY, name text NOT NULL UNIQUE, owner uuid, created_at timestamptz, updated_at timestamptz, public boolean,
    avif_autodetection boolean, file_size_limit bigint, allowed_mime_types text[], owner_id text);
CREATE TABLE storage.objects (
    id uuid PRIMARY KEY, bucket_id text, name text, owner uuid, created_at timestamptz, updated_at timestamptz,
    last_accessed_at timestamptz, metadata jsonb, path_tokens text[], version text, owner_id text, user_metadata jsonb,
    UNIQUE (bucket_id, name));
CREATE FUNCTION storage.foldername(name text) RETURNS text[] LANGUAGE c AS '';
CREATE FUNCTION storage.filename(name text) RETURNS text LANGUAGE c AS '';
CREATE FUNCTION storage.extension(name text) RETURNS text LANGUAGE c AS '';

CREATE TABLE realtime.messages (
    topic text NOT NULL, extension text NOT NULL, payload jsonb, event text, private boolean, updated_at timestamp NOT NULL,
    inserted_at timestamp NOT NULL, id uuid NOT NULL);
CREATE FUNCTION realtime.topic() RETURNS text LANGUAGE c STABLE AS '';

CREATE TABLE vault.secrets (
    id uuid PRIMARY KEY, name text, description text NOT NULL, secret text NOT NULL, key_id uuid, nonce bytea,
    created_at timestamptz NOT NULL, updated_at timestamptz NOT NULL);
CREATE TABLE vault.decrypted_secrets (
    id uuid, name text, description text, secret text, decrypted_secret text, key_id uuid, nonce bytea, created_at timestamptz,
    updated_at timestamptz);
