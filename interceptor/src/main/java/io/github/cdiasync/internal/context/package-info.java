/** What a call takes from its caller's thread to the worker, and what it must leave behind. */
@NullMarked
package io.github.cdiasync.internal.context;

import org.jspecify.annotations.NullMarked;
