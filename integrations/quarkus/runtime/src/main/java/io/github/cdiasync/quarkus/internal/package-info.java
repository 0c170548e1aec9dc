/**
 * Starts and stops the library in a running Quarkus application. The build steps use some of it
 * too.
 */
@NullMarked
package io.github.cdiasync.quarkus.internal;

import org.jspecify.annotations.NullMarked;
