/** Works out when scheduled methods run, and calls them then. */
@NullMarked
package io.github.cdiasync.extension.internal.schedule;

import org.jspecify.annotations.NullMarked;
