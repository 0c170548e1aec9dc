/** The CDI extension that switches asynchronous methods on. */
@NullMarked
package io.github.cdiasync.extension;

import org.jspecify.annotations.NullMarked;
