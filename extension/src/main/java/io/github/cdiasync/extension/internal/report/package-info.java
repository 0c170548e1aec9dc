/** The one report of all mistakes that a deployment finds. */
@NullMarked
package io.github.cdiasync.extension.internal.report;

import org.jspecify.annotations.NullMarked;
