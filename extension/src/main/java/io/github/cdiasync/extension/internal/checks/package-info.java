/** Finds the mistakes in a class that need no other bean to be seen. */
@NullMarked
package io.github.cdiasync.extension.internal.checks;

import org.jspecify.annotations.NullMarked;
