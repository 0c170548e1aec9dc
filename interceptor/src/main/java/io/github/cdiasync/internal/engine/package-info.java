/**
 * Carries one call from its caller to its outcome. Plain Java: start reading at {@code MethodPlan}.
 */
@NullMarked
package io.github.cdiasync.internal.engine;

import org.jspecify.annotations.NullMarked;
