/** Asynchronous methods of session beans. {@code TwoPasses} explains how they run. */
@NullMarked
package io.github.cdiasync.extension.internal.ejb;

import org.jspecify.annotations.NullMarked;
