/** What is behind the annotation. Not for applications. */
@NullMarked
package io.github.cdiasync.junit.internal;

import org.jspecify.annotations.NullMarked;
