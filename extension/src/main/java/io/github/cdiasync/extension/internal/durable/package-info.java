/** Where the core meets the optional module for durable calls. */
@NullMarked
package io.github.cdiasync.extension.internal.durable;

import org.jspecify.annotations.NullMarked;
