/** How methods, names and durations appear in messages. */
@NullMarked
package io.github.cdiasync.internal.text;

import org.jspecify.annotations.NullMarked;
