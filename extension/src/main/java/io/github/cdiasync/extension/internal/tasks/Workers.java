package io.github.cdiasync.extension.internal.tasks;

import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.runtime.Engine;
import java.util.function.Supplier;

/**
 * The threads behind an executor of ours.
 *
 * @param scheduler is made when the first task is scheduled
 */
public record Workers(Engine engine, Pool pool, Supplier<Scheduler> scheduler) {}
