/** Where a CDI call enters the engine. */
@NullMarked
package io.github.cdiasync.internal.interceptor;

import org.jspecify.annotations.NullMarked;
