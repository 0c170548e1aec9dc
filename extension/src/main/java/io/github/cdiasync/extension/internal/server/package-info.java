/** What a Jakarta EE server supplies, and what stands in for it in a standalone program. */
@NullMarked
package io.github.cdiasync.extension.internal.server;

import org.jspecify.annotations.NullMarked;
