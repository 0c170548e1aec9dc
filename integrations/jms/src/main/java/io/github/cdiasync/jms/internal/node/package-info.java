/** Finds the durable methods, sends their calls, and runs those that arrive. */
@NullMarked
package io.github.cdiasync.jms.internal.node;

import org.jspecify.annotations.NullMarked;
