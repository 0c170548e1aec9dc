/** Finds the mistakes in an application. Start reading at {@code Validator}. */
@NullMarked
package io.github.cdiasync.extension.internal.checks;

import org.jspecify.annotations.NullMarked;
