/** Timers, behind an interface so that tests can move time. */
@NullMarked
package io.github.cdiasync.internal.time;

import org.jspecify.annotations.NullMarked;
