/** Counts and times of calls, and the listeners that hear of them. */
@NullMarked
package io.github.cdiasync.internal.figures;

import org.jspecify.annotations.NullMarked;
