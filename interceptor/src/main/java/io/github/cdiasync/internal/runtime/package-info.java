/** The engine of one application: what its calls share, its pools and tasks, and its stop. */
@NullMarked
package io.github.cdiasync.internal.runtime;

import org.jspecify.annotations.NullMarked;
