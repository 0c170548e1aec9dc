package io.github.cdiasync.jms.internal.broker;

/** What consumers can use of the broker. */
public record Features(boolean transactedSessions, boolean selectors, boolean delays) {}
