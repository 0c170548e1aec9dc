/** Finds the durable methods at deployment, and checks them. */
@NullMarked
package io.github.cdiasync.durable.internal.methods;

import org.jspecify.annotations.NullMarked;
