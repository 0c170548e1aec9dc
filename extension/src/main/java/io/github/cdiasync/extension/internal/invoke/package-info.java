/** Finds the plan for an intercepted call. */
@NullMarked
package io.github.cdiasync.extension.internal.invoke;

import org.jspecify.annotations.NullMarked;
