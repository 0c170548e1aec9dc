/** Knows which work waits for which, so that a wait either ends or is refused. */
@NullMarked
package io.github.cdiasync.internal.deadlock;

import org.jspecify.annotations.NullMarked;
