/** Gives asynchronous calls spans and metrics through OpenTelemetry. */
@NullMarked
package io.github.cdiasync.opentelemetry;

import org.jspecify.annotations.NullMarked;
