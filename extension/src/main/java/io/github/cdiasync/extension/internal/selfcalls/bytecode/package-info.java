/**
 * Finds calls on {@code this} in class files, for the deployment check and for the weaver. Only
 * this package uses ASM, and no public signature shows it, since the jar holds it under another
 * name.
 */
@NullMarked
package io.github.cdiasync.extension.internal.selfcalls.bytecode;

import org.jspecify.annotations.NullMarked;
