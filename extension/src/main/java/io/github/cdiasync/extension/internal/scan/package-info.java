/** Turns the events of bean discovery into the model, and binds the interceptor. */
@NullMarked
package io.github.cdiasync.extension.internal.scan;

import org.jspecify.annotations.NullMarked;
