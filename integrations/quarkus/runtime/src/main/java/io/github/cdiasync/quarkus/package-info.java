/** Runs asynchronous methods on Quarkus. It has no API of its own. */
@NullMarked
package io.github.cdiasync.quarkus;

import org.jspecify.annotations.NullMarked;
