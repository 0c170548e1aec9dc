/** The build-time step that makes a bean's calls on {@code this} asynchronous. */
@NullMarked
package io.github.cdiasync.weaver;

import org.jspecify.annotations.NullMarked;
