/** All that is particular to one CDI implementation, server or transaction manager. */
@NullMarked
package io.github.cdiasync.extension.internal.container;

import org.jspecify.annotations.NullMarked;
