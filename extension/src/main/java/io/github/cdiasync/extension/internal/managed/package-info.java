/** Jakarta Concurrency on our pools. Only {@code Concurrency} is loaded without that API. */
@NullMarked
package io.github.cdiasync.extension.internal.managed;

import org.jspecify.annotations.NullMarked;
