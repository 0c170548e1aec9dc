-- The tables of cdi-async-jdbc, version 1. Times are milliseconds since 1970.
-- If you set cdi-async.jdbc.table-prefix, replace the prefix of every name here.

create sequence if not exists cdi_async_seq;

-- Calls that wait or run. The columns down to version are db-scheduler's.
create table if not exists cdi_async_calls (
  task_instance varchar(250) primary key,
  task_name varchar(250) not null,
  task_data character varying,
  execution_time bigint,
  picked boolean default false not null,
  picked_by varchar(50),
  last_heartbeat bigint,
  last_success bigint,
  last_failure bigint,
  consecutive_failures int default 0 not null,
  version bigint default 1 not null,
  made_at bigint not null,
  cut_offs int default 0 not null,
  last_error character varying,
  failures character varying,
  waits_for varchar(5),
  cancelled boolean default false not null,
  call_key varchar(64),
  key_text varchar(500),
  seq bigint,
  turn bigint,
  parked_at bigint,
  ended bigint
);
create index if not exists cdi_async_calls_due on cdi_async_calls (task_name, picked, execution_time, task_instance);
create index if not exists cdi_async_calls_later on cdi_async_calls (task_name, waits_for, execution_time, task_instance);
create index if not exists cdi_async_calls_key on cdi_async_calls (call_key, turn);
create index if not exists cdi_async_calls_heartbeat on cdi_async_calls (last_heartbeat nulls last);

create table if not exists cdi_async_dead_letters (
  seq bigint primary key,
  id varchar(250) not null,
  name varchar(250) not null,
  message character varying,
  call_key varchar(64),
  key_text varchar(500),
  made_at bigint not null,
  failed_at bigint not null,
  attempts int not null,
  reason varchar(1000) not null,
  last_error character varying,
  failures character varying
);
create index if not exists cdi_async_dead_letters_id on cdi_async_dead_letters (id);
create index if not exists cdi_async_dead_letters_name on cdi_async_dead_letters (name, seq);
create index if not exists cdi_async_dead_letters_key on cdi_async_dead_letters (call_key);

create table if not exists cdi_async_schedules (
  name varchar(250) primary key,
  definition varchar(500) not null,
  last_due bigint not null,
  last_run bigint
);

create table if not exists cdi_async_pauses (name varchar(250) primary key);

create table if not exists cdi_async_nodes (
  id varchar(36) primary key,
  name varchar(50) not null,
  started_at bigint not null,
  seen_at bigint not null,
  consumers int not null,
  running character varying not null
);

-- A transaction that adds a keyed call locks one of these rows while it commits.
create table if not exists cdi_async_locks (id int primary key);
insert into cdi_async_locks select "X" from system_range(0, 1023) where not exists (select 1 from cdi_async_locks);

-- Last, since the tables count as complete once this row is there.
create table if not exists cdi_async_schema (version int primary key);
insert into cdi_async_schema (version) values (1);
