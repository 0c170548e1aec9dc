/** The {@code Store} interface, and what calls it from the deployment to the stop. */
@NullMarked
package io.github.cdiasync.durable.internal.store;

import org.jspecify.annotations.NullMarked;
