/** The steps before a worker, in order: commit, deadlines, concurrency limit, executor. */
@NullMarked
package io.github.cdiasync.internal.stages;

import org.jspecify.annotations.NullMarked;
