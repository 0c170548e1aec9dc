/** The web pages for operators. They have no API. */
@NullMarked
package io.github.cdiasync.console;

import org.jspecify.annotations.NullMarked;
