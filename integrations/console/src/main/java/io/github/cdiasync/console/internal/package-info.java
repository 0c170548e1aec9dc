/** The console. Start at {@link io.github.cdiasync.console.internal.ConsoleServlet}. */
@NullMarked
package io.github.cdiasync.console.internal;

import org.jspecify.annotations.NullMarked;
