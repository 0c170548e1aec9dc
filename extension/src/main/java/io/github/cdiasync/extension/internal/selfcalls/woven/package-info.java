/**
 * What a woven class needs at run time. {@link
 * io.github.cdiasync.extension.internal.selfcalls.woven.WovenCalls} explains the design.
 */
@NullMarked
package io.github.cdiasync.extension.internal.selfcalls.woven;

import org.jspecify.annotations.NullMarked;
