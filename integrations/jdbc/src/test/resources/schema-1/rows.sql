-- Calls in every state, in the tables of version 1. Every later release must run them, so never change this folder.
alter sequence cdi_async_seq restart with 100;
insert into cdi_async_calls (task_instance, task_name, task_data, execution_time, picked, picked_by, last_heartbeat,
  consecutive_failures, version, made_at, last_error, call_key, key_text, seq, turn, ended) values
  ('00000000-0000-4000-8000-000000000001', 'plain', '{"format":1,"id":"00000000-0000-4000-8000-000000000001","method":"plain","arguments":["due"]}', 1767225600000, false, null, null, 0, 2, 1767225600000, null, null, null, null, null, null),
  ('00000000-0000-4000-8000-000000000002', 'plain', '{"format":1,"id":"00000000-0000-4000-8000-000000000002","method":"plain","arguments":["running"]}', 1767225600000, true, 'node:1', 1767225600000, 0, 2, 1767225600000, null, null, null, null, null, null),
  ('00000000-0000-4000-8000-000000000003', 'defaults', '{"format":1,"id":"00000000-0000-4000-8000-000000000003","method":"defaults","arguments":["in back-off"]}', 253370764800000, false, null, null, 1, 2, 1767225600000, 'java.io.IOException', null, null, null, null, null),
  ('00000000-0000-4000-8000-000000000004', 'at', '{"format":1,"id":"00000000-0000-4000-8000-000000000004","method":"at","arguments":["Zoë","not due","9999-01-01T00:00:00Z"]}', 253370764800000, false, null, null, 0, 2, 1767225600000, null, '7057a0f16ea74e80044f8eceb0c6943d8d4de17a5296991a2910a8bf6698dbdc', 'Zoë', 4, null, null),
  ('00000000-0000-4000-8000-000000000005', 'keyed', '{"format":1,"id":"00000000-0000-4000-8000-000000000005","method":"keyed","arguments":["Zoë","first"]}', 1767225600000, true, 'node:1', 1767225600000, 0, 2, 1767225600000, null, '7057a0f16ea74e80044f8eceb0c6943d8d4de17a5296991a2910a8bf6698dbdc', 'Zoë', 5, 5, null),
  ('00000000-0000-4000-8000-000000000006', 'keyed', '{"format":1,"id":"00000000-0000-4000-8000-000000000006","method":"keyed","arguments":["Zoë","parked"]}', null, false, null, null, 0, 2, 1767225600000, null, '7057a0f16ea74e80044f8eceb0c6943d8d4de17a5296991a2910a8bf6698dbdc', 'Zoë', 6, 6, null),
  ('00000000-0000-4000-8000-000000000007', 'keyed', '{"format":1,"id":"00000000-0000-4000-8000-000000000007","method":"keyed","arguments":["b","has ended"]}', 1767225600000, true, 'node:1', 1767225600000, 0, 2, 1767225600000, null, '2f53a5a8341e4227bc1d1d9fbc0e6e73215456da7aa9b19a79fb9024c3426a90', 'b', 7, null, 9),
  ('00000000-0000-4000-8000-000000000008', 'keyed', '{"format":1,"id":"00000000-0000-4000-8000-000000000008","method":"keyed","arguments":["b","after one that has ended"]}', null, false, null, null, 0, 2, 1767225600000, null, '2f53a5a8341e4227bc1d1d9fbc0e6e73215456da7aa9b19a79fb9024c3426a90', 'b', 8, 8, null),
  ('00000000-0000-4000-8000-000000000009', 'latest', '{"format":1,"id":"00000000-0000-4000-8000-000000000009","method":"latest","arguments":["c","merged",null]}', 0, false, null, null, 0, 2, 1767225600000, null, '28e926dd3e3c23c0d3c9350ad67f138252d2fcf8ef0debbe6eb96cd39558ed91', 'c', 9, null, 0);
update cdi_async_calls set waits_for = 'retry', failures = '1 1767225600000 java.io.IOException' where task_instance = '00000000-0000-4000-8000-000000000003';
update cdi_async_calls set waits_for = 'time' where task_instance = '00000000-0000-4000-8000-000000000004';
insert into cdi_async_calls (task_instance, task_name, task_data, execution_time, picked, picked_by, last_heartbeat, made_at, cancelled) values
  ('00000000-0000-4000-8000-000000000010', 'plain', '{"format":1,"id":"00000000-0000-4000-8000-000000000010","method":"plain","arguments":["cancelled"]}', 1767225600000, true, 'node:1', 1767225600000, 1767225600000, true);
insert into cdi_async_pauses (name) values ('limited');
insert into cdi_async_nodes (id, name, started_at, seen_at, consumers, running) values ('00000000-0000-4000-8000-000000000030', 'node:1', 1767225600000, 1767225600000, 16, '');
insert into cdi_async_dead_letters (seq, id, name, message, made_at, failed_at, attempts, reason, last_error) values
  (20, '00000000-0000-4000-8000-000000000020', 'plain', '{"format":1,"id":"00000000-0000-4000-8000-000000000020","method":"plain","arguments":["dead"]}', 1767225600000, 1767225600000, 4, 'failed: attempt 4 ended in java.io.IOException', 'java.io.IOException');
insert into cdi_async_schedules (name, definition, last_due) values ('nightly', 'at ''0 2 * * *'' in UTC', 1767139200000)
