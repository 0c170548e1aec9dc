/** The request context, the MDC and the failure event of a call. */
@NullMarked
package io.github.cdiasync.extension.internal.context;

import org.jspecify.annotations.NullMarked;
