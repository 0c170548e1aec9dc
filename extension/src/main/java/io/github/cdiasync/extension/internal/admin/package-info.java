/** The operator's view: finds calls in memory and in the stores, and acts on them. */
@NullMarked
package io.github.cdiasync.extension.internal.admin;

import org.jspecify.annotations.NullMarked;
