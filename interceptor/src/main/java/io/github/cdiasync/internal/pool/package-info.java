/** The thread pool that the library builds for itself and from settings. */
@NullMarked
package io.github.cdiasync.internal.pool;

import org.jspecify.annotations.NullMarked;
