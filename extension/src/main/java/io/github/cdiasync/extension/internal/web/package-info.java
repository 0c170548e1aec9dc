/** Hears from the servlet container that a WAR stops, which is earlier than CDI says so. */
@NullMarked
package io.github.cdiasync.extension.internal.web;

import org.jspecify.annotations.NullMarked;
