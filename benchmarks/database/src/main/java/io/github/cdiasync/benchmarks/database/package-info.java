/** Durable calls on PostgreSQL, beside db-scheduler and JobRunr. */
@NullMarked
package io.github.cdiasync.benchmarks.database;

import org.jspecify.annotations.NullMarked;
