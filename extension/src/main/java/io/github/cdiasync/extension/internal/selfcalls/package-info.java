/** Calls that a bean makes on {@code this} to its own asynchronous methods. */
@NullMarked
package io.github.cdiasync.extension.internal.selfcalls;

import org.jspecify.annotations.NullMarked;
