/** The {@code Store} on a broker: its settings, and the consumers that take its calls. */
@NullMarked
package io.github.cdiasync.jms.internal.store;

import org.jspecify.annotations.NullMarked;
