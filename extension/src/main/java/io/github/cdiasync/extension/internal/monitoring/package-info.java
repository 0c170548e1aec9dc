/** Shows what calls do: the injected monitor, the MBeans and the log line at the start. */
@NullMarked
package io.github.cdiasync.extension.internal.monitoring;

import org.jspecify.annotations.NullMarked;
