/**
 * The steps before a worker, in order: commit, merging, delay, timeouts, key, retries, concurrency
 * limit, rate, run timeout, executor.
 */
@NullMarked
package io.github.cdiasync.internal.stages;

import org.jspecify.annotations.NullMarked;
