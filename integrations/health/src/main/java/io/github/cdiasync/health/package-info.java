/** The MicroProfile Health checks. They have no API. */
@NullMarked
package io.github.cdiasync.health;

import org.jspecify.annotations.NullMarked;
