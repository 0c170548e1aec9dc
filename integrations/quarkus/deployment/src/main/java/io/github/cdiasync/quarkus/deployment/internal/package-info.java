/**
 * Shows the classes and beans of a Quarkus build to the same scan and checks as on any container.
 */
@NullMarked
package io.github.cdiasync.quarkus.deployment.internal;

import org.jspecify.annotations.NullMarked;
