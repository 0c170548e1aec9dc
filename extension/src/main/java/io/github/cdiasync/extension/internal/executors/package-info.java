/** Decides which executor each method runs on, and builds the pools that settings describe. */
@NullMarked
package io.github.cdiasync.extension.internal.executors;

import org.jspecify.annotations.NullMarked;
