/** What the project's own integration modules may change. Not for applications. */
@NullMarked
package io.github.cdiasync.extension.internal.spi;

import org.jspecify.annotations.NullMarked;
