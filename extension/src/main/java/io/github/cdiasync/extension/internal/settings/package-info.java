/** Reads the settings, as people type them, and reports those that are wrong. */
@NullMarked
package io.github.cdiasync.extension.internal.settings;

import org.jspecify.annotations.NullMarked;
