/** The futures that callers get. */
@NullMarked
package io.github.cdiasync.internal.future;

import org.jspecify.annotations.NullMarked;
