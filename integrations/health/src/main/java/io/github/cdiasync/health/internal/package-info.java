/** The MicroProfile Health checks. The server finds them as beans. */
@NullMarked
package io.github.cdiasync.health.internal;

import org.jspecify.annotations.NullMarked;
