/**
 * Two threads against each other on the real engine. Each race lists the outcomes that it accepts,
 * and jcstress fails it on any other.
 */
@NullMarked
package io.github.cdiasync.races;

import org.jspecify.annotations.NullMarked;
