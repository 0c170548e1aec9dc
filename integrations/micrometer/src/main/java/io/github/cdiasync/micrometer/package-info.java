/** Publishes the statistics of asynchronous calls through Micrometer. */
@NullMarked
package io.github.cdiasync.micrometer;

import org.jspecify.annotations.NullMarked;
