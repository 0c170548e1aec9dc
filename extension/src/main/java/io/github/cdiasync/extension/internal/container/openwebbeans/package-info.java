/**
 * What OpenWebBeans needs beyond the CDI specification. It is reached by reflection, never compiled
 * against.
 */
@NullMarked
package io.github.cdiasync.extension.internal.container.openwebbeans;

import org.jspecify.annotations.NullMarked;
