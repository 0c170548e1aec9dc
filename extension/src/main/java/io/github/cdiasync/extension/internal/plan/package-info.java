/** Turns each resolved method into the plan that its calls follow. */
@NullMarked
package io.github.cdiasync.extension.internal.plan;

import org.jspecify.annotations.NullMarked;
