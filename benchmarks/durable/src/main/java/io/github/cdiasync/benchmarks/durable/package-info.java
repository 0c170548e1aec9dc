/** Durable calls beside hand-written JMS. */
@NullMarked
package io.github.cdiasync.benchmarks.durable;

import org.jspecify.annotations.NullMarked;
