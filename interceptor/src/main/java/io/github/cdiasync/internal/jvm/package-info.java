/** Small helpers for atomic fields and for a full heap. */
@NullMarked
package io.github.cdiasync.internal.jvm;

import org.jspecify.annotations.NullMarked;
