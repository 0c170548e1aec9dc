/** The order in which an application starts and stops. Start reading at {@code Deployment}. */
@NullMarked
package io.github.cdiasync.extension.internal.bootstrap;

import org.jspecify.annotations.NullMarked;
