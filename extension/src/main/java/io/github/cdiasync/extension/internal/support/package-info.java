/** Small pieces that several parts of the extension use. */
@NullMarked
package io.github.cdiasync.extension.internal.support;

import org.jspecify.annotations.NullMarked;
