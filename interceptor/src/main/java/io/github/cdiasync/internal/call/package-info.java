/** One call, from its caller to its outcome. Start reading at {@code MethodPlan}. */
@NullMarked
package io.github.cdiasync.internal.call;

import org.jspecify.annotations.NullMarked;
