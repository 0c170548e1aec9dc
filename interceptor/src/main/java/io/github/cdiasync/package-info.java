/** Asynchronous methods for CDI beans. Start at {@link io.github.cdiasync.Async}. */
@NullMarked
package io.github.cdiasync;

import org.jspecify.annotations.NullMarked;
