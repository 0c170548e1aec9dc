/** Finds the asynchronous methods of a class, and what their annotations ask for. */
@NullMarked
package io.github.cdiasync.extension.internal.discovery;

import org.jspecify.annotations.NullMarked;
