/** Combines a method's annotations with the settings, and finds its executor. */
@NullMarked
package io.github.cdiasync.extension.internal.resolve;

import org.jspecify.annotations.NullMarked;
