/** Publishes the figures of asynchronous calls through Micrometer. */
@NullMarked
package io.github.cdiasync.micrometer;

import org.jspecify.annotations.NullMarked;
