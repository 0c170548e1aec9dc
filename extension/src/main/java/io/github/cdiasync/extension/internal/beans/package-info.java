/** Finds and creates the application's beans that the library uses. */
@NullMarked
package io.github.cdiasync.extension.internal.beans;

import org.jspecify.annotations.NullMarked;
