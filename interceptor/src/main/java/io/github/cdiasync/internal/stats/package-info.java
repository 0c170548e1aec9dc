/** The statistics of calls, their listeners, and the log of their failures. */
@NullMarked
package io.github.cdiasync.internal.stats;

import org.jspecify.annotations.NullMarked;
