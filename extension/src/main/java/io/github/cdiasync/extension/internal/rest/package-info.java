/** Hears from Jakarta REST of resource classes, which CDI may not know. */
@NullMarked
package io.github.cdiasync.extension.internal.rest;

import org.jspecify.annotations.NullMarked;
