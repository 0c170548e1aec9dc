/** Shows the figures over JMX. */
@NullMarked
package io.github.cdiasync.extension.internal.jmx;

import org.jspecify.annotations.NullMarked;
