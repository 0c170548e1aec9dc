/** Takes an application from its annotations to one plan for each method, and stops it again. */
@NullMarked
package io.github.cdiasync.extension.internal.deployment;

import org.jspecify.annotations.NullMarked;
