/** Runs a stored call through the engine, and decides what the store does with it next. */
@NullMarked
package io.github.cdiasync.durable.internal.delivery;

import org.jspecify.annotations.NullMarked;
