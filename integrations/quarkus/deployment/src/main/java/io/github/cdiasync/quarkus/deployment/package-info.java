/** The build steps of the Quarkus extension. They have no API of their own. */
@NullMarked
package io.github.cdiasync.quarkus.deployment;

import org.jspecify.annotations.NullMarked;
