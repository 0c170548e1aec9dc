/** Pools as applications inject them, and the tasks that they submit. Needs no optional API. */
@NullMarked
package io.github.cdiasync.extension.internal.tasks;

import org.jspecify.annotations.NullMarked;
