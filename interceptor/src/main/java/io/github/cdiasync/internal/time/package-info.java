/** Timers, behind an interface so that tests can move time, and the waits between retries. */
@NullMarked
package io.github.cdiasync.internal.time;

import org.jspecify.annotations.NullMarked;
