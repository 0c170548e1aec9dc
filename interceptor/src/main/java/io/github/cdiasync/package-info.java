/**
 * Asynchronous methods for CDI beans. Start at {@link io.github.cdiasync.Async}.
 *
 * <p>Observe {@link io.github.cdiasync.AsyncFailure} to hear of {@code void} calls that fail, and
 * inject {@link io.github.cdiasync.AsyncMonitor} to count calls or wait for them. A bean of type
 * {@link io.github.cdiasync.AsyncTaskDecorator} carries your own context to the worker, and one of
 * type {@link io.github.cdiasync.AsyncCallListener} hears of every call.
 */
@NullMarked
package io.github.cdiasync;

import org.jspecify.annotations.NullMarked;
