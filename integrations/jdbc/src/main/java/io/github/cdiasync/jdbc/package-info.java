/**
 * Keeps the calls of {@code Async.Durable} methods in the application's database. It has no API of
 * its own.
 */
@NullMarked
package io.github.cdiasync.jdbc;

import org.jspecify.annotations.NullMarked;
